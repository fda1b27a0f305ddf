"""Maximisation of any distribution's likelihood by Newton's method, in location, log scale and shape."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite.observations import NO_BOUNDS, Bounds, Cdf, log_probability_of_bounds
from floodfreq.compiled import as_argument, kernel, scratch
from floodfreq.distributions.protocol import Distribution
from floodfreq.distributions.shape_prior import FLAT, ShapePrior, log_prior_density, log_prior_slopes

LogLikelihood = Callable[[Floats, float, float, float], float]
_Derivatives = Callable[[Floats, Floats, Floats, Floats], None]
# The smaller one serves near the bound of the distribution, where the likelihood bends sharply with the shape.
_DIFFERENCE_STEPS = (1e-4, 2e-6)
_SHARP_BEND = 50.0
# A search ends when its next step promises less than half of this.
_LEAST_GAIN = 1e-10
# A rough search takes a step that promises so little on trust, and ends.
_TRUSTED_GAIN = 5e-5


def compiled_likelihood(distribution: type[Distribution]) -> LogLikelihood:
    return as_argument(distribution.log_likelihood, "(float64[::1], float64, float64, float64)")


@dataclass(frozen=True)
class Objective:
    """The log likelihood plus the log prior of the shape, which may be held at `fixed_shape`.

    A point is the location, the log of the scale, and the shape. Samples should be of order 1. Each is joined by the
    years within `bounds`.
    """

    distribution: type[Distribution]
    shape_prior: ShapePrior = FLAT
    fixed_shape: float | None = None
    bounds: Bounds = NO_BOUNDS

    @property
    def shape_range(self) -> tuple[float, float]:
        lowest, highest = self.distribution.likelihood_shapes if self.fixed_shape is None else [self.fixed_shape] * 2
        return float(lowest), float(highest)

    def _terms(self) -> tuple[LogLikelihood, Cdf, Bounds, ShapePrior]:
        return compiled_likelihood(self.distribution), self.distribution.compiled_cdf(), self.bounds, self.shape_prior

    def _exact_derivatives(self) -> tuple[_Derivatives, bool]:
        are_exact = self.distribution.derivatives is not None and not self.bounds.counts.size
        chosen = self.distribution.derivatives if are_exact else _no_derivatives
        return as_argument(chosen, "(float64[::1], float64[::1], float64[::1], float64[:, ::1])"), are_exact

    def derivatives(self, sample: Floats, point: Floats) -> tuple[Floats, Floats]:
        """The gradient and the negative Hessian."""
        gradient, curvature = np.empty(3), np.empty((3, 3))
        _derivatives(*self._terms(), *self._exact_derivatives(), sample, point, gradient, curvature)
        return gradient, curvature

    def maximise(self, samples: Floats, points: Floats, is_rough: bool = False) -> Floats:
        """Move each row of `points` to the maximum for that row of `samples`, and return the values reached.

        A rough search comes as near, but its values are those of the step before its last.
        """
        samples = np.ascontiguousarray(samples)
        return _maximise(*self._terms(), *self._exact_derivatives(), self.shape_range, is_rough, samples, points)

    def highest_maximum(self, sample: Floats, start_shapes: tuple[float, ...]) -> tuple[Floats, float]:
        """The highest maximum reached from several shapes, and its value. Short records can have more than one."""
        # A Gumbel distribution's moments give a location and a scale of the right order for any distribution.
        scale = sample.std() * math.sqrt(6) / math.pi
        points = np.array([[sample.mean() - np.euler_gamma * scale, np.log(scale), shape] for shape in start_shapes])
        lowest, highest = self.shape_range
        points[:, 2] = np.clip(points[:, 2], lowest, highest)
        reached = self.maximise(np.tile(sample, (len(points), 1)), points)
        is_inside = (lowest < points[:, 2]) & (points[:, 2] < highest)
        if is_inside.any() and not self.distribution.fits_at_limit:
            reached[~is_inside] = -math.inf
        return points[np.argmax(reached)], float(reached.max())

    def best_point(self, sample: Floats, start_shapes: tuple[float, ...]) -> Floats:
        return self.highest_maximum(sample, start_shapes)[0]


@kernel(allocates=False)
def _no_derivatives(sample: Floats, point: Floats, gradient: Floats, curvature: Floats) -> None:
    """It holds the place of a distribution's own. With None there, numba would compile the search once more."""


@kernel(allocates=False)
def _log_likelihood(log_likelihood: LogLikelihood, cdf: Cdf, bounds: Bounds, sample: Floats, point: Floats) -> float:
    location, scale, shape = point[0], math.exp(point[1]), point[2]
    return log_likelihood(sample, location, scale, shape) + log_probability_of_bounds(
        cdf, bounds, location, scale, shape
    )


