"""Sample L-moments (Hosking and Wallis 1997, section 2.7)."""

import functools

import numpy as np

from floodfreq.arrays import Floats, Ints


def sample_lmoments(samples: Floats) -> tuple[Floats, Floats, Floats]:
    """The unbiased λ1, λ2 and L-skewness τ3 along the last axis, which needs three values or more."""
    ordered = np.sort(samples, axis=-1)
    size = ordered.shape[-1]
    first, second = _rank_weights(size, 2)
    # Unlike a matrix product, this rounds a row alike whatever rows are beside it.
    spread = np.einsum("...i,i", ordered, 2 * first - 1) / size
    third = np.einsum("...i,i", ordered, 6 * second - 6 * first + 1) / size
    return ordered.mean(axis=-1), spread, third / spread


def sample_lkurtosis(samples: Floats) -> Floats:
    """τ4 along the last axis, which needs four values or more."""
    ordered = np.sort(samples, axis=-1)
    first, second, third = _rank_weights(ordered.shape[-1], 3)
    return (ordered @ (20 * third - 30 * second + 12 * first - 1)) / (ordered @ (2 * first - 1))


def grouped_lmoments(values: Floats, groups: Ints) -> tuple[Ints, Floats, Floats, Floats, Floats]:
    """The size, λ1, λ2, τ3 and τ4 of each of the groups 0, 1, …, which may differ in size."""
    sizes = np.bincount(groups)
    ordered = values[np.lexsort((values, groups))]
    weights = np.hstack([_rank_weights(size, 3) for size in sizes.tolist()])
    starts = np.cumsum(sizes) - sizes
    mean = np.add.reduceat(ordered, starts) / sizes
    first, second, third = np.add.reduceat(weights * ordered, starts, axis=1) / sizes
    spread = 2 * first - mean
    skewness = (6 * second - 6 * first + mean) / spread
    return sizes, mean, spread, skewness, (20 * third - 30 * second + 12 * first - mean) / spread


@functools.lru_cache(maxsize=512)
def _rank_weights(size: int, orders: int) -> Floats:
    """Orders × ranks: the weights of the sorted values in the probability-weighted moments b1, b2, …"""
    lags = np.arange(float(orders))[:, None]
    return np.cumprod((np.arange(size) - lags) / (size - 1 - lags), axis=0)
