"""A discharge record as it was observed, in order of time."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.errors import InputError, count_of
from floodfreq.findings import Finding

MINUTE = 60
HOUR = 3600
DAY = 86400
# Beyond this share of disagreeing times, the values cannot be one series with a few slips.
_MOST_CONFLICTS = 0.05


@dataclass(frozen=True)
class Record:
    """`times` are seconds since 1970 on the station's own clock, rising. NaN marks missing discharge."""

    station: str
    times: Ints
    discharge_m3s: Floats

    @functools.cached_property
    def is_daily(self) -> bool:
        """Whether the record holds one value a day. A stray second value does not change that."""
        days = self.times // DAY
        return bool(np.count_nonzero(days[1:] == days[:-1]) <= min(3, days.size // 100))

    def select(self, keep: Mask) -> Self:
        return type(self)(self.station, self.times[keep], self.discharge_m3s[keep])


def format_time(seconds: int) -> str:
    return str(np.datetime64(int(seconds) // MINUTE, "m")).replace("T", " ")


def tidy_record(station: str, times: Ints, discharge_m3s: Floats, unit: str = "m³/s") -> tuple[Record, list[Finding]]:
    """Sort by time and keep one value for each time, reporting both repairs."""
    if np.all(times[1:] > times[:-1]):
        return Record(station, times, discharge_m3s), []
    findings, steps = [], np.diff(times)
    if backwards := int(np.count_nonzero(steps < 0)):
        order = np.argsort(times, kind="stable")
        times, discharge_m3s = times[order], discharge_m3s[order]
        steps = np.diff(times)
        findings.append(Finding("out_of_order", station, count=backwards))
    if np.any(steps == 0):
        starts = np.flatnonzero(np.r_[True, steps > 0])
        largest, smallest = np.fmax.reduceat(discharge_m3s, starts), np.fmin.reduceat(discharge_m3s, starts)
        findings.append(_repeats(station, times[starts], times.size - starts.size, largest, smallest, unit))
        times, discharge_m3s = times[starts], largest
    return Record(station, times, discharge_m3s), findings


def _repeats(station: str, times: Ints, repeats: int, largest: Floats, smallest: Floats, unit: str) -> Finding:
    conflicts = np.flatnonzero(largest - smallest > 1e-6 * np.abs(largest))
    if not conflicts.size:
        return Finding("duplicate_times.values", station, count=repeats)
    first = conflicts[0]
    time = format_time(times[first])
    if conflicts.size > max(3, _MOST_CONFLICTS * times.size):
        raise InputError(
            f"station {station} has different values at the same time, {count_of(conflicts.size, 'time')}, first at "
            f"{time} ({smallest[first]:g} and {largest[first]:g} {unit}). These look like several series, or the "
            "times lack their hours."
        )
    return Finding(
        "conflicting_times.values",
        station,
        count=conflicts.size,
        time=time,
        smallest=smallest[first],
        largest=largest[first],
        unit=unit,
    )


def join_records(records: Sequence[Record]) -> tuple[list[Record], list[Finding]]:
    """Join one station's records from several files: the finer ones into one, the daily ones into another."""
    joined, findings = [], []
    for daily in (False, True):
        parts = sorted((r for r in records if r.is_daily == daily), key=lambda record: record.times[0])
        if len(parts) == 1:
            joined.append(parts[0])
        elif parts:
            times = np.concatenate([part.times for part in parts])
            record, repairs = tidy_record(
                parts[0].station,
                times // DAY * DAY if daily else times,
                np.concatenate([part.discharge_m3s for part in parts]),
            )
            joined.append(record)
            findings += [repair for repair in repairs if repair.code != "out_of_order"]
    return joined, findings
