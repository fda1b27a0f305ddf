"""The Pearson type III distribution, of the floods themselves or of their logarithms.

The location is the mean, the scale the standard deviation, and the shape the skew g (Hosking and Wallis 1997, appendix
A.9). With k = g/2, the quantity (1 + k·Z)/k² has a gamma distribution of shape 1/k². At g = 0, Z is normal.
"""

import functools
import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc, poch

from floodfreq.arrays import Floats
from floodfreq.compiled import kernel
from floodfreq.distributions.elementary import fast_log
from floodfreq.distributions.frequency_factors import frequency_factor
from floodfreq.distributions.gumbel_scale import normal_deviate
from floodfreq.distributions.incomplete_gamma import gamma_tails, log_gap
from floodfreq.distributions.protocol import Distribution
from floodfreq.distributions.shape_prior import ShapePrior

_LMOMENT_SHAPES = (-9.0, 9.0)
_NEAR_NORMAL = 2e-3
# Above a skew of 2 the density is infinite at the bound, and equal floods there would outweigh all others. So the
# first stretch, of this share of the distance from the bound to the mean, is given its mean density.
_FINEST_DETAIL = 1e-3


@kernel
def standard_median(shape: float) -> float:
    """Wilson and Hilferty's approximation."""
    ninth = min(shape * shape / 36, 1.0)
    return -shape / 6 * (1 - ninth + ninth * ninth / 3) if ninth < 1.0 else -2 / shape


@kernel
def standard_tails(z: float, skew: float) -> tuple[float, float]:
    """The probabilities below and above z."""
    half_skew = math.copysign(max(abs(skew) / 2, 1e-12), skew)
    below, above = gamma_tails(1.0 / (half_skew * half_skew), half_skew * z)
    return (below, above) if half_skew > 0 else (above, below)


@kernel
def standard_cdf(z: float, shape: float) -> float:
    return standard_tails(z, shape)[0]


@kernel(inline=True)
def log_density_at_mean(skew: float) -> float:
    inverse = skew * skew / 4
    if inverse < 0.02:
        return -0.5 * math.log(2 * math.pi) - inverse * (1 / 12 - inverse * inverse * (1 / 360 - inverse**2 / 1260))
    shape = 1.0 / inverse
    return (shape - 0.5) * math.log(shape) - shape - math.lgamma(shape)


@kernel(reorder_sums=True)
def log_likelihood(sample: Floats, location: float, scale: float, shape: float) -> float:
    half_skew = math.copysign(max(abs(shape) / 2, 1e-12), shape)
    gamma_shape, rate = 1.0 / (half_skew * half_skew), half_skew / scale
    total, inside = 0.0, 0
    if abs(half_skew) < _NEAR_NORMAL:
        for index in range(sample.size):
            excess = (sample[index] - location) * rate
            inside += excess > -1.0
            total -= (gamma_shape - 1.0) * log_gap(excess) + excess
    else:
        finest = _FINEST_DETAIL if gamma_shape < 1.0 else 0.0
        at_bound = (gamma_shape - 1.0) * math.log(_FINEST_DETAIL) - math.log(gamma_shape)
        for index in range(sample.size):
            excess = (sample[index] - location) * rate
            inside += excess > -1.0
            power = (gamma_shape - 1.0) * fast_log(1.0 + excess)
            total += (power if 1.0 + excess > finest else at_bound) - gamma_shape * excess
    total += sample.size * (log_density_at_mean(shape) - math.log(scale))
    return total if inside == sample.size else -math.inf


@functools.cache
def _skews_by_lskewness() -> tuple[Floats, Floats]:
    """τ3 = 6·I(1/3; a, 2a) − 3 for the gamma shape a, with I the incomplete beta function."""
    skews = np.linspace(0.004, _LMOMENT_SHAPES[1], 3000)
    skewnesses = 6 * betainc(4 / skews**2, 8 / skews**2, 1 / 3) - 3
    return np.r_[-skewnesses[::-1], skewnesses], np.r_[-skews[::-1], skews]


@dataclass(frozen=True)
class Pearson3(Distribution):
    # From a skew of 2 the likelihood has no maximum: the bound runs to the nearest flood.
    likelihood_shapes = (-1.9, 1.9)
    start_shapes = (0.0, 1.0, -1.0)
    lmoment_shapes = _LMOMENT_SHAPES
    flat_shapes = (-5.0, 5.0)
    plausible_shapes = (-1.0, 4.0)
    shape_prior = ShapePrior.normal(1.5, 0.8)
    bound_rate = 0.5

    standard_median = staticmethod(standard_median)
    standard_cdf = staticmethod(standard_cdf)
    log_likelihood = staticmethod(log_likelihood)

    @staticmethod
    def standard_level(variate: ArrayLike, shape: ArrayLike) -> Floats:
        return frequency_factor(normal_deviate(variate), shape)

    @classmethod
    def from_lmoments(cls, mean: Floats, spread: Floats, skewness: Floats) -> Self:
        skew = np.interp(skewness, *_skews_by_lskewness())
        shape = 4 / np.maximum(skew**2, 1e-12)
        return cls.from_location(mean, spread * np.sqrt(np.pi * shape) / poch(shape, 0.5), skew)


@dataclass(frozen=True)
class LogPearson3(Pearson3):
    """The distribution of Bulletin 17C, and one of the two that Australian Rainfall and Runoff recommends."""

    of_logarithms = True
    plausible_shapes = (-2.0, 1.4)
    shape_prior = ShapePrior.normal(-0.1, 0.3)
    # Logarithms spread widely because of dry years, and those skew them to the left.
    prior_centres = ((0.1, 0.2), (0.75, -1.3))
