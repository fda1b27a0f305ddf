"""A reservoir as a level pool: its storage and outflow at each level."""

import functools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from floodfreq.arrays import Floats
from floodfreq.series.record import HOUR


class LevelUnit(NamedTuple):
    name: str
    metres: float

    def text(self, level_m: float | np.floating) -> str:
        return f"{level_m / self.metres:,.2f} {self.name}"


METRES = LevelUnit("m", 1.0)
FEET = LevelUnit("ft", 0.3048)


class Reaches(NamedTuple):
    """The straight pieces of outflow against storage: where each begins, and its slope in 1/s. The last has no end."""

    storages_m3: Floats
    outflows_m3s: Floats
    slopes: Floats


@dataclass(frozen=True)
class Pool:
    """Level and storage rise from row to row, and outflow never falls. All are straight between the rows.

    Above the last row nothing is known, and a level or an outflow there is NaN. `level_unit` is the one in which the
    user gave the levels, and reads them.
    """

    levels_m: Floats
    storages_m3: Floats
    outflows_m3s: Floats
    level_unit: LevelUnit = METRES

    @property
    def top_m3(self) -> float:
        return float(self.storages_m3[-1])

    @property
    def span_text(self) -> str:
        return f"{self.level_unit.text(self.levels_m[0])} to {self.level_unit.text(self.levels_m[-1])}"

    def level_text(self, storage_m3: float) -> str:
        return self.level_unit.text(float(self.level_at(storage_m3)))

    def storage_at(self, levels_m: ArrayLike) -> Floats:
        return np.interp(np.asarray(levels_m), self.levels_m, self.storages_m3, right=np.nan)

    def level_at(self, storages_m3: ArrayLike) -> Floats:
        return np.interp(np.asarray(storages_m3), self.storages_m3, self.levels_m, right=np.nan)

    def outflow_at(self, storages_m3: ArrayLike) -> Floats:
        return np.interp(np.asarray(storages_m3), self.storages_m3, self.outflows_m3s, right=np.nan)

    def steady_storage(self, inflow_m3s: float) -> float:
        """The largest storage of the table at which the outflow does not exceed this inflow, or else the least."""
        row = int(np.searchsorted(self.outflows_m3s, inflow_m3s, side="right"))
        around = slice(max(row - 1, 0), row + 1)
        return float(np.interp(inflow_m3s, self.outflows_m3s[around], self.storages_m3[around]))

    def response_hours(self, storages_m3: Floats) -> Floats:
        """The time constant dS/dO, in which the outflow follows a change of inflow. Infinite where it does not."""
        reach = np.searchsorted(self.reaches.storages_m3, storages_m3).clip(min=1) - 1
        with np.errstate(divide="ignore"):
            return 1 / (HOUR * self.reaches.slopes[reach])

    @functools.cached_property
    def reaches(self) -> Reaches:
        slopes = np.diff(self.outflows_m3s) / np.diff(self.storages_m3)
        # Rows at which the slope stays the same would only slow the routing.
        starts = np.flatnonzero(np.r_[True, slopes[1:] != slopes[:-1]])
        return Reaches(self.storages_m3[starts], self.outflows_m3s[starts], slopes[starts])


def storages_from_areas(levels_m: Floats, areas_m2: Floats) -> Floats:
    """Above the first level, by the conic formula: a layer of depth h holds h·(A₁ + A₂ + √(A₁·A₂))/3."""
    lower, upper = areas_m2[:-1], areas_m2[1:]
    return np.r_[0.0, np.cumsum(np.diff(levels_m) * (lower + upper + np.sqrt(lower * upper)) / 3)]
