"""Annual maxima from a station's daily peaks (Barna 2024, sections 3.3 and 3.4)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from floodfreq.arrays import Ints
from floodfreq.findings import Finding
from floodfreq.frames import typed_table
from floodfreq.samples.durations import PEAK
from floodfreq.samples.years import first_day, month_of, water_year
from floodfreq.series.averages import flow_column, time_column
from floodfreq.series.record import DAY, format_time
from floodfreq.series.rules import SUBDAILY_DAYS, MaximaRules

MAXIMA_TYPES = {"station": "str", "year": "int64", "duration_h": float, "discharge_m3s": float, "time": "str"}
COVERAGE_TYPES = {"station": "str", "year": "int64", "days": "int64", "subdaily_days": "int64", "used": bool}


@dataclass(frozen=True)
class Maxima:
    """The `annual_maxima` and `coverage` tables, and what was noticed in making them."""

    table: pd.DataFrame
    coverage: pd.DataFrame
    findings: tuple[Finding, ...]


@dataclass(frozen=True)
class _Year:
    """One water year's rows of a station's daily peaks."""

    name: int
    rows: slice
    days: int
    subdaily_days: int


def has_dates(maxima: pd.DataFrame) -> bool:
    """Whether the `time` of any annual maximum says more than its year."""
    return bool((maxima["time"].str.len() > len("1999")).any())


def months_in(maxima: pd.DataFrame) -> Ints:
    """The month of each maximum from 1 to 12, or 0 where its `time` has none."""
    return pd.to_numeric(maxima["time"].str[5:7], errors="coerce").fillna(0).to_numpy(dtype=int)


def annual_maxima(station: str, peaks: pd.DataFrame, rules: MaximaRules) -> Maxima:
    """The largest average of each duration in each year that has enough days of data."""
    columns = {str(name): column.to_numpy() for name, column in peaks.items()}
    columns["is_counted"] = np.full(len(peaks), True)
    if rules.season is not None:
        columns["is_counted"] = inside = rules.season.holds(month_of(columns["day"]))
        for name in map(flow_column, {PEAK, *rules.averaging_durations}):
            columns[name] = np.where(inside, columns[name], np.nan)
    rows, coverage, findings = [], [], []
    for year in _years(columns, rules.year_start):
        used = year.days >= rules.needed_days
        coverage.append((station, year.name, year.days, year.subdaily_days, used))
        if not used:
            findings.append(_dropped_year(year, columns, rules).at(station))
            continue
        year_rows, notes = _year_maxima(year, columns, rules)
        rows += [(station, year.name, *maximum) for maximum in year_rows]
        findings += [note.at(station) for note in notes]
    return Maxima(typed_table(rows, MAXIMA_TYPES), typed_table(coverage, COVERAGE_TYPES), tuple(findings))


_Columns = dict[str, np.ndarray]


def _years(columns: _Columns, year_start: int) -> Iterator[_Year]:
    days = columns["day"]
    first, last = water_year(days[[0, -1]], year_start)
    names = np.arange(first, last + 2)
    edges = np.clip(first_day(names, year_start) - days[0], 0, days.size)
    # A day counts when at least half of it is there.
    covered = np.add.reduceat((columns["covered"] >= 0.5) & columns["is_counted"], edges[:-1], dtype=int)
    subdaily = np.add.reduceat((columns["subdaily"] >= 0.5) & columns["is_counted"], edges[:-1], dtype=int)
    for index, name in enumerate(names[:-1]):
        rows = slice(edges[index], edges[index + 1])
        # The record may start after a year's season, or end before it.
        if columns["is_counted"][rows].any():
            yield _Year(int(name), rows, int(covered[index]), int(subdaily[index]))


def _largest(year: _Year, columns: _Columns, duration: float) -> int | None:
    """The row of the year's maximum: the first, if the flow reaches it twice."""
    flows = columns[flow_column(duration)][year.rows]
    top = float(np.fmax.reduce(flows))
    return None if math.isnan(top) else year.rows.start + int((flows >= top - 1e-10 * abs(top)).argmax())


def _dropped_year(year: _Year, columns: _Columns, rules: MaximaRules) -> Finding:
    row = _largest(year, columns, PEAK)
    largest = None if row is None else columns[flow_column(PEAK)][row]
    return Finding(
        "year_dropped.too_few_days", year=year.name, days=year.days, needed=rules.needed_days, largest_m3s=largest
    )


def _year_maxima(year: _Year, columns: _Columns, rules: MaximaRules) -> tuple[list[tuple], list[Finding]]:
    # With a lowered min_days, a short year is sub-daily by the same share of its days.
    is_subdaily = year.subdaily_days >= min(SUBDAILY_DAYS, year.days * SUBDAILY_DAYS / MaximaRules.min_days)
    may_fill = rules.fill_from_daily and rules.durations is not None
    maxima, filled, skipped, incomplete = [], [], [], []
    top = _largest(year, columns, PEAK)
    for duration in rules.averaging_durations:
        row = _largest(year, columns, duration)
        if top is not None and duration != PEAK and _is_cut_by_gap(columns, top, duration):
            incomplete.append(duration)
        if row is None:
            continue
        is_daily_mean = duration < 24 and math.isclose(columns[flow_column(duration)][row], columns["daily_mean"][row])
        if duration < 24 and not may_fill and (is_daily_mean or not is_subdaily):
            skipped.append(duration)
            continue
        if is_daily_mean:
            filled.append(duration)
        # Twelve digits shed the rounding of the running sum, so that a daily value comes back as it was.
        flow = float(f"{columns[flow_column(duration)][row]:.12g}")
        maxima.append((duration, flow, format_time(columns[time_column(duration)][row])))
    notes = []
    if filled:
        notes.append(Finding("daily_fill.filled", year=year.name, durations_h=filled))
    if skipped and (rules.durations is not None or year.subdaily_days):
        notes.append(Finding("not_subdaily", year=year.name, durations_h=skipped))
    if incomplete and top is not None:
        date = format_time(columns["day"][top] * DAY)[:10]
        notes.append(Finding("gap_at_flood", year=year.name, date=date, durations_h=incomplete))
    return maxima, notes


def _is_cut_by_gap(columns: _Columns, row: int, duration: float) -> bool:
    reach, covered = math.ceil(duration / 24), columns["covered"]
    return min(covered[max(row - reach, 0) : row + reach + 1].tolist()) < 1
