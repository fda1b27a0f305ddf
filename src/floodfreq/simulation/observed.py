"""The observed events on which the reservoir is calibrated and judged."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.simulation.catchment import Catchment
from floodfreq.simulation.events import flood_peaks
from floodfreq.simulation.reservoir import Events, Reservoir, hydrographs

_MOST_EVENTS = 150
FEWEST_EVENTS = 5
_SERIES = ("precipitation", "temperature", "flow")


@dataclass(frozen=True)
class ObservedFloods:
    """The events with complete hourly data, largest first, in mm/h.

    Like a simulated event, a flood starts a critical duration before its peak. It ends a day after. Floods alone would
    hide the storms that gave none, and so make every storm look more dangerous than it is.
    """

    peaks: pd.DatetimeIndex
    rain: Floats
    warmth: Floats
    flows: Floats
    events: Events

    @classmethod
    def extract(cls, catchment: Catchment, days: int, storm_starts: pd.DatetimeIndex | None = None) -> Self:
        """`storm_starts` has the deepest storm first."""
        times = flood_peaks(catchment.hourly["flow"], 24).sort_values(ascending=False, kind="stable").index
        hours = 24 * (days + 1)
        starts = _complete(catchment, times - pd.Timedelta(days=days), hours)
        if storm_starts is not None and len(starts) >= FEWEST_EVENTS:
            storms = _complete(catchment, storm_starts, hours)
            gaps = np.abs(storms.to_numpy()[:, None] - starts.to_numpy()).min(axis=1)
            starts = starts.append(storms[gaps > np.timedelta64(hours, "h")])
            starts = starts[np.argsort(-catchment.windows("flow", starts, hours).max(axis=1), kind="stable")]
        rain, warmth, flows = (catchment.windows(name, starts, hours) for name in _SERIES)
        states = catchment.states_at(starts)[["flow", "deficit", "snow"]].to_numpy()
        events = Events(np.arange(len(starts)), np.ones(len(starts)), *np.ascontiguousarray(states.T))
        peaks = starts + pd.to_timedelta(flows.argmax(axis=1), unit="h")
        return cls(peaks, rain, warmth, flows / catchment.m3s_per_mm_h, events)

    @property
    def can_calibrate(self) -> bool:
        return len(self.peaks) >= FEWEST_EVENTS

    def simulate(self, reservoir: Reservoir) -> Floats:
        return hydrographs(reservoir, self.rain, self.warmth, self.events, self.flows.shape[1])[0]


def _complete(catchment: Catchment, starts: pd.DatetimeIndex, hours: int) -> pd.DatetimeIndex:
    parts = [*(catchment.windows(name, starts, hours) for name in _SERIES), catchment.states_at(starts).to_numpy()]
    return starts[np.isfinite(np.hstack(parts)).all(axis=1)][:_MOST_EVENTS]


def peakedness(flows: Floats) -> float:
    """Of events × hours: the sum of their highest hours over that of their highest 24 h means."""
    volumes = np.cumsum(flows, axis=1)
    return float(24 * flows.max(axis=1).sum() / max((volumes[:, 24:] - volumes[:, :-24]).max(axis=1).sum(), 1e-300))
