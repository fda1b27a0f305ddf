"""The generalised extreme value (GEV) distribution, parameterised by its median.

Barna (2024), section 2.1.3. A positive shape ξ means a heavy tail; ξ = 0 is the Gumbel distribution. The flood that is
exceeded with probability p is η + σ·((−log(1−p))^−ξ − (log 2)^−ξ)/ξ, which is equation 2.3 with its signs corrected.
"""

import functools
import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln

from floodfreq.arrays import Floats, Ints
from floodfreq.compiled import SCRATCH_SIZE, kernel, scratch
from floodfreq.distributions.elementary import expm1, fast_exp, fast_expm1, fast_log
from floodfreq.distributions.gumbel_scale import GUMBEL_MEDIAN
from floodfreq.distributions.protocol import Distribution
from floodfreq.distributions.shape_prior import ShapePrior

# Below this |ξ| a series about the Gumbel limit is more accurate than the general formula.
NEAR_GUMBEL = 1e-5
# 0.5 − ξ ~ Beta(6, 9), with mean ξ = +0.1 (Martins and Stedinger's prior, as in Barna 2024, 4.1.3).
NORDIC_PRIOR = ShapePrior.beta(9, 6, -0.5, 0.5)
# The GEV has no mean, and so no L-moments, from ξ = 1.
_LMOMENT_SHAPES = (-3.0, 0.99)
# The kernels take logarithms and exponentials in loops of their own, so that the processor can work on several vectors
# at once. A few single values at the end of a loop would cost more than a whole vector of this many.
_VECTOR = 4


def standard_level(variate: ArrayLike, shape: ArrayLike) -> Floats:
    """The level of a GEV with location 0 and scale 1 that is as rare as the Gumbel variate."""
    shape = np.asarray(shape, dtype=float)
    shape = np.where(np.abs(shape) < 1e-100, 1e-100, shape)
    level = expm1(shape * np.asarray(variate))
    level /= shape
    return level


def _variates_of(z: Floats, shape: Floats) -> Floats:
    """The inverse of `standard_level`. It is infinite beyond the ends of the distribution."""
    shape = np.where(np.abs(shape) < 1e-100, 1e-100, shape)
    with np.errstate(divide="ignore"):
        return np.log1p(np.maximum(shape * z, -1)) / shape


def _cdf_in_numpy(z: Floats, shape: Floats) -> Floats:
    return np.exp(-np.exp(-_variates_of(z, shape)))


def _log_likelihood_in_numpy(sample: Floats, location: Floats, scale: Floats, shape: Floats) -> Floats:
    """For one set of parameters, or for an array of each."""
    variates = _variates_of(np.subtract.outer(sample, location) / scale, shape)
    total = -sample.size * np.log(scale) - (1 + shape) * variates.sum(axis=0) - np.exp(-variates).sum(axis=0)
    return np.where(np.isfinite(total), total, -np.inf)[()]


def _mean_cdf_in_numpy(rows: Ints, levels: Floats, locations: Floats, scales: Floats, shapes: Floats) -> Floats:
    return _cdf_in_numpy((levels[:, None] - locations[rows]) / scales[rows], shapes[rows]).mean(axis=1)


def gev_skewness(shape: Floats) -> Floats:
    """τ3 = 2(3^ξ − 1)/(2^ξ − 1) − 3."""
    return 2 * standard_level(math.log(3), shape) / standard_level(math.log(2), shape) - 3


def gev_lkurtosis(shape: Floats) -> Floats:
    """τ4 = (5(4^ξ − 1) − 10(3^ξ − 1) + 6(2^ξ − 1))/(2^ξ − 1)."""
    second, third, fourth = (standard_level(math.log(base), shape) for base in (2, 3, 4))
    return (5 * fourth - 10 * third + 6 * second) / second


