"""The generalised extreme value (GEV) distribution, parameterised by its median.

Barna (2024), section 2.1.3. A positive shape ξ means a heavy tail; ξ = 0 is the Gumbel distribution.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from floodfreq.arrays import Floats, Ints
from floodfreq.compiled import kernel
from floodfreq.distributions.elementary import fast_exp, fast_log

GUMBEL_MEDIAN = -math.log(math.log(2.0))
# Below this |ξ| a series about the Gumbel limit is more accurate than the general formula.
NEAR_GUMBEL = 1e-5


def gumbel_variate(exceedance: ArrayLike) -> Floats:
    """The standard Gumbel level that is exceeded with the given probability."""
    return -np.log(-np.log1p(-np.asarray(exceedance, dtype=float)))


def standard_level(variate: ArrayLike, shape: ArrayLike) -> Floats:
    """The level of a GEV with location 0 and scale 1 that is as rare as the Gumbel variate."""
    shape = np.asarray(shape, dtype=float)
    shape = np.where(np.abs(shape) < 1e-100, 1e-100, shape)
    return np.expm1(shape * np.asarray(variate)) / shape


@dataclass(frozen=True)
class Gev:
    """One GEV or many: the parameters broadcast against each other and against the arguments."""

    median: Floats
    scale: Floats
    shape: Floats

    @classmethod
    def from_location(cls, location: ArrayLike, scale: ArrayLike, shape: ArrayLike) -> Self:
        """From the usual location μ (equation 2.2)."""
        scale, shape = np.asarray(scale, dtype=float), np.asarray(shape, dtype=float)
        return cls(np.asarray(location) + scale * standard_level(GUMBEL_MEDIAN, shape), scale, shape)

    @cached_property
    def location(self) -> Floats:
        return self.median - self.scale * standard_level(GUMBEL_MEDIAN, self.shape)

    @property
    def beta(self) -> Floats:
        """β = log(σ/η), the spread relative to the median (equation 4.1)."""
        return np.log(self.scale / self.median)

    def level(self, exceedance: ArrayLike) -> Floats:
        """The level exceeded with probability p in (0, 1): η + σ·((−log(1−p))^−ξ − (log 2)^−ξ)/ξ.

        This is equation 2.3 with its signs corrected.
        """
        return self.level_at(gumbel_variate(exceedance))

    def level_at(self, variate: ArrayLike) -> Floats:
        """The level that is as rare as a Gumbel variate."""
        return self.location + self.scale * standard_level(variate, self.shape)

    def variate_of(self, level: ArrayLike) -> Floats:
        """The inverse of `level_at`; infinite beyond the ends of the distribution."""
        shape = np.where(np.abs(self.shape) < 1e-100, 1e-100, self.shape)
        with np.errstate(divide="ignore"):
            return np.log1p(np.maximum(shape * (np.asarray(level) - self.location) / self.scale, -1)) / shape

    def mean_cdf(self, levels: Floats) -> Floats:
        """The distribution function at each level, averaged over the draws: the posterior predictive one."""
        return self.mean_cdf_by_row(np.zeros(levels.size, np.int64), levels)

    def mean_cdf_by_row(self, rows: Ints, levels: Floats) -> Floats:
        """The same for parameters of sites × draws, where each level belongs to the site in `rows`."""
        # On strided arrays the kernel is ten times as slow.
        parameters = (np.ascontiguousarray(np.atleast_2d(own)) for own in (self.location, self.scale, self.shape))
        return _mean_cdf(rows, levels, *parameters)


@kernel(inline=True)
def location_of(median: float, scale: float, shape: float) -> float:
    """`Gev.location`, for kernels."""
    return median - scale * (math.expm1(shape * GUMBEL_MEDIAN) / shape if shape else GUMBEL_MEDIAN)


@kernel(inline=True)
def reduced_variate(z: float, shape: float) -> float:
    """log(1 + ξz)/ξ: the Gumbel variate of a standardised value within the support."""
    general = fast_log(1.0 + shape * z) * (1.0 / shape)
    return z - shape * z * z / 2 if abs(shape) < NEAR_GUMBEL else general


@kernel(reorder_sums=True)
def log_likelihood(sample: Floats, location: float, scale: float, shape: float) -> float:
    """The summed log density; −inf if a value lies outside the support."""
    inverse_scale = 1.0 / scale
    total, inside = 0.0, 0
    for index in range(sample.size):
        z = (sample[index] - location) * inverse_scale
        inside += shape * z > -1.0
        variate = reduced_variate(z, shape)
        total -= (1.0 + shape) * variate + fast_exp(-variate)
    return total - sample.size * math.log(scale) if inside == sample.size else -math.inf


@kernel(inline=True)
def _standard_cdf(z: float, shape: float) -> float:
    inside = fast_exp(-fast_exp(-reduced_variate(z, shape)))
    return inside if shape * z > -1.0 else 1.0 if shape < 0 else 0.0


@kernel(reorder_sums=True)
def _mean_cdf(rows: Ints, levels: Floats, locations: Floats, scales: Floats, shapes: Floats) -> Floats:
    means = np.empty(levels.size)
    for index in range(levels.size):
        total, level, row = 0.0, levels[index], rows[index]
        for draw in range(locations.shape[1]):
            total += _standard_cdf((level - locations[row, draw]) / scales[row, draw], shapes[row, draw])
        means[index] = total / locations.shape[1]
    return means