def _differences_in_numpy(
    log_likelihood: Any,
    cdf: Cdf,
    bounds: Bounds,
    sample: Floats,
    point: Floats,
    step: float,
    gradient: Floats,
    curvature: Floats,
) -> bool:
    """All the corners at once: the signs of the two steps × the two axes × the coordinates."""
    steps = np.array([step * math.exp(point[1]), step, step])
    moves = np.multiply.outer([1, -1], np.diag(steps))
    corners = point + moves[:, None, :, None] + moves[None, :, None, :]
    location, log_scale, shape = np.moveaxis(corners, -1, 0)
    values = log_likelihood(sample, location, np.exp(log_scale), shape)
    values += log_probability_of_bounds(cdf, bounds, location, np.exp(log_scale), shape)
    gradient[:] = (values[0, 0] - values[1, 1]).diagonal() / (4 * steps)
    curvature[:] = -(values[0, 0] - values[0, 1] - values[1, 0] + values[1, 1]) / (4 * np.outer(steps, steps))
    return bool(np.isfinite(values).all())


@kernel(allocates=False, in_numpy=_differences_in_numpy)
def _finite_differences(
    log_likelihood: LogLikelihood,
    cdf: Cdf,
    bounds: Bounds,
    sample: Floats,
    point: Floats,
    step: float,
    gradient: Floats,
    curvature: Floats,
) -> bool:
    """Central differences, from the corners of a small square in each pair of axes. False if one is impossible."""
    steps, corner, total = (step * math.exp(point[1]), step, step), scratch(), 0.0
    for row in range(3):
        for column in range(row + 1):
            slope = bend = 0.0
            for row_sign, column_sign in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
                for axis in range(3):
                    corner[axis] = point[axis]
                corner[row] += row_sign * steps[row]
                corner[column] += column_sign * steps[column]
                value = _log_likelihood(log_likelihood, cdf, bounds, sample, corner)
                slope += row_sign * value
                bend += row_sign * column_sign * value
            gradient[row] = slope / (4 * steps[row])
            curvature[row, column] = curvature[column, row] = -bend / (4 * steps[row] * steps[column])
            total += bend
    return math.isfinite(total)


@kernel(allocates=False)
def _derivatives(
    log_likelihood: LogLikelihood,
    cdf: Cdf,
    bounds: Bounds,
    prior: ShapePrior,
    derivatives: _Derivatives,
    are_exact: bool,
    sample: Floats,
    point: Floats,
    gradient: Floats,
    curvature: Floats,
) -> None:
    if not are_exact:
        for step in _DIFFERENCE_STEPS:
            is_possible = _finite_differences(log_likelihood, cdf, bounds, sample, point, step, gradient, curvature)
            if is_possible and curvature[2, 2] < _SHARP_BEND * sample.size:
                break
    else:
        derivatives(sample, point, gradient, curvature)
    prior_slope, prior_curvature = log_prior_slopes(prior, point[2])
    gradient[2] += prior_slope
    curvature[2, 2] += prior_curvature


@kernel(allocates=False)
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
def _maximise(
    log_likelihood: LogLikelihood,
    cdf: Cdf,
    bounds: Bounds,
    prior: ShapePrior,
    derivatives: _Derivatives,
    are_exact: bool,
    shape_range: tuple[float, float],
    is_rough: bool,
    samples: Floats,
    points: Floats,
) -> Floats:
    gradient, curvature, trial = np.empty(3), np.empty((3, 3)), np.empty(3)
    reached = np.empty(samples.shape[0])
    lowest, highest = shape_range
    for row in range(samples.shape[0]):
        sample, point = samples[row], points[row]
        best = _log_likelihood(log_likelihood, cdf, bounds, sample, point) + log_prior_density(prior, point[2])
        # A start outside the support is widened until it is inside.
        while not best > -math.inf and point[1] < 50.0:
            point[1] += 0.5
            best = _log_likelihood(log_likelihood, cdf, bounds, sample, point) + log_prior_density(prior, point[2])
        for _ in range(200):
            _derivatives(log_likelihood, cdf, bounds, prior, derivatives, are_exact, sample, point, gradient, curvature)
            s0, s1, s2 = _newton_step(gradient, curvature, lowest == highest)
            if (point[2] <= lowest and s2 < 0) or (point[2] >= highest and s2 > 0):
                s0, s1, s2 = _newton_step(gradient, curvature, True)
            gain = s0 * gradient[0] + s1 * gradient[1] + s2 * gradient[2]
            if not gain > _LEAST_GAIN:
                break
            if is_rough and gain < _TRUSTED_GAIN and lowest <= point[2] + s2 <= highest:
                point[0], point[1], point[2] = point[0] + s0, point[1] + s1, point[2] + s2
                break
            length = min(1.0, 0.5 / max(abs(s1), abs(s2), 1e-12))
            if s2 != 0.0:
                length = min(length, ((highest if s2 > 0 else lowest) - point[2]) / s2 + 1e-12)
            while length > 1e-14:
                trial[0], trial[1] = point[0] + length * s0, point[1] + length * s1
                trial[2] = min(max(point[2] + length * s2, lowest), highest)
                value = _log_likelihood(log_likelihood, cdf, bounds, sample, trial) + log_prior_density(prior, trial[2])
                if value > best:
                    point[0], point[1], point[2], best = trial[0], trial[1], trial[2], value
                    break
                length /= 2
            else:
                break
        reached[row] = best
    return reached
