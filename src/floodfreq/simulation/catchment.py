"""The series of one catchment, and the built-in model of its snow and soil."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.simulation.reservoir import SNOWFALL_BELOW_C

SEASONS = ("DJF", "MAM", "JJA", "SON")
# The temperature of a catchment for which none is given: it never snows.
MILD_C = 10.0
# Of the built-in model: evaporation in mm/°C/day, and the share of the groundwater that drains in a day.
_EVAPORATION = 0.17
_RECESSION = 0.25


def season_of(times: pd.DatetimeIndex) -> np.ndarray:
    return np.array(SEASONS)[times.month % 12 // 3]


@dataclass(frozen=True)
class Catchment:
    """Both tables have an unbroken time index, with NaN where a value is unknown.

    `hourly` has `precipitation` (mm), `temperature` (°C) and `flow` (m³/s). `daily` has those, and `snow` and
    `deficit` (mm) at the end of the day. A day's precipitation starts `day_start_h` hours after its midnight.
    """

    area_km2: float
    daily: pd.DataFrame
    hourly: pd.DataFrame
    day_start_h: int = 0
    has_temperature: bool = True

    @property
    def m3s_per_mm_h(self) -> float:
        return self.area_km2 / 3.6

    def storm_starts(self, last_days: pd.DatetimeIndex, days: int) -> pd.DatetimeIndex:
        return last_days + pd.Timedelta(hours=self.day_start_h - 24 * (days - 1))

    def windows(self, column: str, starts: pd.DatetimeIndex, hours: int) -> Floats:
        """Starts × hours of an hourly series."""
        times = starts.to_numpy()[:, None] + np.arange(hours) * np.timedelta64(1, "h")
        return self.hourly[column].reindex(times.ravel()).to_numpy().reshape(times.shape).copy()

    def states_at(self, times: pd.DatetimeIndex) -> pd.DataFrame:
        """Flow in mm/h, deficit and snow. Daily values come from the last day that had ended by then."""
        ended = (times - pd.Timedelta(hours=self.day_start_h + 24)).floor("D")
        states = self.daily[["deficit", "snow"]].reindex(ended).set_axis(times).clip(lower=0)
        daily_flow = self.daily["flow"].reindex((times - pd.Timedelta(hours=24)).floor("D")).set_axis(times)
        flow = self.hourly["flow"].reindex(times).to_numpy()
        return states.assign(flow=np.where(np.isnan(flow), daily_flow, flow) / self.m3s_per_mm_h)

    def with_modelled_states(self, degree_day: float, capacity_mm: float) -> tuple[Self, list[str]]:
        """Whichever of snow, deficit and flow is wholly unknown, from the built-in model; and the names of those."""
        unknown = [name for name in ("snow", "deficit", "flow") if self.daily[name].isna().all()]
        if not unknown:
            return self, []
        modelled = _snow_and_soil(self.daily["precipitation"], self.daily["temperature"], degree_day, capacity_mm)
        modelled["flow"] *= self.m3s_per_mm_h / 24
        return replace(self, daily=self.daily.assign(**modelled[unknown])), unknown


def _snow_and_soil(
    precipitation: pd.Series, temperature: pd.Series, degree_day: float, capacity: float
) -> pd.DataFrame:
    """A degree-day snow pack, a soil bucket that dries with warmth, and a linear store for what overflows it."""
    rows, snow, deficit, store, known_days = [], 0.0, 0.0, 0.0, 0
    for fallen, warmth in zip(precipitation.tolist(), temperature.tolist(), strict=True):
        if is_known := not np.isnan(fallen + warmth):
            frozen = fallen if warmth < SNOWFALL_BELOW_C else 0.0
            melt = min(snow + frozen, degree_day * max(warmth, 0.0))
            snow += frozen - melt
            deficit += min(_EVAPORATION * max(warmth, 0.0) / capacity, 1) * (capacity - deficit) * (snow == 0)
            deficit -= fallen - frozen + melt
            store = (1 - _RECESSION) * store + max(-deficit, 0.0)
            deficit = max(deficit, 0.0)
        known_days += is_known
        # The first months only spin the model up.
        rows.append((snow, deficit, _RECESSION * store) if is_known and known_days > 240 else (np.nan,) * 3)
    return pd.DataFrame(rows, precipitation.index, ["snow", "deficit", "flow"])
