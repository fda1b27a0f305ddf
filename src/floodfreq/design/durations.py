"""A station's durations share their evidence, and keep the ratios that its years show.

Each duration's curve Q(e) is carried to the duration d by the ratio R(d, e) of their floods, and the recommended
curve is the weighted mean of what all say:

    Q(d) = Σ weight(e) · Q(e) · R(d, e).

Each year is shared equally among the durations that have it, and a duration weighs by the square of its sum of shares.
So a short hourly record takes its curve almost wholly from a long daily one, and its own years give the ratio. The
ratio's error widens the interval.
"""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtri

from floodfreq.arrays import Floats
from floodfreq.curves.table import FLOOD_COLUMNS
from floodfreq.curves.widening import widened
from floodfreq.distributions.gumbel_scale import gumbel_variate
from floodfreq.frames import by_station
from floodfreq.samples.duration_ratio import DurationRatio

# The columns that say how a curve's draws are tied to the others: the duration whose draws it takes, and the share
# of its interval that is the ratio's error, which is negative at a longer duration than that one.
LEAD = "lead_duration_h"
RATIO_SHARE = "ratio_share"
# A year of history tells only whether it had a large flood, and counts as this share of a gauged one.
_HISTORIC_YEAR = 0.25


@dataclass(frozen=True)
class LinkedDurations:
    """Durations in rising order, with the `ratios` of each to the next. The `weights` sum to 1."""

    durations: Floats
    weights: Floats
    ratios: tuple[DurationRatio, ...]

    def shared(self, floods: Floats, periods: Floats, interval: float) -> tuple[Floats, Floats]:
        """From durations × periods × (estimate, lower, upper), the same after sharing, and each `RATIO_SHARE`."""
        variates = gumbel_variate(1 / periods)
        # A longer duration holds at least the volume of a shorter one. On rivers of brief floods, that binds.
        with np.errstate(divide="ignore"):
            widest = np.diff(np.log(self.durations))
        steps = np.minimum([ratio.log_ratio(variates) for ratio in self.ratios], widest[:, None])
        below_shortest = np.cumsum([0 * variates, *steps], axis=0)
        factors = np.exp(-below_shortest)[..., None]
        levels = np.moveaxis(factors * np.tensordot(self.weights, floods / factors, 1), -1, 0)
        # The same years lie behind each step, so their errors add up.
        summed = np.cumsum([0 * variates, *(ratio.log_error(variates) for ratio in self.ratios)], axis=0)
        margins = ndtri((1 + interval) / 2) * (self.weights @ summed - summed)
        wider, shares = widened(levels, margins)
        return np.moveaxis(wider, 0, -1), shares


def linked_durations(
    floods: Floats,
    durations: Floats,
    historic_years: Mapping[float, float],
    gained_years: Mapping[float, float] | None = None,
) -> Iterator[LinkedDurations]:
    """From measured maxima as years × durations, each run of durations in which neighbours share enough years."""
    ratios = [DurationRatio.fit(shorter, longer) for shorter, longer in itertools.pairwise(floods.T)]
    breaks = [step + 1 for step, ratio in enumerate(ratios) if ratio is None]
    for run in np.split(np.arange(durations.size), breaks):
        if run.size > 1:
            is_known = ~np.isnan(floods[:, run])
            years = np.sum(is_known / np.maximum(is_known.sum(axis=1, keepdims=True), 1), axis=0)
            years += [_HISTORIC_YEAR * historic_years.get(duration, 0) for duration in durations[run]]
            years += [(gained_years or {}).get(duration, 0) / run.size for duration in durations[run]]
            steps = tuple(ratio for ratio in ratios[run[0] : run[-1]] if ratio is not None)
            yield LinkedDurations(durations[run], years**2 / np.sum(years**2), steps)


def with_shared_durations(
    table: pd.DataFrame,
    maxima: pd.DataFrame,
    history: pd.DataFrame,
    interval: float,
    gained_years: Mapping[str, Mapping[float, float]] | None = None,
) -> pd.DataFrame:
    """`table` has each station's curves at the same periods, in the order of duration and return period.

    `gained_years` has, by station and duration, what a neighbour's record is worth.
    """
    floods = table[FLOOD_COLUMNS].to_numpy(dtype=float, copy=True)
    durations = table["duration_h"].to_numpy(dtype=float)
    leads = durations.copy()
    shares = np.zeros(len(table))
    all_periods = table["return_period"].to_numpy(dtype=float)
    wide = maxima.pivot(index=["station", "year"], columns="duration_h", values="discharge_m3s")
    wide = wide.reindex(columns=np.union1d(wide.columns.astype(float), durations))
    by_year = wide.to_numpy(dtype=float)
    years_of = wide.groupby("station").indices
    histories = by_station(history)
    for station, rows in table.groupby("station").indices.items():
        own_durations = np.unique(durations[rows])
        if own_durations.size < 2 or station not in years_of:
            continue
        measured = by_year[np.ix_(years_of[station], np.searchsorted(wide.columns, own_durations))]
        historic_years = _historic_years(histories[station], wide.loc[station]) if station in histories else {}
        periods = np.unique(all_periods[rows])
        for linked in linked_durations(measured, own_durations, historic_years, (gained_years or {}).get(station)):
            of_run = rows[np.isin(durations[rows], linked.durations)]
            curves, ratio_shares = linked.shared(floods[of_run].reshape(-1, periods.size, 3), periods, interval)
            floods[of_run] = curves.reshape(-1, 3)
            shares[of_run] = ratio_shares.ravel()
            leads[of_run] = linked.durations[np.argmax(linked.weights.round(9))]
    return table.assign(**dict(zip(FLOOD_COLUMNS, floods.T, strict=True)), **{LEAD: leads, RATIO_SHARE: shares})


def _historic_years(history: pd.DataFrame, by_year: pd.DataFrame) -> dict[float, float]:
    """By duration, the years between the history's first and the gauge's, and those that it states after that."""
    by_year = by_year.dropna(axis=1, how="all")
    counts = {}
    for duration, rows in history.groupby(history["duration_h"].astype(float).fillna(by_year.columns.min())):
        if duration in by_year:
            gauged = by_year[duration].dropna().index
            span = np.arange(rows["first_year"].min(), max(rows["last_year"].max(), gauged.min()) + 1)
            counts[duration] = float(np.setdiff1d(span, gauged).size)
    return counts
