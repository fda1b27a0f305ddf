"""What every reader returns, and the steps from parsed columns to it that they share."""

import functools
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from floodfreq.arrays import Floats, Ints, first_true
from floodfreq.errors import InputError
from floodfreq.findings import Finding
from floodfreq.io.inputs.missing_codes import large_codes, negative_codes
from floodfreq.io.options import MISSING_CODES, ReadOptions
from floodfreq.io.tables.opening import read_table
from floodfreq.io.tables.source import Source
from floodfreq.io.tables.table import Table
from floodfreq.io.tables.times import NO_OFFSET, Times
from floodfreq.io.units import M3S, Unit, find_unit, parse_unit
from floodfreq.option_names import option
from floodfreq.series.record import DAY, Record, format_time, tidy_record
from floodfreq.series.summer_time import to_standard_time

# This bounds the grid, and catches a mistyped year.
MAX_RECORD_YEARS = 500
# The Amazon's largest measured flood is about 370,000 m³/s (O'Connor and Costa 2004, USGS Circular 1254).
BEYOND_ANY_RIVER_M3S = 500_000
_MOST_MARKS = 100


class RepeatedTimesError(InputError):
    """A station has different values at the same times. A table may have a column that tells them apart."""


@dataclass
class Reading:
    """The contents of one file, in m³/s. A reader fills it through `add_record` and `add_maxima`.

    `history` has the floods that the file marks as historic, or as less or greater than their value. `settings` has,
    by station, the fields of the fit's settings that the file states. `companions` are other files that it names.
    `populations` has the floods that a table labels with their kind, and `monthly` each month's dated maximum.
    Where `coded_peaks` is a list, the USGS's peaks go there as they stand, and nowhere else.
    `stations_met` lists the station of each series in turn, and `options_used` the stated options that a reader obeyed.
    """

    source: Source
    options: ReadOptions
    records: list[Record] = field(default_factory=list)
    maxima: dict[str, pd.DataFrame] = field(default_factory=dict)
    peak_lists: dict[str, pd.DataFrame] = field(default_factory=dict)
    history: list[pd.DataFrame] = field(default_factory=list)
    populations: list[pd.DataFrame] = field(default_factory=list)
    monthly: list[pd.DataFrame] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    areas_used: dict[str, float] = field(default_factory=dict)
    settings: dict[str, dict[str, Any]] = field(default_factory=dict)
    companions: list[Path] = field(default_factory=list)
    coded_peaks: list[pd.DataFrame] | None = None
    stations_met: list[str] = field(default_factory=list)
    options_used: set[str] = field(default_factory=set)
    has_nameless_stations: bool = False

    @functools.cached_property
    def table(self) -> Table:
        """The file as a table, for the formats that are one."""
        self.options_used.add("header_row")
        return read_table(self.source, self.options, is_dated=True)

    @property
    def stations(self) -> list[str]:
        return sorted({record.station for record in self.records} | set(self.maxima) | set(self.peak_lists))

    def note(self, kind: str, station: str, year: int | None = None, **fields: Any) -> None:
        self.findings.append(Finding(kind, station, year, **fields))

    def note_everywhere(self, kind: str, **fields: Any) -> None:
        for station in self.stations:
            self.note(kind, station, **fields)

    def note_missing(self, station: str, marks: Counter[str]) -> None:
        if marks:
            counted = [f"{mark[:20]} ({count:,})" for mark, count in marks.most_common(_MOST_MARKS)]
            self.note("missing_values.marks", station, marks=counted)

    def note_decimal_mark(self, station: str, mark: str | None) -> None:
        if mark is not None and self.options.decimal is None:
            self.note("decimal_assumed", station, mark=mark, other="," if mark == "." else ".")

    def add_record(
        self, station: str, times: Times, values: Floats, unit: Unit | None, lines: Ints | None, column: str = ""
    ) -> None:
        """`unit` is the one that the file states. `lines` and `column` place each value in the file, for messages."""
        values = self.without_codes(station, values)
        if not np.isfinite(values).any():
            self.note("set_aside.all_missing", station)
            return
        seconds = times.standard()
        check_span(self.source, seconds, lines)
        if times.offsets[0] == NO_OFFSET:
            seconds, summers = to_standard_time(seconds, values)
            if summers:
                self.note("summer_time", station, count=summers)
        discharge = self.to_m3s(station, values, unit)
        self._check_size(discharge, unit, lines, column)
        try:
            record, repairs = tidy_record(station, seconds, discharge)
        except InputError as error:
            raise RepeatedTimesError(str(self.source.error(str(error)))) from None
        steps = np.diff(record.times)
        if steps.size > 1 and np.ptp(record.times) > DAY * record.times.size and np.mean(steps > 1.5 * DAY) > 0.9:
            raise self.source.error(
                f"station {station} has values less often than daily, as monthly means and peaks over a threshold "
                "are. Use a daily or finer record, or a table of annual maxima with the columns year and peak. "
                f"For peaks over a threshold, give {option('model', 'pot')} and {option('record_years')}.",
                None if lines is None else int(lines[1]),
            )
        self.records.append(record)
        self.findings += repairs
        if times.short_years:
            self.note("two_digit_years", station)

    def without_codes(self, station: str, values: Floats) -> Floats:
        """With NaN for the numbers that the user calls missing, and for the codes that cannot be discharge."""
        self.options_used.add("missing")
        values = self._without(station, values, self.options.missing, "stated")
        if MISSING_CODES in self.options.keep or not values.size:
            return values
        large = large_codes(values)
        for code in large.doubtful:
            self.note("possible_code", station, code=code, count=np.sum(values == code))
        values = self._without(station, values, large.missing, "large_code")
        return self._without(station, values, negative_codes(values), "code")

    def _without(self, station: str, values: Floats, codes: Sequence[float], case: str) -> Floats:
        for code in codes:
            if (is_code := values == code).any():
                self.note(f"missing_values.{case}", station, code=code, count=is_code.sum())
                values = np.where(is_code, np.nan, values)
        return values

    def _check_size(self, discharge_m3s: Floats, unit: Unit | None, lines: Ints | None, column: str) -> None:
        """A stray value is left to screening. Many that no river could carry show a wrong unit."""
        if np.count_nonzero(discharge_m3s > BEYOND_ANY_RIVER_M3S) <= max(2, discharge_m3s.size // 1000):
            return
        row = int(np.nanargmax(discharge_m3s))
        remedy = f"Give the true unit with {option('unit')}"
        if unit is not None:
            remedy = f"The stated unit, {unit.name}, must be wrong: correct it in the file"
        raise self.source.error(
            f"{f'column {column!r}' if column else 'the discharge'} reaches {discharge_m3s[row]:,.0f} m³/s, more than "
            f"any river on Earth. {remedy}.",
            None if lines is None else int(lines[row]),
        )

    def add_maxima(
        self, station: str, rows: pd.DataFrame, unit: Unit | None, column: str = "", may_have_codes: bool = True
    ) -> None:
        """`rows` has `year`, `duration_h`, `value`, `time` and `line`.

        Codes are sought only once: among fewer values, a flood that was kept could pass for one.
        """
        years, durations, lines = (rows[name].to_numpy() for name in ("year", "duration_h", "line"))
        values = rows["value"].to_numpy(dtype=float)
        if may_have_codes:
            values = self.without_codes(station, values)
        for year in years[np.isnan(values)]:
            self.note("year_dropped.no_value", station, year)
        if (negative := first_true(values < 0)) is not None:
            problem = f"an annual maximum cannot be negative ({values[negative]:g})."
            raise self.source.error(f"{problem} Leave the cell empty if it is missing.", lines[negative])
        first_rows: dict[tuple[int, float], int] = {}
        valued = np.flatnonzero(~np.isnan(values))
        for row, year, duration in zip(
            valued.tolist(), years[valued].tolist(), durations[valued].tolist(), strict=True
        ):
            if values[first_rows.setdefault((year, duration), row)] != values[row]:
                problem = (
                    f"station {station} has a second, different maximum for {year}. Keep one row a year: peaks over a "
                    "threshold are no annual maxima. If the dates follow a water year, give its first month with "
                    f"{option('year_start')}."
                )
                raise RepeatedTimesError(str(self.source.error(problem, lines[row])))
        distinct = list(first_rows.values())
        if len(distinct) < valued.size:
            self.note("duplicate_times.maxima", station, count=valued.size - len(distinct))
        if not distinct:
            self.note("set_aside.all_missing", station)
            return
        discharge = self.to_m3s(station, values[distinct], unit)
        self._check_size(discharge, unit, lines[distinct], column)
        table = pd.DataFrame(
            {
                "station": pd.array([station] * len(distinct), dtype="str"),
                "year": years[distinct].astype(np.int64),
                "duration_h": durations[distinct].astype(float),
                "discharge_m3s": discharge,
                "time": pd.array(rows["time"].to_numpy()[distinct], dtype="str"),
            }
        )
        earlier = self.maxima.get(station)
        self.maxima[station] = table if earlier is None else pd.concat([earlier, table], ignore_index=True)

    def to_m3s(self, station: str, values: Floats, stated: Unit | None) -> Floats:
        given = parse_unit(self.options.unit) if self.options.unit else None
        if stated and given and stated != given:
            raise self.source.error(
                f"the file states {stated.name}, but {given.name} was given. Drop {option('unit')}, or correct "
                "the file."
            )
        unit = stated or given
        if unit is None and (unit := find_unit(self.source.stem)):
            self.note("unit_assumed.from_name", station, unit=unit.name)
        if unit is None:
            seems_usgs = bool(re.search(rb"USGS|site_no", self.source.data[:5000]))
            self.note("unit_assumed.m3s", station, has_area=self.options.area_km2 is not None, seems_usgs=seems_usgs)
            unit = M3S
        if not unit.per_area:
            return values * unit.factor
        area = self.options.areas_km2.get(station, self.options.area_km2)
        if area is None:
            raise self.source.error(
                f"station {station} is in {unit.name}, which needs the catchment area. Give {option('area')}."
            )
        is_shared = station not in self.options.areas_km2 and bool(self.areas_used.keys() - {station})
        if is_shared and self.has_nameless_stations:
            # Rows without names cannot be looked up in a table of catchments.
            for sharing in (next(iter(self.areas_used)), station):
                self.note("area_assumed", sharing, area_km2=area)
        elif is_shared:
            raise self.source.error(
                f"several stations are in {unit.name}, and one area cannot serve them all. Run a study with "
                "a catchments table."
            )
        self.areas_used[station] = area
        return values * (unit.factor * area)


def check_span(source: Source, seconds: Ints, lines: Ints | None) -> None:
    if np.ptp(seconds) > MAX_RECORD_YEARS * 365.25 * DAY:
        row = int(np.argmax(np.abs(seconds - np.median(seconds))))
        raise source.error(
            f"the date {format_time(seconds[row])[:-6]} stretches the record beyond the limit of "
            f"{MAX_RECORD_YEARS} years. Correct the year.",
            None if lines is None else int(lines[row]),
        )


def clean_station(name: str) -> str:
    """An id as text, without the apostrophe that keeps a spreadsheet from running it as a formula."""
    name = "".join(filter(str.isprintable, " ".join(name.split())))
    if name.startswith('="') and name.endswith('"'):
        return name[2:-1]
    return name[1:] if name[:1] == "'" and name[1:2] in tuple("=+-@'0") else name


def rows_by_station(cells: pa.StringArray) -> Iterator[tuple[str, Ints]]:
    encoded = cells.dictionary_encode()
    names, merged = np.unique([clean_station(name) for name in encoded.dictionary.to_pylist()], return_inverse=True)
    codes = merged[encoded.indices.to_numpy()]
    groups = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    return zip(map(str, names), groups, strict=True)
