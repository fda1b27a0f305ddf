"""Maximisation of the GEV likelihood by Newton's method, in location, log scale and shape."""

import math

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.compiled import kernel
from floodfreq.distributions.elementary import fast_exp
from floodfreq.distributions.gev import NEAR_GUMBEL, log_likelihood, reduced_variate

# The likelihood has no maximum from ξ = −1 down, and ξ above 1.5 is absurd for floods.
SHAPE_RANGE = (-0.9, 1.5)
# What is done with ξ: estimated freely, held at its start, or estimated under the prior.
FREE_SHAPE, FIXED_SHAPE, PRIOR_ON_SHAPE = 0, 1, 2
# 0.5 − ξ ~ Beta(6, 9), with mean ξ = +0.1 (Martins and Stedinger's prior, as in Barna 2024, 4.1.3).
_BELOW_HALF, _ABOVE_MINUS_HALF = 6.0 - 1.0, 9.0 - 1.0


@kernel
def log_shape_prior(shape: float) -> float:
    """The log prior density of ξ, up to a constant."""
    if not -0.5 < shape < 0.5:
        return -math.inf
    return _BELOW_HALF * math.log(0.5 - shape) + _ABOVE_MINUS_HALF * math.log(0.5 + shape)


@kernel
def _objective(sample: Floats, location: float, log_scale: float, shape: float, mode: int) -> float:
    value = log_likelihood(sample, location, math.exp(log_scale), shape)
    return value + log_shape_prior(shape) if mode == PRIOR_ON_SHAPE else value


@kernel(reorder_sums=True)
def derivatives(sample: Floats, point: Floats, mode: int, gradient: Floats, curvature: Floats) -> None:
    """Fill in the objective's gradient and its negative Hessian.

    With z = (x − μ)/σ and w = log(1 + ξz)/ξ, the log density is −log σ − (1 + ξ)w − exp(−w).
    """
    inverse_scale, shape, inverse_shape = math.exp(-point[1]), point[2], 1.0 / point[2]
    g0 = g1 = g2 = h00 = h01 = h02 = h11 = h12 = h22 = 0.0
    for index in range(sample.size):
        z = (sample[index] - point[0]) * inverse_scale
        w_z = 1.0 / (1.0 + shape * z)
        w = reduced_variate(z, shape)
        w_xi = (z * w_z - w) * inverse_shape
        w_xixi = -(z * z * w_z * w_z + 2 * w_xi) * inverse_shape
        if abs(shape) < NEAR_GUMBEL:
            w_xi, w_xixi = z * z * (2 * shape * z / 3 - 0.5), 2 * z * z * z / 3
        l_ww = -fast_exp(-w)
        l_w = -l_ww - 1.0 - shape
        l_z = l_w * w_z
        l_zz = (l_ww - l_w * shape) * w_z * w_z
        l_zxi = (l_ww * w_xi - 1.0 - l_w * z * w_z) * w_z
        g0 -= l_z
        g1 -= 1.0 + l_z * z
        g2 += l_w * w_xi - w
        h00 -= l_zz
        h01 -= l_zz * z + l_z
        h11 -= (l_zz * z + l_z) * z
        h02 += l_zxi
        h12 += l_zxi * z
        h22 -= l_ww * w_xi * w_xi + l_w * w_xixi - 2 * w_xi
    if mode == PRIOR_ON_SHAPE:
        g2 += _ABOVE_MINUS_HALF / (0.5 + shape) - _BELOW_HALF / (0.5 - shape)
        h22 += _ABOVE_MINUS_HALF / (0.5 + shape) ** 2 + _BELOW_HALF / (0.5 - shape) ** 2
    gradient[0], gradient[1], gradient[2] = g0 * inverse_scale, g1, g2
    curvature[0, 0], curvature[1, 1], curvature[2, 2] = h00 * inverse_scale**2, h11, h22
    curvature[0, 1] = curvature[1, 0] = h01 * inverse_scale
    curvature[0, 2] = curvature[2, 0] = h02 * inverse_scale
    curvature[1, 2] = curvature[2, 1] = h12


@kernel
def _newton_step(gradient: Floats, curvature: Floats, hold_shape: bool) -> tuple[float, float, float]:
    """Solve by an LDLᵀ factorisation whose pivots are made positive, so that the step points uphill."""
    d0 = abs(curvature[0, 0]) + 1e-12
    l10, l20 = curvature[1, 0] / d0, curvature[2, 0] / d0
    d1 = abs(curvature[1, 1] - l10 * l10 * d0) + 1e-12
    l21 = (curvature[2, 1] - l20 * l10 * d0) / d1
    d2 = abs(curvature[2, 2] - l20 * l20 * d0 - l21 * l21 * d1) + 1e-12
    y1 = gradient[1] - l10 * gradient[0]
    x2 = 0.0 if hold_shape else (gradient[2] - l20 * gradient[0] - l21 * y1) / d2
    x1 = y1 / d1 - l21 * x2
    return gradient[0] / d0 - l10 * x1 - l20 * x2, x1, x2


@kernel
def maximise(samples: Floats, points: Floats, mode: int) -> Floats:
    """Move each row of `points` to the maximum for that row of `samples`; return the values reached.

    Samples should be of order 1. A start outside the support is widened until it is inside.
    """
    gradient, curvature = np.empty(3), np.empty((3, 3))
    reached = np.empty(samples.shape[0])
    lowest, highest = SHAPE_RANGE
    for row in range(samples.shape[0]):
        sample, point = samples[row], points[row]
        best = _objective(sample, point[0], point[1], point[2], mode)
        while not best > -math.inf and point[1] < 50.0:
            point[1] += 0.5
            best = _objective(sample, point[0], point[1], point[2], mode)
        for _ in range(200):
            derivatives(sample, point, mode, gradient, curvature)
            s0, s1, s2 = _newton_step(gradient, curvature, mode == FIXED_SHAPE)
            if (point[2] <= lowest and s2 < 0) or (point[2] >= highest and s2 > 0):
                s0, s1, s2 = _newton_step(gradient, curvature, True)
            if not s0 * gradient[0] + s1 * gradient[1] + s2 * gradient[2] > 1e-10:
                break
            length = min(1.0, 0.5 / max(abs(s1), abs(s2), 1e-12))
            if s2 != 0.0:
                length = min(length, ((highest if s2 > 0 else lowest) - point[2]) / s2 + 1e-12)
            while length > 1e-14:
                location, log_scale = point[0] + length * s0, point[1] + length * s1
                shape = min(max(point[2] + length * s2, lowest), highest)
                value = _objective(sample, location, log_scale, shape, mode)
                if value > best:
                    point[0], point[1], point[2], best = location, log_scale, shape, value
                    break
                length /= 2
            else:
                break
        reached[row] = best
    return reached


def moment_start(samples: Floats, shape: float) -> Floats:
    """Starting points for `maximise`: each row's Gumbel fit by moments, with the given shape."""
    scale = samples.std(axis=1) * math.sqrt(6) / math.pi
    location = samples.mean(axis=1) - np.euler_gamma * scale
    return np.column_stack([location, np.log(scale), np.full(len(samples), shape)])


def best_point(sample: Floats, start_shapes: tuple[float, ...], mode: int) -> Floats:
    """The highest maximum reached from several shapes, since short records can have more than one."""
    points = np.concatenate([moment_start(sample[None], shape) for shape in start_shapes])
    reached = maximise(np.tile(sample, (len(points), 1)), points, mode)
    return points[np.argmax(reached)]
