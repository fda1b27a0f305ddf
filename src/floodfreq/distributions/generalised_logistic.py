"""The generalised logistic distribution, which the UK's Flood Estimation Handbook prescribes.

Hosking and Wallis (1997), appendix A.7, with ξ = −k. The flood that is exceeded with probability p is
μ + σ·(((1 − p)/p)^ξ − 1)/ξ, so the location μ is the median.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from floodfreq.arrays import Floats
from floodfreq.compiled import kernel
from floodfreq.distributions import gev
from floodfreq.distributions.elementary import fast_exp, fast_log
from floodfreq.distributions.gev import reduced_variate
from floodfreq.distributions.gumbel_scale import gumbel_exceedance
from floodfreq.distributions.protocol import Distribution
from floodfreq.distributions.shape_prior import ShapePrior

# From |ξ| = 1 there is no mean, and the density is infinite at the bound.
_SHAPES = (-0.98, 0.98)


@kernel
def zero_median(shape: float) -> float:
    return 0.0


@kernel
def standard_cdf(z: float, shape: float) -> float:
    if shape * z <= -1.0:
        return 1.0 if shape < 0 else 0.0
    return 1.0 / (1.0 + math.exp(-reduced_variate(z, shape)))


@kernel(reorder_sums=True)
def log_likelihood(sample: Floats, location: float, scale: float, shape: float) -> float:
    inverse_scale = 1.0 / scale
    total, inside = 0.0, 0
    for index in range(sample.size):
        z = (sample[index] - location) * inverse_scale
        inside += shape * z > -1.0
        log_odds = reduced_variate(z, shape)
        total -= (1.0 + shape) * log_odds + 2.0 * fast_log(1.0 + fast_exp(-log_odds))
    return total - sample.size * math.log(scale) if inside == sample.size else -math.inf


@dataclass(frozen=True)
class GeneralisedLogistic(Distribution):
    likelihood_shapes = _SHAPES
    start_shapes = (0.0, 0.4)
    lmoment_shapes = _SHAPES
    plausible_shapes = (-0.3, 0.65)
    shape_prior = ShapePrior.normal(0.2, 0.14)
    prior_centres = ((0.15, 0.13), (0.35, 0.23))

    standard_median = staticmethod(zero_median)
    standard_cdf = staticmethod(standard_cdf)
    log_likelihood = staticmethod(log_likelihood)

    @staticmethod
    def standard_level(variate: ArrayLike, shape: ArrayLike) -> Floats:
        log_odds = -np.exp(-np.asarray(variate, dtype=float)) - np.log(gumbel_exceedance(variate))
        return gev.standard_level(log_odds, shape)

    @classmethod
    def from_lmoments(cls, mean: Floats, spread: Floats, skewness: Floats) -> Self:
        shape = np.clip(skewness, *_SHAPES)
        shape = np.where(np.abs(shape) < 1e-7, 1e-7, shape)
        scale = spread * np.sinc(shape)
        return cls.from_location(mean - (spread - scale) / shape, scale, shape)
