"""A record of inflow on an even grid, and its years' floods."""

import functools
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.samples.years import month_of
from floodfreq.series.grid import Hydrograph
from floodfreq.series.record import DAY, HOUR, Record
from floodfreq.series.rules import MaximaRules
from floodfreq.structures.shapes import DAY_H, Shape

_LEAST_MARGIN_H = 48.0
# A flood with a larger share of daily means among finer values would show their steps, and counts as daily.
_MOST_DAILY = 0.02


class YearsFlood(NamedTuple):
    """A year's largest flood of some duration. `onset` and `end` are places on the grid."""

    year: int
    discharge_m3s: float
    onset: int
    end: int


@dataclass(frozen=True)
class Inflow:
    """Flows from the start of `first_day`, with NaN in the gaps. `from_daily` marks those that hold a daily mean.

    `maxima` has the annual maxima that are in use, with their `time`, and `rules` are those that found them.
    """

    first_day: int
    step_h: float
    flows_m3s: Floats
    from_daily: Mask
    maxima: pd.DataFrame
    rules: MaximaRules

    @classmethod
    def from_records(cls, records: list[Record], maxima: pd.DataFrame, rules: MaximaRules) -> Self:
        """A daily record keeps its days. Any other is read each hour, or each quarter if a duration is shorter."""
        hydrograph = Hydrograph.from_records(records, rules.max_gap_h)
        first, means = hydrograph.first_day, hydrograph.daily_means
        if not hydrograph.has_instants:
            return cls(first, DAY_H, means, np.full(means.size, True), maxima, rules)
        step_s = HOUR // 4 if (maxima["duration_h"] < 1).any() else HOUR
        flows, from_daily = hydrograph.sample(first, first + means.size - 1, step_s, 0)
        return cls(first, step_s / HOUR, flows, from_daily, maxima, rules)

    def times(self, factor: float) -> Self:
        return replace(self, flows_m3s=factor * self.flows_m3s)

    @property
    def per_day(self) -> int:
        return round(DAY_H / self.step_h)

    def days_at(self, places: Ints) -> Ints:
        return self.first_day + places // self.per_day

    @functools.cached_property
    def unbroken(self) -> Shape:
        """The whole record, with the mean flow of the calendar month in its gaps."""
        flows = pd.Series(self.flows_m3s).clip(lower=0)
        usual = flows.groupby(month_of(self.days_at(np.arange(flows.size)))).transform("mean")
        return Shape("record", self.step_h, flows.fillna(usual).fillna(flows.min()).to_numpy())

    @functools.cached_property
    def _dated_maxima(self) -> pd.DataFrame:
        dated = self.maxima[self.maxima["time"].str.len() >= len("1999-12-31")]
        return dated.assign(time=pd.to_datetime(dated["time"], format="ISO8601"))

    def floods(self, duration_h: float, span_h: float, margin_h: float) -> list[YearsFlood]:
        """Each year's flood of this duration, the largest first, with a window of `span_h` about its centre.

        Its onset is the least flow within `margin_h` before the window, and it ends that long after the window. The
        record's nearest duration stands in for one that it lacks.
        """
        dated = self._dated_maxima
        distances = (dated["duration_h"] - duration_h).abs()
        dated = dated[distances == distances.min()].sort_values("discharge_m3s", ascending=False, kind="stable")
        seconds = dated["time"].to_numpy("datetime64[s]").astype(np.int64) - self.first_day * DAY
        half = round(span_h / 2 / self.step_h)
        margin = round(max(margin_h, _LEAST_MARGIN_H) / self.step_h)
        floods = []
        for row, centre in zip(dated.itertuples(), seconds // round(self.step_h * HOUR), strict=True):
            if 0 <= centre < self.flows_m3s.size and row.discharge_m3s > 0:
                earliest = max(centre - half - margin, 0)
                before = self.unbroken.flows_m3s[earliest : max(centre - half, 1)]
                # Of equal flows, as in a dry bed, the last is the onset.
                onset = earliest + before.size - 1 - int(np.argmin(before[::-1]))
                floods.append(YearsFlood(row.year, row.discharge_m3s, onset, centre + half + margin + 1))
        return floods

    def shape_of(self, flood: YearsFlood) -> Shape | None:
        """Named after the day of its peak. None if the record has a gap of over a day in it, or at its end."""
        first_day, last_day = flood.onset // self.per_day, (flood.end - 1) // self.per_day
        days = slice(first_day * self.per_day, (last_day + 1) * self.per_day)
        flows = pd.Series(self.flows_m3s[days]).clip(lower=0)
        if flows.isna().sum() > self.per_day or flows.size < days.stop - days.start or not flows.max() > 0:
            return None
        values = flows.interpolate(limit_direction="both").to_numpy()
        peak = days.start + int(np.argmax(values))
        name = str(np.datetime64(int(self.first_day + peak // self.per_day), "D"))
        if self.from_daily[peak] or self.from_daily[days].mean() > _MOST_DAILY:
            return Shape(name, DAY_H, values.reshape(-1, self.per_day).mean(axis=1))
        return Shape(name, self.step_h, values[flood.onset - days.start : flood.end - days.start])

    def shapes(self, floods: list[YearsFlood], count: int, needs_subdaily: bool = False) -> list[Shape]:
        """Those of the first floods that are whole. A flood at the turn of the year counts once."""
        shapes: dict[str, Shape] = {}
        for flood in floods:
            if len(shapes) == count:
                break
            shape = self.shape_of(flood)
            if shape is not None and not (needs_subdaily and shape.is_daily):
                shapes.setdefault(shape.name, shape)
        return list(shapes.values())
