"""How well a fitted curve follows its own floods, and the L-moment ratios by which distributions are chosen."""

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.distributions.lmoments import sample_lkurtosis, sample_lmoments

STATISTICS = ["anderson_darling", "upper_tail", "kolmogorov_smirnov"]
RATIOS = ["l_cv", "l_skewness", "l_kurtosis", "log_l_skewness", "log_l_kurtosis"]


def distances(probabilities: Floats) -> tuple[float, float, float]:
    """Anderson and Darling's A², its upper-tail form AU² (Sinclair et al. 1990), and Kolmogorov's D.

    `probabilities` are the fitted distribution function at the sorted floods. Smaller distances are better. A flood
    that the curve calls impossible gives a large one.
    """
    below, size = np.clip(probabilities, 1e-10, 1 - 1e-10), probabilities.size
    middles = (np.arange(size) + 0.5) / size
    upper_tail = size / 2 - 2 * below.sum() - 2 * (1 - middles) @ np.log1p(-below)
    return float(anderson_darling(below)), float(upper_tail), float(np.abs(below - middles).max() + 0.5 / size)


def anderson_darling(probabilities: Floats) -> Floats:
    """Along the last axis."""
    below, size = np.clip(probabilities, 1e-10, 1 - 1e-10), probabilities.shape[-1]
    middles = (np.arange(size) + 0.5) / size
    return -size - 2 * np.log(below) @ middles - 2 * np.log1p(-below) @ (1 - middles)


def lmoment_ratios(floods: Floats) -> tuple[float, ...]:
    """The `RATIOS` of positive floods, and of their logarithms."""
    both = np.array([floods, np.log(floods)])
    (mean, spread, skewness), kurtosis = sample_lmoments(both), sample_lkurtosis(both)
    return spread[0] / mean[0], skewness[0], kurtosis[0], skewness[1], kurtosis[1]
