"""Rank tests of whether a series of years is steady and independent. All p-values are two-sided."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints

SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class SeriesTest:
    statistic: float
    p_value: float


def ranks_of(values: Floats) -> Floats:
    """Ties share their mean rank. By pandas, since importing SciPy's `rankdata` would slow every command's start."""
    return pd.Series(values).rank().to_numpy()


def _normal_p_value(z: float) -> float:
    return math.erfc(abs(z) / math.sqrt(2))


def mann_kendall(values: Floats) -> SeriesTest:
    """A trend. The statistic S counts the pairs that rise, less those that fall; its variance allows for ties."""
    size, ties = values.size, np.unique(values, return_counts=True)[1]
    score = float(sum(np.sign(values[index + 1 :] - values[index]).sum() for index in range(size)))
    variance = (size * (size - 1) * (2 * size + 5) - np.sum(ties * (ties - 1.0) * (2 * ties + 5))) / 18
    return SeriesTest(score, _normal_p_value(max(abs(score) - 1, 0) / math.sqrt(variance)) if variance > 0 else 1.0)


def pettitt(values: Floats) -> SeriesTest:
    """A sudden change. The statistic is the number of values before it; Pettitt's p-value errs on the high side."""
    size = values.size
    walk = np.abs(2 * np.cumsum(ranks_of(values)) - np.arange(1, size + 1) * (size + 1.0))
    return SeriesTest(int(walk.argmax()) + 1, min(1.0, 2 * math.exp(-6 * walk.max() ** 2 / (size**3 + size**2))))


def serial_correlation(years: Ints, values: Floats) -> SeriesTest:
    """The correlation of each year's rank with the next year's. Years on either side of a gap are not paired."""
    ranks = ranks_of(values) - (values.size + 1) / 2
    follows = np.diff(years) == 1
    if follows.sum() < 2 or not ranks.any():
        return SeriesTest(0.0, 1.0)
    correlation = float(np.mean((ranks[1:] * ranks[:-1])[follows]) / np.mean(ranks**2))
    # Independent years give −1/(n − 1) on average, since ranks have a fixed sum.
    return SeriesTest(correlation, _normal_p_value((correlation + 1 / (values.size - 1)) * math.sqrt(follows.sum())))


def runs_test(values: Floats) -> SeriesTest:
    """Spells of high and low years. The statistic is the number of runs above and below the median."""
    signs = np.sign(values - np.median(values))
    signs = signs[signs != 0]
    size, runs = signs.size, 1 + int(np.count_nonzero(np.diff(signs)))
    mixed = 2.0 * np.sum(signs > 0) * np.sum(signs < 0)
    if mixed <= size:
        return SeriesTest(runs, 1.0)
    excess, variance = abs(runs - 1 - mixed / size), mixed * (mixed - size) / (size**2 * (size - 1))
    return SeriesTest(runs, _normal_p_value(max(excess - 0.5, 0) / math.sqrt(variance)))


def false_discovery_rates(p_values: Floats) -> Floats:
    """The least false discovery rate at which each test counts as significant (Benjamini and Hochberg 1995).

    SciPy's `false_discovery_control` does the same, but importing it would slow every command's start.
    """
    order, rates = np.argsort(p_values)[::-1], np.empty(p_values.size)
    rates[order] = np.minimum.accumulate(p_values[order] * p_values.size / np.arange(p_values.size, 0, -1))
    return rates
