"""The three-parameter lognormal distribution, in Hosking's form, which passes smoothly through the normal.

Hosking and Wallis (1997), appendix A.8, with the shape s = −k. The flood is μ + σ·(exp(s·U) − 1)/s for a standard
normal U. So μ is the median, the bound is μ − σ/s, and s is the standard deviation of log(flood − bound).
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erf, owens_t

from floodfreq.arrays import Floats
from floodfreq.compiled import kernel
from floodfreq.distributions import gev
from floodfreq.distributions.generalised_logistic import zero_median
from floodfreq.distributions.gev import reduced_variate
from floodfreq.distributions.gumbel_scale import normal_deviate
from floodfreq.distributions.protocol import Distribution
from floodfreq.distributions.shape_prior import ShapePrior

_LMOMENT_SHAPES = (-3.5, 3.5)
# An even count leaves out the shape 0, at which τ3 is 0/0.
_SHAPES = np.linspace(*_LMOMENT_SHAPES, 4000)
_SKEWNESSES = (1 - 12 * owens_t(_SHAPES / math.sqrt(2), 1 / math.sqrt(3))) / erf(_SHAPES / 2)


@kernel
def standard_cdf(z: float, shape: float) -> float:
    if shape * z <= -1.0:
        return 1.0 if shape < 0 else 0.0
    return 0.5 * math.erfc(-reduced_variate(z, shape) / math.sqrt(2.0))


@kernel(reorder_sums=True)
def log_likelihood(sample: Floats, location: float, scale: float, shape: float) -> float:
    inverse_scale = 1.0 / scale
    total, inside = 0.0, 0
    for index in range(sample.size):
        z = (sample[index] - location) * inverse_scale
        inside += shape * z > -1.0
        deviate = reduced_variate(z, shape)
        total -= (shape + 0.5 * deviate) * deviate
    return total - sample.size * math.log(scale * math.sqrt(2 * math.pi)) if inside == sample.size else -math.inf


@dataclass(frozen=True)
class GeneralisedNormal(Distribution):
    # Far beyond these the likelihood always rises without limit, as the bound nears the smallest flood.
    likelihood_shapes = (-2.5, 2.5)
    start_shapes = (0.0, 0.7)
    lmoment_shapes = _LMOMENT_SHAPES
    plausible_shapes = (-0.5, 1.5)
    shape_prior = ShapePrior.normal(0.55, 0.3)

    standard_median = staticmethod(zero_median)
    standard_cdf = staticmethod(standard_cdf)
    log_likelihood = staticmethod(log_likelihood)

    @staticmethod
    def standard_level(variate: ArrayLike, shape: ArrayLike) -> Floats:
        return gev.standard_level(normal_deviate(variate), shape)

    @classmethod
    def from_lmoments(cls, mean: Floats, spread: Floats, skewness: Floats) -> Self:
        shape = np.interp(skewness, _SKEWNESSES, _SHAPES)
        shape = np.where(np.abs(shape) < 1e-7, 1e-7, shape)
        scale = spread * shape * np.exp(-(shape**2) / 2) / erf(shape / 2)
        return cls.from_location(mean - scale * np.expm1(shape**2 / 2) / shape, scale, shape)