# τ3 rises smoothly with ξ, so a table inverts it to within 1e-7.
_SHAPES = np.linspace(*_LMOMENT_SHAPES, 8001)
_SKEWNESSES = gev_skewness(_SHAPES)


@kernel(inline=True, in_numpy=functools.partial(standard_level, GUMBEL_MEDIAN))
def standard_median(shape: float) -> float:
    return fast_expm1(shape * GUMBEL_MEDIAN) / shape if shape else GUMBEL_MEDIAN


@kernel(inline=True)
def location_of(median: float, scale: float, shape: float) -> float:
    """`Gev.location`, for kernels."""
    return median - scale * standard_median(shape)


@kernel(inline=True)
def reduced_variate(z: float, shape: float) -> float:
    """log(1 + ξz)/ξ: the Gumbel variate of a standardised value within the support."""
    general = fast_log(1.0 + shape * z) * (1.0 / shape)
    return z - shape * z * z / 2 if abs(shape) < NEAR_GUMBEL else general


@kernel(inline=True)
def _fill_variates(
    sample: Floats, first: int, location: float, inverse_scale: float, shape: float, variates: Floats
) -> tuple[int, int]:
    """The Gumbel variates of the floods from `first` on, as many as fit, and NaN outside the support.

    Returns their number, and the number with the zeros that fill up the last vector.
    """
    size = min(sample.size - first, SCRATCH_SIZE)
    padded = size + -size % _VECTOR
    for index in range(padded - _VECTOR, padded):
        variates[index] = 0.0
    for index in range(size):
        # An unsigned index spares the loop a test for negative ones.
        variates[index] = (sample[np.uintp(first + index)] - location) * inverse_scale
    for index in range(padded):
        z = variates[index]
        variate = reduced_variate(z, shape)
        variates[index] = variate if shape * z > -1.0 else math.nan
    return size, padded


@kernel(reorder_sums=True, allocates=False, in_numpy=_log_likelihood_in_numpy)
def log_likelihood(sample: Floats, location: float, scale: float, shape: float) -> float:
    """The summed log density; −inf if a value lies outside the support."""
    total, variates = -sample.size * math.log(scale), scratch()
    for first in range(0, sample.size, SCRATCH_SIZE):
        size, padded = _fill_variates(sample, first, location, 1.0 / scale, shape, variates)
        for index in range(padded):
            total -= (1.0 + shape) * variates[index] + fast_exp(-variates[index])
        # Each zero has taken away 1.
        total += padded - size
    return -math.inf if math.isnan(total) else total


@kernel(reorder_sums=True, allocates=False)
def derivatives(sample: Floats, point: Floats, gradient: Floats, curvature: Floats) -> None:
    """Fill in the log likelihood's gradient and its negative Hessian, by location, log scale and shape.

    With z = (x − μ)/σ and w = log(1 + ξz)/ξ, the log density is −log σ − (1 + ξ)w − exp(−w).
    """
    inverse_scale, shape, inverse_shape = math.exp(-point[1]), point[2], 1.0 / point[2]
    g0 = g1 = g2 = h00 = h01 = h02 = h11 = h12 = h22 = 0.0
    variates, rarities = scratch(), scratch()
    for first in range(0, sample.size, SCRATCH_SIZE):
        size, padded = _fill_variates(sample, first, point[0], inverse_scale, shape, variates)
        for index in range(padded):
            rarities[index] = fast_exp(-variates[index])
        for index in range(size):
            z = (sample[np.uintp(first + index)] - point[0]) * inverse_scale
            w_z = 1.0 / (1.0 + shape * z)
            w = variates[index]
            w_xi = (z * w_z - w) * inverse_shape
            w_xixi = -(z * z * w_z * w_z + 2 * w_xi) * inverse_shape
            if abs(shape) < NEAR_GUMBEL:
                w_xi, w_xixi = z * z * (2 * shape * z / 3 - 0.5), 2 * z * z * z / 3
            l_ww = -rarities[index]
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
    gradient[0], gradient[1], gradient[2] = g0 * inverse_scale, g1, g2
    curvature[0, 0], curvature[1, 1], curvature[2, 2] = h00 * inverse_scale**2, h11, h22
    curvature[0, 1] = curvature[1, 0] = h01 * inverse_scale
    curvature[0, 2] = curvature[2, 0] = h02 * inverse_scale
    curvature[1, 2] = curvature[2, 1] = h12


