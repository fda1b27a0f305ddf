"""Level-pool routing of one hydrograph."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.integrate import cumulative_trapezoid

from floodfreq.arrays import Floats, first_true
from floodfreq.errors import InputError
from floodfreq.option_names import option
from floodfreq.series.record import HOUR
from floodfreq.structures.continuity import storages_in_time
from floodfreq.structures.pool import Pool

MOST_ROWS = 1_000_000
# From this many rows, steps are cut no further.
_ENOUGH_ROWS = 100_000
# Into so many parts each of a hydrograph's steps may be cut. An hour then falls into whole minutes or seconds.
_PARTS = (1, 2, 4, 6, 12, 30, 60, 120, 360, 720, 3600)
# The share of the peak and of the volume that straight lines between the rows may miss.
_TOLERANCE = 2e-4
_HALVINGS_AT_JUMPS = 8


@dataclass(frozen=True)
class Routed:
    """A flood's way through a pool. Above the table the storage means only that the flood has left it."""

    pool: Pool
    hours: Floats
    inflows_m3s: Floats
    storages_m3: Floats

    @property
    def is_empty(self) -> np.ndarray:
        """Where the pool is down to a first row whose outflow the inflow cannot supply."""
        return (self.storages_m3 <= self.pool.storages_m3[0]) & (self.inflows_m3s < self.pool.outflows_m3s[0])

    @property
    def outflows_m3s(self) -> Floats:
        return np.where(self.is_empty, self.inflows_m3s, self.pool.outflow_at(self.storages_m3))

    @property
    def hour_off_table(self) -> float | None:
        row = first_true(self.storages_m3 > self.pool.top_m3)
        return None if row is None else float(self.hours[row])

    def table(self) -> pd.DataFrame:
        """With the columns of `routed`. Once the flood has left the table, only its inflow is known."""
        columns = {"hour": self.hours, "inflow_m3s": self.inflows_m3s, "outflow_m3s": self.outflows_m3s}
        table = pd.DataFrame(
            columns | {"level_m": self.pool.level_at(self.storages_m3), "storage_m3": self.storages_m3}
        )
        table.loc[np.maximum.accumulate(self.storages_m3) > self.pool.top_m3, "outflow_m3s":] = np.nan
        return table


def route_at_ordinates(pool: Pool, hours: Floats, inflows_m3s: Floats, start_m3: float) -> tuple[Routed, float]:
    """The exact state at each ordinate, with the inflow straight between them, and the largest storage at any time."""
    storages, peaks = storages_in_time(pool, start_m3, HOUR * np.diff(hours), inflows_m3s[:-1], inflows_m3s[1:])
    # The pool may leave the table and come back between two rows.
    storages[1:] = np.where(peaks > pool.top_m3, peaks, storages[1:])
    return Routed(pool, hours, inflows_m3s, storages), float(peaks.max())


def route_exactly(pool: Pool, hours: Floats, inflows_m3s: Floats, start_m3: float) -> Routed:
    """As `route_at_ordinates`, with each step cut into as many equal parts as it takes to show the peak and volume."""
    for parts in _PARTS:
        places = np.arange((hours.size - 1) * parts + 1) / parts
        times, inflows = (np.interp(places, np.arange(hours.size), values) for values in (hours, inflows_m3s))
        routed, peak_m3 = route_at_ordinates(pool, times, inflows, start_m3)
        if peak_m3 > pool.top_m3 or _shows_the_flood(routed, peak_m3):
            return routed
        if places.size > _ENOUGH_ROWS:
            break
    return _with_rows_at_jumps(routed)


def _with_rows_at_jumps(routed: Routed) -> Routed:
    """The outflow drops at once when the pool runs empty, which no equal steps show. Further rows close in on that."""
    for _ in range(_HALVINGS_AT_JUMPS):
        jumps = np.flatnonzero(routed.is_empty[:-1] != routed.is_empty[1:])
        if not jumps.size:
            break
        hours = np.union1d(routed.hours, (routed.hours[jumps] + routed.hours[jumps + 1]) / 2)
        inflows = np.interp(hours, routed.hours, routed.inflows_m3s)
        routed, _ = route_at_ordinates(routed.pool, hours, inflows, routed.storages_m3[0])
    return routed


def _shows_the_flood(routed: Routed, peak_m3: float) -> bool:
    storages, outflows = routed.storages_m3, routed.outflows_m3s
    seconds = HOUR * routed.hours
    imbalance = cumulative_trapezoid(routed.inflows_m3s - outflows, seconds) - (storages[1:] - storages[0])
    volume = max(np.trapezoid(routed.inflows_m3s, seconds), np.ptp(storages))
    has_peak = peak_m3 - storages.max() <= _TOLERANCE * (peak_m3 - storages.min())
    has_outflow = routed.pool.outflow_at(storages.max()) >= (1 - _TOLERANCE) * routed.pool.outflow_at(peak_m3)
    return bool(has_peak and has_outflow and np.abs(imbalance).max() <= _TOLERANCE * volume)


def route_in_steps(pool: Pool, hours: Floats, inflows_m3s: Floats, start_m3: float, step_h: float) -> Routed:
    """The modified Puls method (Chow, Maidment and Mays 1988, section 8.2), as other programs apply it.

    With N = 2S/Δt + O, each step gives N[t+1] = N[t] − 2·O[t] + I[t] + I[t+1]. It overshoots where the step is long
    against the pool's response.
    """
    steps = int((hours[-1] - hours[0]) / step_h + 1e-3)
    if not 1 <= steps <= MOST_ROWS:
        raise InputError(
            f"{option('step')} of {step_h:g} h gives {steps:,} steps in a hydrograph of {hours[-1] - hours[0]:g} h. "
            f"Choose one that gives 1 to {MOST_ROWS:,}, or leave it out."
        )
    times = hours[0] + step_h * np.arange(steps + 1)
    inflows = np.interp(times, hours, inflows_m3s)
    indications = 2 * pool.storages_m3 / (step_h * HOUR) + pool.outflows_m3s
    storages = np.full(times.size, np.inf)
    storages[0] = start_m3
    for step in range(steps):
        outflow = pool.outflow_at(storages[step])
        if storages[step] <= pool.storages_m3[0]:
            outflow = np.minimum(outflow, inflows[step])
        indication = 2 * storages[step] / (step_h * HOUR) - outflow + inflows[step] + inflows[step + 1]
        if indication > indications[-1]:
            break
        storages[step + 1] = np.interp(indication, indications, pool.storages_m3)
    return Routed(pool, times, inflows, storages)
