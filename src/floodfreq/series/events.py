"""One flood of each year's season: its start, peak, end, duration and volume (Johansen 2004, 3.1 and A.1).

The flood ends where the flow, or from the first later rise the master recession curve, falls to the base flow.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.series.record import DAY

# A flood has passed once the flow is under that which is exceeded for this share of the time.
_PASSED = 0.2
_LEAD_DAYS = 120
_START_FACTOR = 1.5
_RISE = 1.1
_SHORTEST_RECESSION = 5
_CREST = 0.8
_CREST_DAYS = 30
EVENT_COLUMNS = "year start peak_date recession_start end peak_m3s volume_m3 duration_days overridden".split()
# The whole volume from start to end, and the part of it above the base flow. `volume_m3` is one of the two.
VOLUME_COLUMNS = {"total": "total_volume_m3", "above_base": "volume_above_base_m3"}
_ONE_DAY = pd.Timedelta(days=1)


class Override(NamedTuple):
    start: pd.Timestamp | None = None
    recession_start: pd.Timestamp | None = None
    exclude: bool = False


class NoEvent(ValueError):
    """Why a year has no event."""


def recession_constant(flow: pd.Series, base: float) -> float:
    """k in q = q₀·exp(−t/k), in days: the median over unbroken falls above the base flow. NaN if there is none."""
    logs = np.log(flow.where(flow > base).to_numpy())
    edges = np.flatnonzero(np.diff(np.r_[False, np.diff(logs) < 0, False])).reshape(-1, 2)
    slopes = [np.polyfit(np.arange(b - a + 1), logs[a : b + 1], 1)[0] for a, b in edges if b - a >= _SHORTEST_RECESSION]
    return float(-1 / np.median(slopes)) if slopes else math.nan


@dataclass(frozen=True)
class SeasonalFloods:
    """`flow` is an unbroken daily series in m³/s. Both the peak and the recession start lie in `months`."""

    flow: pd.Series
    months: tuple[int, int]
    base: float
    recession_days: float

    @classmethod
    def of(cls, flow: pd.Series, months: tuple[int, int], base_exceedance: float = 0.7) -> "SeasonalFloods":
        # A recession never reaches zero, so a river that dries up needs some other end.
        base = max(float(flow.quantile(1 - base_exceedance)), 0.01 * float(flow.mean()))
        return cls(flow, months, base, recession_constant(flow, base))

    def season(self, year: int) -> tuple[pd.Timestamp, pd.Timestamp]:
        """Its first and last day. It is named after the year in which it ends."""
        first, last = self.months
        return pd.Timestamp(year - (last < first), first, 1), pd.Timestamp(year, last, 1) + pd.offsets.MonthEnd(0)

    def events(self, overrides: Mapping[int, Override]) -> tuple[pd.DataFrame, dict[int, str]]:
        """The events, and the reason for each year without one."""
        rows, reasons = [], {}
        for year in range(self.flow.index[0].year, self.flow.index[-1].year + 2):
            if len(self.flow[slice(*self.season(year))]):
                try:
                    rows.append(self._event(year, overrides.get(year, Override())))
                except NoEvent as reason:
                    reasons[year] = str(reason)
        return pd.DataFrame(rows, columns=EVENT_COLUMNS), reasons

    def with_volumes(self, events: pd.DataFrame, modelled: str) -> pd.DataFrame:
        """With both `VOLUME_COLUMNS`, and the `modelled` one as `volume_m3`.

        The flow that the river would have had anyway is that of the flood's first day, and at most `base`.
        """
        above = []
        for event in events.itertuples():
            flows = self._days(event.start, event.recession_start)
            steady = min(flows.iloc[0], self.base)
            lacking = np.trapezoid(np.maximum(steady - flows, 0))
            above.append(event.volume_m3 - DAY * (steady * event.duration_days - lacking))
        events = events.assign(total_volume_m3=events["volume_m3"], volume_above_base_m3=np.array(above, dtype=float))
        return events.assign(volume_m3=events[VOLUME_COLUMNS[modelled]])

    def _event(self, year: int, override: Override) -> tuple:
        if override.exclude:
            raise NoEvent("the overrides exclude it")
        first, last = self.season(year)
        searched = self._days(override.start or first, override.recession_start or last)
        if searched.isna().mean() > 0.1:
            raise NoEvent(f"data are missing on {searched.isna().sum()} days of the season, which may hide its flood")
        peak = self._highest_crest(searched[first:last])
        if self.flow[peak] <= _START_FACTOR * self.base:
            raise NoEvent("the flow hardly rose above the base flow")
        start = override.start or self._start(peak)
        turn = override.recession_start or self._turn(peak, last)
        flows = self._days(start, turn)
        if flows.isna().any():
            raise NoEvent(f"data are missing within the flood, first on {flows.index[flows.isna()][0]:%Y-%m-%d}")
        tail = self.recession_days * math.log(max(flows.iloc[-1] / self.base, 1))
        volume = DAY * (np.trapezoid(flows) + self.recession_days * max(flows.iloc[-1] - self.base, 0))
        end = (turn + tail * _ONE_DAY).round("D")
        return year, start, peak, turn, end, self.flow[peak], volume, len(flows) - 1 + tail, override != Override()

    def _days(self, first: pd.Timestamp, last: pd.Timestamp) -> pd.Series:
        return self.flow.reindex(pd.date_range(first, last))

    def _highest_crest(self, days: pd.Series) -> pd.Timestamp:
        """A high flow at either end of the days may be only the flank of a flood that crests outside them."""
        before, after = (self.flow.reindex(days.index + step * _ONE_DAY).to_numpy() for step in (-1, 1))
        crests = days[days.notna() & ~(days <= before) & ~(days < after)]
        if crests.empty:
            raise NoEvent("no flood crests in the season")
        return crests.idxmax()

    def _start(self, peak: pd.Timestamp) -> pd.Timestamp:
        """The last day before the peak on which the flow was still near its lowest of the months before."""
        before = self._days(peak - _LEAD_DAYS * _ONE_DAY, peak - _ONE_DAY)
        # A higher flow belongs to an earlier flood, such as the snowmelt before a summer.
        if (higher := before.index[before > self.flow[peak]]).size:
            before = before[higher[-1] :]
        low = before.index[(before <= max(self.base, _START_FACTOR * before.min())) & (before < self.flow[peak])]
        return low[-1] if len(low) else before.index[-1]

    def _turn(self, peak: pd.Timestamp, latest: pd.Timestamp) -> pd.Timestamp:
        """The day on which the base flow is reached, or the trough before the first rise once the flood has passed."""
        after = self._days(peak, latest)
        # A higher flow is the rise of a flood that crests after the season.
        if (higher := after.index[after > after.iloc[0]]).size:
            latest = after[: higher[0]].idxmin()
            after = after[:latest]
        # A flood with a second crest has not passed between the two.
        soon = after[: peak + _CREST_DAYS * _ONE_DAY]
        after = after[soon.index[soon >= _CREST * soon.iloc[0]][-1] :]
        lowest = after.cummin()
        ends = (after <= self.base) | ((lowest < self.flow.quantile(1 - _PASSED)) & (after > _RISE * lowest))
        return after[: ends.idxmax()].idxmin() if ends.any() else latest

    def hydrographs(self, events: pd.DataFrame, years: list[int]) -> pd.DataFrame:
        """Each year's flow around its season by `day` of the season, with the `event_m3s` that was counted."""
        parts, by_year = [], events.set_index("year")
        for year in years:
            first, last = self.season(year)
            flows = self._days(first - 45 * _ONE_DAY, last + 45 * _ONE_DAY)
            counted: Floats = np.full(len(flows), np.nan)
            if year in by_year.index:
                event = by_year.loc[year]
                since = ((flows.index - event["recession_start"]) / _ONE_DAY).to_numpy()
                master = self.flow[event["recession_start"]] * np.exp(-np.maximum(since, 0) / self.recession_days)
                inside = (flows.index >= event["start"]) & (flows.index <= event["end"])
                counted = np.where(inside, np.where(since > 0, master, flows), np.nan)
            columns = {"year": year, "date": flows.index.strftime("%Y-%m-%d"), "day": (flows.index - first).days}
            parts.append(pd.DataFrame(columns | {"discharge_m3s": flows.to_numpy(), "event_m3s": counted}))
        return pd.concat(parts, ignore_index=True)
