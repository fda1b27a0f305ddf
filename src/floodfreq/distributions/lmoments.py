"""Sample L-moments (Hosking and Wallis 1997, section 2.7)."""

import functools

import numpy as np

from floodfreq.arrays import Floats


def sample_lmoments(samples: Floats) -> tuple[Floats, Floats, Floats]:
    """The unbiased λ1, λ2 and L-skewness τ3 along the last axis, which needs three values or more."""
    ordered = np.sort(samples, axis=-1)
    size = ordered.shape[-1]
    first, second = _rank_weights(size, 2)
    spread, third = ordered @ (2 * first - 1) / size, ordered @ (6 * second - 6 * first + 1) / size
    return ordered.mean(axis=-1), spread, third / spread


def sample_lkurtosis(samples: Floats) -> Floats:
    """τ4 along the last axis, which needs four values or more."""
    ordered = np.sort(samples, axis=-1)
    first, second, third = _rank_weights(ordered.shape[-1], 3)
    return (ordered @ (20 * third - 30 * second + 12 * first - 1)) / (ordered @ (2 * first - 1))


@functools.lru_cache(maxsize=512)
def _rank_weights(size: int, orders: int) -> Floats:
    """Orders × ranks: the weights of the sorted values in the probability-weighted moments b1, b2, …"""
    lags = np.arange(float(orders))[:, None]
    return np.cumprod((np.arange(size) - lags) / (size - 1 - lags), axis=0)
