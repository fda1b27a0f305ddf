"""The shape of a flood: an observed or given hydrograph, which is scaled to the size that is wanted."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.series.record import HOUR
from floodfreq.structures.continuity import peak_storages
from floodfreq.structures.pool import Pool

DAY_H = 24.0
_MOST_ORDINATES = 100_000


def steps_in(duration_h: float, step_h: float) -> int:
    """The ordinates in a window of this duration. The peak has one."""
    return max(1, round(duration_h / step_h))


def window_sums(flows: Floats, width: int) -> Floats:
    """The sum of each run of `width` ordinates. A shorter hydrograph has one, as if zeros followed it."""
    totals = np.r_[0.0, np.cumsum(flows)]
    width = min(width, flows.size)
    return totals[width:] - totals[:-width]


def largest_mean(flows: Floats, step_h: float, duration_h: float) -> float:
    """The plain mean of the ordinates in the window of this duration that holds most, as for the annual maxima."""
    width = steps_in(duration_h, step_h)
    return float(window_sums(flows, width).max() / width)


@dataclass(frozen=True)
class Shape:
    """Flows at equal steps. At a step of a day or more they are means over the step, and else instants."""

    name: str
    step_h: float
    flows_m3s: Floats

    @classmethod
    def from_ordinates(cls, name: str, hours: Floats, flows_m3s: Floats) -> Self:
        """Uneven times are joined by straight lines, and read at their shortest step."""
        steps = np.diff(hours)
        # Times that were saved with few digits, as 0.083 for five minutes, are meant to be even.
        if np.ptp(steps) <= 0.05 * steps.mean():
            return cls(name, max(round(steps.mean() * HOUR), 1) / HOUR, flows_m3s)
        step_h = max(min(steps.min(), 1.0), steps.sum() / _MOST_ORDINATES)
        return cls(name, step_h, np.interp(np.arange(hours[0], hours[-1] + step_h / 2, step_h), hours, flows_m3s))

    @property
    def is_daily(self) -> bool:
        return self.step_h >= DAY_H

    @property
    def length_h(self) -> float:
        return self.flows_m3s.size * self.step_h

    @property
    def step_ends(self) -> tuple[Floats, Floats]:
        """The flow at the start and at the end of each step. A daily mean holds all day."""
        return (self.flows_m3s, self.flows_m3s) if self.is_daily else (self.flows_m3s[:-1], self.flows_m3s[1:])

    def largest_mean(self, duration_h: float) -> float:
        return largest_mean(self.flows_m3s, self.step_h, duration_h)

    def at_step(self, step_h: float) -> Floats:
        """The flows at another step. Daily means become a smooth curve that keeps each day's volume."""
        from scipy.interpolate import PchipInterpolator

        own = self.step_h * np.arange(self.flows_m3s.size + 1)
        if not self.is_daily and step_h <= self.step_h * (1 + 1e-9):
            return np.interp(np.arange(0, own[-2] + step_h / 2, step_h), own[:-1], self.flows_m3s)
        volume = PchipInterpolator(own, self.step_h * np.r_[0.0, np.cumsum(self.flows_m3s)])
        edges = np.arange(0, own[-1] + step_h * (1 - 1e-6), step_h).clip(max=own[-1])
        return np.maximum(np.diff(volume(edges)) / step_h, 0)

    def peak_storages(self, pool: Pool, starts_m3: Floats, floods_m3s: Floats, duration_h: float) -> Floats:
        """From each start, with the shape scaled so that its largest mean of this duration is each flood."""
        factors = floods_m3s / self.largest_mean(duration_h)
        return peak_storages(pool, starts_m3, factors, self.step_h * HOUR, *self.step_ends)
