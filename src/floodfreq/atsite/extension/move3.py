"""MOVE.3 as in Bulletin 17C, appendix 8 (England et al. 2019).

It adds as many years as the neighbour is worth. They give the record the improved mean and variance of its log floods,
and are no estimates of the floods of those years.
"""

import itertools
import math
from dataclasses import dataclass, replace

import numpy as np

from floodfreq.arrays import Floats, Ints
from floodfreq.atsite.extension.relation import NoExtensionError, Relation
from floodfreq.samples.choices import RECENT
from floodfreq.samples.flood_years import FloodYears

# PeakFQ 8 tries every choice of years if there are fewer than this.
_MOST_CHOICES = 1_000_000


@dataclass(frozen=True)
class AddedYears:
    """Their log₁₀ floods are `intercept` + `slope` · (the neighbour's − its mean in these years)."""

    years: Ints
    floods_m3s: Floats
    neighbour_m3s: Floats
    intercept: float
    slope: float


def improved_moments(relation: Relation) -> tuple[float, float]:
    """The mean and the variance of the short record's log floods over all the neighbour's years."""
    n1, n2 = relation.short.size, relation.further.size
    slope, shift = relation.slope, relation.further.mean() - relation.shared.mean()
    variance = relation.short.var(ddof=1)
    # This is (n2 − 1)·α².
    weight_of_noise = n2 * (n1 - 4) * (n1 - 1) / ((n1 - 3) * (n1 - 2))
    squares = (n1 - 1) * variance + n2 * slope**2 * relation.further.var()
    squares += weight_of_noise * (1 - relation.correlation**2) * variance + n1 * n2 / (n1 + n2) * (slope * shift) ** 2
    return float(relation.short.mean() + n2 / (n1 + n2) * slope * shift), float(squares / (n1 + n2 - 1))


def move3(relation: Relation, own: FloodYears, which: str = RECENT) -> AddedYears:
    """`which` is one of `EXTENSION_YEARS`. A year that the history covers is left to it. Raises `NoExtensionError`."""
    is_free = ~np.isin(relation.further_years, own.years)
    if not is_free.any():
        raise NoExtensionError("the history already covers all the neighbour's further years")
    relation = replace(relation, further_years=relation.further_years[is_free], further=relation.further[is_free])
    count = min(math.floor(relation.years_gained + 0.5), relation.further.size)
    if count < 2:
        raise NoExtensionError("its further years are worth under two of the record's own, too few for MOVE.3")
    intercept, squares = _line(relation, count)
    rows = np.arange(relation.further.size - count, relation.further.size)
    if squares > 0 and which != RECENT:
        rows = _matching_skew(relation, count)
    logs = relation.further[rows]
    if squares <= 0 or not np.ptp(logs):
        raise NoExtensionError(f"no {count} added years can give the improved variance, so MOVE.3 has no solution")
    slope = math.sqrt(squares / (count * logs.var()))
    floods = 10 ** (intercept + slope * (logs - logs.mean()))
    return AddedYears(relation.further_years[rows], floods, 10**logs, intercept, slope)


def _line(relation: Relation, count: int) -> tuple[float, float]:
    """The mean of `count` added log floods, and the sum of their squares about it, that give the improved moments."""
    n1, own_mean = relation.short.size, float(relation.short.mean())
    mean, variance = improved_moments(relation)
    intercept = ((n1 + count) * mean - n1 * own_mean) / count
    squares = (n1 + count - 1) * variance - n1 * relation.short.var() - n1 * (own_mean - mean) ** 2
    return intercept, float(squares - count * (intercept - mean) ** 2)


def _skews(relation: Relation, choices: Ints) -> Floats:
    """Of the extended record, for each row of `choices` among the further years."""
    count = choices.shape[1]
    size = relation.short.size + count
    mean, variance = improved_moments(relation)
    intercept, squares = _line(relation, count)
    added = relation.further[choices]
    added -= added.mean(axis=1, keepdims=True)
    added *= np.sqrt(max(squares, 0) / np.maximum(np.sum(added**2, axis=1, keepdims=True), 1e-300))
    cubes = np.sum((relation.short - mean) ** 3) + np.sum((added + intercept - mean) ** 3, axis=1)
    return size * cubes / ((size - 1) * (size - 2) * variance**1.5)


def _matching_skew(relation: Relation, count: int) -> Ints:
    """The years that bring the skew nearest to that of an extension by all further years, as PeakFQ 8 chooses them."""
    size = relation.further.size
    if math.comb(size, count) < _MOST_CHOICES:
        combinations = itertools.chain.from_iterable(itertools.combinations(range(size), count))
        choices = np.fromiter(combinations, np.int16).reshape(-1, count)
    else:
        # It leaves out the last run of years.
        choices = np.arange(size - count)[:, None] + np.arange(count)
    (wanted,) = _skews(relation, np.arange(size)[None])
    skews = np.concatenate([_skews(relation, part) for part in np.array_split(choices, 1 + choices.size // 2_000_000)])
    return choices[np.argmin(np.abs(skews - wanted))].astype(int)