@kernel(inline=True, in_numpy=_cdf_in_numpy)
def standard_cdf(z: float, shape: float) -> float:
    inside = fast_exp(-fast_exp(-reduced_variate(z, shape)))
    return inside if shape * z > -1.0 else 1.0 if shape < 0 else 0.0


@kernel(inline=True)
def _unbounded_variate(z: float, shape: float) -> float:
    variate = reduced_variate(z, shape)
    return variate if shape * z > -1.0 else math.inf if shape < 0 else -math.inf


@kernel(reorder_sums=True, in_numpy=_mean_cdf_in_numpy)
def _mean_cdf(rows: Ints, levels: Floats, locations: Floats, scales: Floats, shapes: Floats) -> Floats:
    draws = locations.shape[1]
    means, values = np.empty(levels.size), np.empty(draws)
    for index in range(levels.size):
        total, level, row = 0.0, levels[index], rows[index]
        for draw in range(draws):
            values[draw] = _unbounded_variate((level - locations[row, draw]) / scales[row, draw], shapes[row, draw])
        for draw in range(draws):
            values[draw] = fast_exp(-values[draw])
        for draw in range(draws):
            total += fast_exp(-values[draw])
        means[index] = total / draws
    return means


@dataclass(frozen=True)
class Gev(Distribution):
    # The likelihood has no maximum from ξ = −1 down, and ξ above 1.5 is absurd for floods.
    likelihood_shapes = (-0.9, 1.5)
    start_shapes = (0.0, -0.3, 0.4)
    lmoment_shapes = _LMOMENT_SHAPES
    plausible_shapes = (-0.5, 0.5)
    shape_prior = ShapePrior.normal(0.12, 0.17)
    # Steady rivers have lighter tails than flashy ones.
    prior_centres = ((0.15, 0.04), (0.3, 0.17))
    fits_at_limit = True

    standard_level = staticmethod(standard_level)
    standard_median = staticmethod(standard_median)
    standard_cdf = staticmethod(standard_cdf)
    log_likelihood = staticmethod(log_likelihood)
    derivatives = staticmethod(derivatives)

    @classmethod
    def from_lmoments(cls, mean: Floats, spread: Floats, skewness: Floats) -> Self:
        """By Hosking's method."""
        shape = np.interp(skewness, _SKEWNESSES, _SHAPES)
        shape = np.where(np.abs(shape) < 1e-7, 1e-7, shape)
        log_gamma = gammaln(1 - shape)
        scale = spread / (np.exp(log_gamma) * standard_level(math.log(2), shape))
        return cls.from_location(mean - scale * np.expm1(log_gamma) / shape, scale, shape)

    def variate_of(self, level: ArrayLike) -> Floats:
        """The inverse of `level_at`; infinite beyond the ends of the distribution."""
        return _variates_of((np.asarray(level) - self.location) / self.scale, self.shape)

    def mean_cdf(self, levels: Floats) -> Floats:
        return self.mean_cdf_by_row(np.zeros(levels.size, np.int64), levels)

    def mean_cdf_by_row(self, rows: Ints, levels: Floats) -> Floats:
        """`mean_cdf` for parameters of sites × draws, where each level belongs to the site in `rows`."""
        # On strided arrays the kernel is ten times as slow.
        parameters = (
            np.ascontiguousarray(np.atleast_2d(parameter)) for parameter in (self.location, self.scale, self.shape)
        )
        return _mean_cdf(rows, levels, *parameters)
