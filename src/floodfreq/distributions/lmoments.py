"""Sample L-moments and the GEV that matches them (Hosking's method)."""

import math

import numpy as np
from scipy.special import gammaln

from floodfreq.arrays import Floats
from floodfreq.distributions.gev import Gev, standard_level

# The GEV has no mean, and so no L-moments, from ξ = 1.
SHAPE_RANGE = (-3.0, 0.99)


def sample_lmoments(samples: Floats) -> tuple[Floats, Floats, Floats]:
    """The unbiased λ1, λ2 and L-skewness τ3 along the last axis, which needs three values or more."""
    ordered = np.sort(samples, axis=-1)
    first, second = _rank_weights(ordered.shape[-1], 2)
    spread = (ordered * (2 * first - 1)).mean(axis=-1)
    third = (ordered * (6 * second - 6 * first + 1)).mean(axis=-1)
    return ordered.mean(axis=-1), spread, third / spread


def sample_lkurtosis(samples: Floats) -> Floats:
    """τ4 along the last axis, which needs four values or more."""
    ordered = np.sort(samples, axis=-1)
    first, second, third = _rank_weights(ordered.shape[-1], 3)
    return (ordered @ (20 * third - 30 * second + 12 * first - 1)) / (ordered @ (2 * first - 1))


def _rank_weights(size: int, orders: int) -> Floats:
    """Orders × ranks: the weights of the sorted values in the probability-weighted moments b1, b2, …"""
    lags = np.arange(float(orders))[:, None]
    return np.cumprod((np.arange(size) - lags) / (size - 1 - lags), axis=0)


def gev_lkurtosis(shape: Floats) -> Floats:
    """τ4 = (5(4^ξ − 1) − 10(3^ξ − 1) + 6(2^ξ − 1))/(2^ξ − 1)."""
    second, third, fourth = (standard_level(math.log(base), shape) for base in (2, 3, 4))
    return (5 * fourth - 10 * third + 6 * second) / second


def gev_skewness(shape: Floats) -> Floats:
    """τ3 = 2(3^ξ − 1)/(2^ξ − 1) − 3."""
    return 2 * standard_level(math.log(3), shape) / standard_level(math.log(2), shape) - 3


# τ3 rises smoothly with ξ, so a table inverts it to within 1e-7.
_SHAPES = np.linspace(*SHAPE_RANGE, 8001)
_SKEWNESSES = gev_skewness(_SHAPES)


def gev_from_lmoments(mean: Floats, spread: Floats, skewness: Floats) -> Gev:
    """The GEV with these λ1, λ2 and τ3."""
    shape = np.interp(skewness, _SKEWNESSES, _SHAPES)
    shape = np.where(np.abs(shape) < 1e-7, 1e-7, shape)
    log_gamma = gammaln(1 - shape)
    scale = spread / (np.exp(log_gamma) * standard_level(math.log(2), shape))
    return Gev.from_location(mean - scale * np.expm1(log_gamma) / shape, scale, shape)
