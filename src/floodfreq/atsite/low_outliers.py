"""The multiple Grubbs-Beck test for small floods that could distort the fit of the large ones.

Cohn et al. (2013), as Bulletin 17C applies it. In logarithms, each of the smaller half of the floods is compared with
the mean and standard deviation of those above it. Its p-value is the chance of so low a value at that rank in a normal
sample.
"""

import functools
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import betaincinv, gammaln, nctdtr, ndtr, ndtri

from floodfreq.arrays import Floats
from floodfreq.atsite.settings import FLAG
from floodfreq.findings import Finding
from floodfreq.samples.flood_years import FloodYears

# The rules by which low outliers are found.
MULTIPLE_TEST = "multiple_grubbs_beck"
SINGLE_TEST = "single_grubbs_beck"
FIXED_THRESHOLD = "fixed"
NO_TEST = "none"

FEWEST_TESTED = 10
_FEWEST_POSSIBLE = 5
# The levels of the sweep outwards from the median, and of the sweep inwards from the smallest flood.
_OUTWARD_LEVEL = 0.005
_INWARD_LEVEL = 0.10
_LOG_OF_ZERO = -100.0
# Above this, PeakFQ replaces the noncentral t distribution by a normal approximation. The published counts of low
# outliers rest on that.
_MOST_EXACT_FREEDOM = 20
_NODES = 24


@dataclass(frozen=True)
class LowOutliers:
    """The smaller half of the floods in rising order, with their p-values. The first `count` are low outliers.

    `threshold` is the smallest flood that is not, or 0 if there is no outlier.
    """

    floods: Floats
    p_values: Floats
    count: int
    threshold: float


def grubbs_beck(floods: Floats) -> LowOutliers:
    """Zeros are tested with the other floods."""
    ordered = np.sort(floods)
    if ordered.size < _FEWEST_POSSIBLE:
        return LowOutliers(ordered[:0], ordered[:0], 0, 0.0)
    p_values = _p_values(np.log10(ordered, where=ordered > 0, out=np.full(ordered.size, _LOG_OF_ZERO)))
    outward = np.flatnonzero(p_values < _OUTWARD_LEVEL).max(initial=-1) + 1
    inward = np.argmin(np.r_[p_values < _INWARD_LEVEL, False])
    count = int(max(outward, inward))
    return LowOutliers(ordered[: p_values.size], p_values, count, float(ordered[count]) if count else 0.0)


def single_grubbs_beck(floods: Floats) -> float:
    """The smallest flood that passes the one-sided 10% test of Bulletin 17B, which leaves out the zeros."""
    positive = floods[floods > 0]
    if positive.size < 3:
        return float(positive.min()) if positive.size else 0.0
    logs, log_size = np.log10(positive), math.log10(positive.size)
    critical = -0.9043 + 3.345 * math.sqrt(log_size) - 0.4046 * log_size
    return float(positive[logs >= logs.mean() - critical * logs.std(ddof=1)].min())


def outlier_test_sample(years: FloodYears) -> Floats:
    """The gauged floods of known size, and the tops of those that are known to lie below them all."""
    exact = years.upper[years.is_gauged & years.is_exact]
    tops = years.upper[years.is_gauged & ~years.is_exact]
    return np.r_[exact, tops[tops <= exact.min(initial=np.inf)]]


def treat_low_outliers(years: FloodYears, choice: str | float | None) -> tuple[FloodYears, Finding | None]:
    """The years as the fits take them, and a finding if any flood is low. Dry years have a chance of their own."""
    floods = outlier_test_sample(years)
    floods = floods[floods > 0]
    if isinstance(choice, int | float):
        threshold = float(choice)
        rule = FIXED_THRESHOLD
    elif floods.size >= FEWEST_TESTED:
        threshold = grubbs_beck(floods).threshold
        rule = MULTIPLE_TEST
    else:
        return years, None
    if not (count := int(np.sum(floods < threshold))):
        return years, None
    if choice in (None, FLAG):
        return years, Finding("low_outliers.flagged", rule=rule, count=count, threshold_m3s=threshold)
    finding = Finding("low_outliers.censored", rule=rule, count=count, threshold_m3s=threshold)
    return years.censored_below(threshold), finding


def _p_values(logs: Floats) -> Floats:
    ranks = np.arange(1, logs.size // 2 + 1)
    larger, centred = logs.size - ranks, logs - logs[-1]
    sums, squares = (np.cumsum(centred[::-1] ** power)[larger - 1] for power in (1, 2))
    sds = np.sqrt(np.maximum(squares - sums**2 / larger, 1e-20) / (larger - 1))
    distances = (centred[ranks - 1] - sums / larger) / sds
    terms = _terms_of(logs.size)
    t, freedom = -(distances[:, None] + terms.shift) * terms.stretch, terms.freedom
    above = ndtr((terms.noncentrality - t * (1 - 1 / (4 * freedom))) / np.sqrt(1 + t**2 / (2 * freedom)))
    is_exact = freedom <= _MOST_EXACT_FREEDOM
    exact = 1 - nctdtr(freedom[is_exact], terms.noncentrality[is_exact], t[is_exact])
    # Far out in a tail SciPy gives up, and the approximation is 0 or 1 as it should be.
    above[is_exact] = np.where(np.isnan(exact), above[is_exact], exact)
    return above @ terms.weights


class _Terms(NamedTuple):
    """Ranks × nodes of the integral over the true position z of the flood of each rank."""

    shift: Floats
    stretch: Floats
    freedom: Floats
    noncentrality: Floats
    weights: Floats


@functools.cache
def _nodes() -> tuple[Floats, Floats]:
    deviates, weights = np.polynomial.hermite_e.hermegauss(_NODES)
    # The outermost nodes weigh less than 1e-8.
    kept = np.abs(deviates) < 6
    return ndtr(deviates[kept]), weights[kept] / weights[kept].sum()


@functools.lru_cache(maxsize=256)
def _terms_of(size: int) -> _Terms:
    """Given z, the larger floods are a sample from a truncated normal distribution, whose moments give the rest."""
    ranks, (shares, weights) = np.arange(1, size // 2 + 1)[:, None], _nodes()
    larger, z = size - ranks, ndtri(betaincinv(ranks, size + 1 - ranks, shares))
    mean = np.exp(-(z**2) / 2) / (math.sqrt(2 * math.pi) * ndtr(-z))
    raw2, raw3 = 1 + z * mean, (2 + z**2) * mean
    raw4 = 3 * raw2 + z**3 * mean
    second, third = raw2 - mean**2, raw3 - 3 * mean * raw2 + 2 * mean**3
    fourth = raw4 - 4 * mean * raw3 + 6 * mean**2 * raw2 - 3 * mean**4
    # The sample's variance is taken as gamma with this shape.
    shape = second**2 / ((fourth - second**2) / larger + 2 * second**2 / (larger * (larger - 1)))
    mean_sd = np.sqrt(second / shape) * np.exp(gammaln(shape + 0.5) - gammaln(shape))
    covariance = third / (2 * mean_sd * np.sqrt(larger * (larger - 1)))
    slope = covariance / (second - mean_sd**2)
    residual = np.maximum(second / larger - slope * covariance, 1e-12)
    return _Terms(
        slope, np.sqrt(second / residual), 2 * shape, (mean - slope * mean_sd - z) / np.sqrt(residual), weights
    )
