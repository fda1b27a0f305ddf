"""Whether a record's floods come from two seasons with different tails.

If the seasons differ only in how often they flood, a large flood's month says nothing of its size. So the log excesses
of the larger annual maxima are split by season in every possible way, and the best split's likelihood ratio, for
exponential excesses, is compared with what shuffled months give.
"""

import functools
from collections.abc import Iterator

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints
from floodfreq.findings import Finding
from floodfreq.samples.choices import RecordChoices, Season
from floodfreq.series.maxima import has_dates, months_in
from floodfreq.series.screen_maxima import tested_duration

_FEWEST_YEARS = 30
_FEWEST_IN_SEASON = 4
# The share of the maxima that lies below the threshold.
_SMALL_SHARE = 0.25
_SHUFFLES = 499
_SIGNIFICANCE = 0.02
# No shuffle is needed to dismiss a ratio that one fixed split would often reach.
_LEAST_DEVIANCE = 4.0
# The shortest come first, and so win a tie.
_SEASONS = [Season(first, (first + length - 2) % 12 + 1) for length in range(1, 12) for first in range(1, 13)]


@functools.cache
def _months_of_seasons() -> Floats:
    return np.array([season.holds(np.arange(1, 13)) for season in _SEASONS], dtype=float)


def screen_seasons(maxima: pd.DataFrame, choices: RecordChoices) -> Iterator[Finding]:
    """A station that is fitted by season says so instead."""
    is_dated = has_dates(maxima)
    if not is_dated and not any(choice.season for choice in choices.all):
        return
    all_months = months_in(maxima)
    durations, floods = (maxima[name].to_numpy() for name in ("duration_h", "discharge_m3s"))
    for station, rows in maxima.groupby("station").indices.items():
        choice = choices.at(station)
        if choice.season:
            yield Finding("season", station, season=choice.season.name)
        elif not choice.populations:
            rows = rows[
                (durations[rows] == tested_duration(durations[rows])) & (all_months[rows] > 0) & (floods[rows] > 0)
            ]
            if rows.size >= _FEWEST_YEARS and (finding := two_seasons(floods[rows], all_months[rows])):
                yield finding.at(station)


def two_seasons(floods: Floats, months: Ints) -> Finding | None:
    """From positive annual maxima, and the month of each."""
    threshold = np.quantile(floods, _SMALL_SHARE)
    is_large = floods > threshold * (1 + 1e-9)
    excesses = np.log(floods[is_large] / threshold)
    members = _months_of_seasons()[:, months[is_large] - 1]
    counts = members.sum(axis=1)
    (possible,) = np.nonzero(np.minimum(counts, excesses.size - counts) >= _FEWEST_IN_SEASON)
    if not possible.size:
        return None
    deviances = _deviances(excesses[None], members[possible])[0]
    best = int(np.argmax(deviances.round(9)))
    if deviances[best] < _LEAST_DEVIANCE:
        return None
    shuffled = np.random.default_rng(0).permuted(np.tile(excesses, (_SHUFFLES, 1)), axis=1)
    p_value = (1 + np.sum(_deviances(shuffled, members[possible]).max(axis=1) >= deviances[best])) / (_SHUFFLES + 1)
    if p_value > _SIGNIFICANCE:
        return None
    steady = _SEASONS[possible[best]]
    heavy = Season(steady.last % 12 + 1, (steady.first - 2) % 12 + 1)
    return Finding(
        "two_seasons",
        steady=steady.name,
        heavy=heavy.name,
        seasons=f"steady={steady.name},heavy={heavy.name}",
        count=np.sum(heavy.holds(months)),
        years=floods.size,
        p_value=p_value,
    )


def _deviances(excesses: Floats, members: Floats) -> Floats:
    """Samples × seasons: twice the log likelihood ratio where the season has the smaller excesses, and else 0."""
    size, total = excesses.shape[1], excesses[0].sum()
    counts, sums = members.sum(axis=1), excesses @ members.T
    inside, outside = sums / counts, (total - sums) / (size - counts)
    deviances = 2 * (size * np.log(total / size) - counts * np.log(inside) - (size - counts) * np.log(outside))
    return np.where(inside < outside, deviances, 0.0)
