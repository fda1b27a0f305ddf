"""From irregular records to an even grid (Barna 2024, section 3.4)."""

import itertools
from dataclasses import dataclass
from typing import Self

import numpy as np

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.compiled import kernel
from floodfreq.series.record import DAY, HOUR, MINUTE, Record

_STEPS = MINUTE * np.array([1, 2, 3, 5, 6, 10, 12, 15, 20, 30, 60])
_STEP_BOUNDS = np.sqrt(_STEPS[1:] * _STEPS[:-1])
# Breakpoint records have no values while the flow is steady; in NVE's that can last over three weeks.
_LONGEST_STEADY_SPELL = 30 * DAY
_EVEN_RUN = 6


@dataclass(frozen=True)
class Stretch:
    """Days `first` to `last`, gridded every `step` seconds, `phase` seconds past the whole step."""

    first: int
    last: int
    step: int
    phase: int


@dataclass(frozen=True)
class Hydrograph:
    """A station's flow at any time: straight lines between instants, and daily means where there are none.

    `joined[i]` says whether a line runs from point i to the next. The daily arrays start at `first_day`.
    `has_daily_mean` marks the days on which the finer record itself has only a daily mean.
    """

    times: Ints
    values: Floats
    joined: Mask
    first_day: int
    daily_means: Floats
    has_daily_mean: Mask

    @classmethod
    def from_records(cls, records: list[Record], max_gap_h: float) -> Self:
        """From the result of `join_records`: at most one sub-daily record, then at most one daily."""
        first_day = int(min(record.times[0] for record in records) // DAY)
        days = int(max(record.times[-1] for record in records) // DAY) - first_day + 1
        daily_means, has_daily_mean = np.full(days, np.nan), np.zeros(days, dtype=bool)
        values: Floats = np.empty(0)
        times, joined = np.empty(0, np.int64), np.empty(0, bool)
        for record in records:
            means = record
            if not record.is_daily:
                times, values = record.times, record.discharge_m3s
                is_mean = _daily_values(times)
                joined = _joined(times, values, is_mean, max_gap_h * HOUR)
                means = record.select(is_mean)
                has_daily_mean[means.times // DAY - first_day] = True
            latest = np.full(days, np.nan)
            np.fmax.at(latest, means.times // DAY - first_day, means.discharge_m3s)
            daily_means = np.where(np.isnan(latest), daily_means, latest)
        return cls(times, values, joined, first_day, daily_means, has_daily_mean)

    @property
    def has_instants(self) -> bool:
        """A daily record has none, and need not wait for the kernels that handle them to be compiled."""
        return self.times.size > 0

    def stretches(self) -> list[Stretch]:
        """Each month is gridded at its usual spacing, an hour at most, and in step with its readings.

        One fine grid for the whole record would round off the peaks of the coarser years.
        """
        end = self.first_day + self.daily_means.size
        if not self.has_instants:
            return [Stretch(self.first_day, end - 1, HOUR, 0)]
        months = np.arange(*np.array([self.first_day, end + 31], "datetime64[D]").astype("datetime64[M]") + 1)
        edges = np.r_[self.first_day, months.astype("datetime64[D]").astype(np.int64)]
        edges = np.r_[edges[edges < end], end]
        grids, tallies = np.zeros((edges.size - 1, 2), np.int64), np.zeros((edges.size - 1, _STEPS.size), np.int64)
        _monthly_grids(self.times, np.searchsorted(self.times, edges * DAY), _STEPS, _STEP_BOUNDS, tallies, grids)
        changes = np.flatnonzero(np.r_[True, np.any(grids[1:] != grids[:-1], axis=1), True])
        return [
            Stretch(int(edges[start]), int(edges[stop]) - 1, *map(int, grids[start]))
            for start, stop in itertools.pairwise(changes)
        ]

    def sample(self, first: int, last: int, step: int, phase: int) -> tuple[Floats, Mask]:
        """The flow on the grid through days `first` to `last`, and which cells hold a daily mean."""
        size = (last - first + 1) * (DAY // step)
        flow, from_daily = np.full(size, np.nan), np.zeros(size, dtype=bool)
        if self.has_instants:
            start = first * DAY + phase
            point = max(0, int(np.searchsorted(self.times, start, side="right")) - 1)
            _interpolate(self.times[point:], self.values[point:], self.joined[point:], start, step, flow)
        _hold_daily_means(self.daily_means, self.has_daily_mean, first - self.first_day, DAY // step, flow, from_daily)
        return flow, from_daily


def _daily_values(times: Ints) -> Mask:
    """Points that are alone in their day, as is a neighbour one day away: daily means, not instants."""
    steps = np.diff(times)
    if not np.any(steps >= DAY - HOUR):
        return np.zeros(times.size, dtype=bool)
    new_day = np.diff(times // DAY) > 0
    alone = np.r_[True, new_day] & np.r_[new_day, True]
    # An hour's slack allows for summer time.
    paired = alone[1:] & alone[:-1] & (np.abs(steps - DAY) <= HOUR)
    return np.r_[paired, False] | np.r_[False, paired]


def _joined(times: Ints, values: Floats, is_mean: Mask, max_gap: float) -> Mask:
    """Short steps are joined. So is low, steady flow between breakpoints, but not a logger's outage."""
    steps = np.diff(times)
    joined = steps <= max_gap
    long_steps = np.flatnonzero(~joined & (steps <= _LONGEST_STEADY_SPELL))
    if long_steps.size and np.isfinite(values).any():
        low = np.maximum(values[long_steps], values[long_steps + 1]) <= np.nanmean(values) * (1 + 1e-9)
        instants = ~is_mean[long_steps] & ~is_mean[long_steps + 1]
        outage = _evenly_logged(steps, long_steps, -1, max_gap) & _evenly_logged(steps, long_steps, 1, max_gap)
        joined[long_steps] = low & instants & ~outage
    return joined


def _evenly_logged(steps: Ints, gaps: Ints, side: int, max_gap: float) -> Mask:
    nearby = steps[np.clip(gaps[:, None] + side * np.arange(1, _EVEN_RUN + 1), 0, steps.size - 1)]
    usual = np.sort(nearby, axis=1)[:, _EVEN_RUN // 2 - 1]
    return (usual <= max_gap) & (np.sum(nearby == usual[:, None], axis=1) >= _EVEN_RUN - 1)


@kernel(allocates=False)
def _monthly_grids(times: Ints, month_starts: Ints, steps: Ints, bounds: Floats, tallies: Ints, grids: Ints) -> None:
    """Fill in each month's step and phase. `tallies` is months × steps, and comes in as zeros."""
    for month in range(month_starts.size - 1):
        start, stop, tally = month_starts[month], month_starts[month + 1], tallies[month]
        for point in range(start + 1, stop):
            choice = steps.size - 1
            while choice > 0 and times[point] - times[point - 1] < bounds[choice - 1]:
                choice -= 1
            tally[choice] += 1
        choice, finer = 0, tally[0]
        while choice < steps.size - 1 and 2 * finer <= max(stop - start - 1, 0):
            choice += 1
            finer += tally[choice]
        step = steps[choice]
        # Boyer and Moore's vote finds the phase that most readings share, if there is one.
        phase = lead = votes = 0
        for point in range(start, stop):
            if lead == 0:
                phase = times[point] % step
            lead += 1 if times[point] % step == phase else -1
        for point in range(start, stop):
            votes += times[point] % step == phase
        grids[month, 0], grids[month, 1] = step, phase if 2 * votes > stop - start else 0


@kernel(allocates=False)
def _interpolate(times: Ints, values: Floats, joined: Mask, start: int, step: int, flow: Floats) -> None:
    point = 0
    for cell in range(flow.size):
        time = start + cell * step
        while point + 1 < times.size and times[point + 1] <= time:
            point += 1
        if time == times[point]:
            flow[cell] = values[point]
        elif time > times[point] and point + 1 < times.size and joined[point]:
            share = (time - times[point]) / (times[point + 1] - times[point])
            flow[cell] = values[point] + share * (values[point + 1] - values[point])


def _hold_daily_means(
    means: Floats, has_daily_mean: Mask, first: int, per_day: int, flow: Floats, from_daily: Mask
) -> None:
    """A daily mean fills the day's empty cells, or all of them where the finer record itself has no more than that."""
    days = np.arange(max(first, 0), min(first + flow.size // per_day, means.size))
    days = days[has_daily_mean[days] | ~np.isnan(means[days])]
    flow, from_daily, rows = flow.reshape(-1, per_day), from_daily.reshape(-1, per_day), days - first
    is_held = has_daily_mean[days, None] | np.isnan(flow[rows])
    flow[rows], from_daily[rows] = np.where(is_held, means[days, None], flow[rows]), is_held
