"""Centred moving averages (Barna 2024, equation 3.1), reduced to the largest of each day.

A day's largest average is all that any definition of a year or a season needs, at a fraction of the size.
"""

import functools
import math

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.compiled import kernel
from floodfreq.samples.durations import PEAK
from floodfreq.series.grid import Hydrograph, Stretch
from floodfreq.series.record import DAY, HOUR, MINUTE, Record

# Gridding a stretch in parts bounds the memory, whatever the length of the record.
_PART_DAYS = 2000


@functools.cache
def flow_column(duration_h: float) -> str:
    return f"flow_{duration_h:g}"


def time_column(duration_h: float) -> str:
    return f"time_{duration_h:g}"


def daily_peaks(records: list[Record], durations: tuple[float, ...], max_gap_h: float) -> pd.DataFrame:
    """One row for each `day` since 1970 in the span of one station's joined records.

    `covered` is the share of the day with data, and `subdaily` the share with more than a daily mean;
    `daily_mean` is the mean that fills the rest, and `day_mean` that of any whole day. For the peak and each
    duration, `flow_column` is the largest complete average that is centred in the day, and `time_column` its centre in
    seconds since 1970.
    """
    hydrograph = Hydrograph.from_records(records, max_gap_h)
    days = hydrograph.first_day + np.arange(hydrograph.daily_means.size)
    table: dict[str, np.ndarray] = {"day": days, "covered": np.zeros(days.size), "subdaily": np.zeros(days.size)}
    table["day_mean"] = np.full(days.size, np.nan)
    for duration in {PEAK: None} | dict.fromkeys(durations):
        table[flow_column(duration)] = np.full(days.size, np.nan)
        table[time_column(duration)] = days * DAY + DAY // 2
    averaged = [duration for duration in durations if duration != PEAK]
    if hydrograph.has_instants or any(duration > 24 and duration % 24 for duration in averaged):
        for stretch in hydrograph.stretches():
            for first in range(stretch.first, stretch.last + 1, _PART_DAYS):
                part = Stretch(first, min(first + _PART_DAYS - 1, stretch.last), stretch.step, stretch.phase)
                _average_part(hydrograph, part, averaged, table)
    else:
        _average_whole_days(hydrograph.daily_means, averaged, table)
    if hydrograph.has_instants:
        peaks, peak_times = table[flow_column(PEAK)], table[time_column(PEAK)]
        _recorded_peaks(hydrograph.times, hydrograph.values, hydrograph.first_day, peaks, peak_times)
    table["daily_mean"] = np.where(table["subdaily"] < 1, hydrograph.daily_means, np.nan)
    recorded = np.where(hydrograph.has_daily_mean, np.nan, table[flow_column(PEAK)])
    table[flow_column(PEAK)] = np.fmax(recorded, table["daily_mean"])
    return pd.DataFrame(table, copy=False)


def _average_whole_days(means: Floats, durations: list[float], table: dict) -> None:
    """Daily means need no grid, and so no compiled code. Within a day the flow is taken as steady."""
    table["covered"][:] = ~np.isnan(means)
    table["day_mean"][:] = means
    for duration in durations:
        width = math.ceil(duration / 24)
        padded = np.pad(means, (width // 2, (width - 1) // 2), constant_values=np.nan)
        table[flow_column(duration)][:] = np.lib.stride_tricks.sliding_window_view(padded, width).mean(axis=1)


def _average_part(hydrograph: Hydrograph, part: Stretch, durations: list[float], table: dict) -> None:
    rows = slice(part.first - hydrograph.first_day, part.last - hydrograph.first_day + 1)
    margin = math.ceil(max(durations, default=0) * HOUR / 2 / DAY) + 1
    first, last = part.first - margin, part.last + margin
    windows = {duration: round(duration * 60) * MINUTE for duration in durations}
    # A duration that is no multiple of the step gets a grid of its own, so that it alters no other duration.
    for step in {part.step} | {math.gcd(part.step, window) for window in windows.values()}:
        phase, per_day = part.phase % step, DAY // step
        flow, from_daily = hydrograph.sample(first, last, step, phase)
        if step == part.step:
            is_present = ~np.isnan(flow)
            for name, cells in (("covered", is_present), ("subdaily", is_present & ~from_daily)):
                table[name][rows] = np.count_nonzero(cells.reshape(-1, per_day)[margin:-margin], axis=1) / per_day
            table["day_mean"][rows] = flow.reshape(-1, per_day)[margin:-margin].mean(axis=1)
        for duration, window in windows.items():
            if math.gcd(part.step, window) == step:
                largest, times = table[flow_column(duration)][rows], table[time_column(duration)][rows]
                _largest_averages(flow, from_daily, window // step, margin, step, phase, largest, times)


@kernel(allocates=False)
def _largest_averages(
    flow: Floats, from_daily: Mask, width: int, margin: int, step: int, phase: int, largest: Floats, times: Ints
) -> None:
    """Fill in each day's largest average of `width` cells. `times` comes in holding each day's noon."""
    per_day = DAY // step
    start = margin * per_day - width // 2
    total, missing, nonzero = 0.0, 0, 0
    entered = start
    for day in range(largest.size):
        best, best_offset = -math.inf, 0
        is_daily = from_daily[(day + margin) * per_day] and from_daily[(day + margin + 1) * per_day - 1]
        for offset in range(per_day):
            while entered < start + width:
                value = flow[entered]
                if math.isnan(value):
                    missing += 1
                elif value != 0.0:
                    total += value
                    nonzero += 1
                entered += 1
            # A window that straddles two daily means would claim to know when in the day the water came.
            if missing == 0 and total > best and (not is_daily or start % per_day == 0 or entered % per_day == 0):
                # Rounding in the running total must not move the time along a flat top.
                if total - best > 1e-10 * abs(total):
                    best_offset = offset
                best = total
            value = flow[start]
            if math.isnan(value):
                missing -= 1
            elif value != 0.0:
                nonzero -= 1
                total = total - value if nonzero else 0.0
            start += 1
        if best > -math.inf:
            largest[day] = best / width
            if not (is_daily and from_daily[(day + margin) * per_day + best_offset]):
                times[day] += best_offset * step + phase - DAY // 2


@kernel(allocates=False)
def _recorded_peaks(times: Ints, values: Floats, first_day: int, largest: Floats, peak_times: Ints) -> None:
    for point in range(times.size):
        day = times[point] // DAY - first_day
        if not (math.isnan(values[point]) or values[point] <= largest[day]):
            largest[day], peak_times[day] = values[point], times[point]
