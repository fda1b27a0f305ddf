"""The columns that the user names, by their names or by their positions in the file."""

import functools
import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from floodfreq.errors import suggest
from floodfreq.io.detection.cells import YEAR, is_clock, mostly, named_month
from floodfreq.io.options import Choice, ReadOptions, each_chosen
from floodfreq.io.tables.table import Table
from floodfreq.io.tables.times import ZONE_HOURS, looks_like_date
from floodfreq.io.vocabulary import role_of
from floodfreq.option_names import option

# The least and the greatest value of each part of a time, from the longest part to the shortest.
_RANGES = {
    "month": (1, 12),
    "day": (1, 31),
    "day_of_year": (1, 366),
    "hour": (0, 24),
    "minute": (0, 59),
    "second": (0, 59),
}
_ROWS_SEEN = 50_000


@dataclass(frozen=True)
class Stated:
    """Columns of one table. `has_no_station` is set where the user says that none names the station."""

    times: tuple[int, ...] = ()
    station: int | None = None
    values: tuple[int, ...] = ()
    has_no_station: bool = False

    @property
    def columns(self) -> tuple[int, ...]:
        return (*self.times, *self.values, *(() if self.station is None else (self.station,)))

    def within(self, columns: Sequence[int]) -> Self:
        """For the table of these columns alone."""
        places = {column: place for place, column in enumerate(columns)}
        return type(self)(
            times=tuple(places[column] for column in self.times if column in places),
            station=None if self.station is None else places.get(self.station),
            values=tuple(places[column] for column in self.values if column in places),
            has_no_station=self.has_no_station,
        )


def stated_columns(table: Table, options: ReadOptions) -> Stated:
    has_no_station = options.station_column == "0" and "0" not in table.names
    stations = () if has_no_station else columns_named(table, options.station_column, "station_column")
    stated = Stated(
        times=columns_named(table, options.time_columns, "time_columns"),
        station=stations[0] if stations else None,
        values=columns_named(table, options.column, "column"),
        has_no_station=has_no_station,
    )
    if len(stations) > 1:
        raise table.source.error(f"{option('station_column')} names {len(stations)} columns. Name one.")
    if repeated := [column for column in stated.columns if stated.columns.count(column) > 1]:
        raise table.source.error(
            f"{table.label(repeated[0])} is named for two purposes. {table.as_seen()} Name each column once."
        )
    return stated


def columns_named(table: Table, choice: Choice, option_name: str) -> tuple[int, ...]:
    """A name comes before a position, since stations and years are numbers too."""
    columns = []
    for name in each_chosen(choice, functools.partial(_is_one_name, table)):
        if (column := _column_named(table, name)) is None:
            nearest = "" if name.isdecimal() or not any(table.names) else f" {suggest(name, table.names)}"
            raise table.source.error(
                f"there is no column '{name}', which {option(option_name)} names.{nearest} {table.as_seen()}"
            )
        columns.append(column)
    return tuple(columns)


def one_column_named(table: Table, choice: Choice) -> int | None:
    """The stated column of discharge, in a format that has one station's series."""
    columns = columns_named(table, choice, "column")
    if len(columns) > 1:
        raise table.source.error(f"{option('column')} names {len(columns)} columns of one station. Name one.")
    return columns[0] if columns else None


def _is_one_name(table: Table, text: str) -> bool:
    return text in table.names or (not re.fullmatch(r"[\d, ]+", text) and table.find(text) is not None)


def _column_named(table: Table, name: str) -> int | None:
    if name not in table.names and name.isdecimal():
        return next((column for column in range(len(table.names)) if table.position(column) == int(name)), None)
    return table.find(name)


def time_roles(table: Table, columns: Sequence[int], date_order: str | None) -> dict[str, int]:
    """Which part of the time each of these columns holds: by its cells, then its name, then its range and order."""
    keys: dict[str, int] = {}
    numbered = []
    for column in columns:
        role = _shown_role(table, column, is_alone=len(columns) == 1)
        if role is None:
            numbered.append(column)
        elif keys.setdefault(role, column) != column:
            raise _unclear(table, f"{table.label(keys[role])} and {table.label(column)} both hold the {role}")
    if numbered:
        keys |= _roles_by_range(table, numbered, keys, date_order)
    keys.pop("second", None)
    return keys


def _shown_role(table: Table, column: int, is_alone: bool) -> str | None:
    cells, named = table.samples[column], role_of(table.names[column])
    if mostly(cells, looks_like_date):
        # A spreadsheet gives a bare time of day the date of its epoch.
        return "clock" if mostly(cells, re.compile(r"1(899-12-3[01]|900-01-01)").match) and not is_alone else "date"
    if mostly(cells, YEAR.fullmatch) and named != "hour":
        return "year"
    if is_alone:
        return "year" if named == "year" else "date"
    if mostly(cells, is_clock):
        return "clock"
    if mostly(cells, lambda cell: cell.upper() in ZONE_HOURS):
        return "zone"
    if mostly(cells, named_month):
        return "month"
    if mostly(cells, re.compile(r"\d{5}([.,]\d+)?").fullmatch):
        return "date"  # a spreadsheet's day numbers
    if named in ("month", "day", "day_of_year", "hour", "minute") and _fits(_range_of(table, column), named):
        return named
    return "year" if named == "year" else None


def _range_of(table: Table, column: int) -> tuple[int, int] | None:
    cells = table.columns[column].slice(0, _ROWS_SEEN).unique().to_pylist()
    numbers = [int(match[1]) for cell in cells if (match := re.fullmatch(r"([0-9]{1,4})(?:[.,]0+)?", cell))]
    return (min(numbers), max(numbers)) if len(numbers) >= len(cells) / 2 and numbers else None


def _fits(span: tuple[int, int] | None, role: str) -> bool:
    lowest, highest = _RANGES.get(role, (0, 2400))
    return span is not None and lowest <= span[0] and span[1] <= highest


def _roles_by_range(table: Table, columns: list[int], keys: dict[str, int], date_order: str | None) -> dict[str, int]:
    spans = {column: _range_of(table, column) for column in columns}
    readings = []
    for parts in _possible_parts(keys, len(columns)):
        for order in itertools.permutations(columns):
            if all(_fits(spans[column], role) for role, column in zip(parts, order, strict=True)):
                readings.append(dict(zip(parts, order, strict=True)))
    if not readings:
        raise _unclear(table, f"{', '.join(map(table.label, columns))} can be no part of the time")
    # A record's days go beyond 12, and its hours may not.
    with_days = [roles for roles in readings if "day" not in roles or not _fits(spans[roles["day"]], "month")]
    roles = (with_days or readings)[0]
    if not with_days and {"month", "day"} <= roles.keys():
        if date_order is None and roles["month"] != keys.get("year", -2) + 1:
            problem = f"no day is above 12, so nothing tells the month from the day. Give {option('date_order')}."
            raise table.source.error(problem)
        if date_order == "dmy":
            roles["month"], roles["day"] = roles["day"], roles["month"]
    return roles


def _possible_parts(keys: dict[str, int], count: int) -> list[list[str]]:
    """The parts that so many further columns may be, given those that are known."""
    of_dates: list[list[str]] = [[]] if "date" in keys else [["month", "day"], ["day_of_year"]]
    of_clocks = [["hour", "minute", "second"], ["clock"]] if "clock" not in keys else [[]]
    possible = []
    for date_parts, clock_parts in itertools.product(of_dates, of_clocks):
        other_date_parts = keys.keys() & {"month", "day", "day_of_year"} - set(date_parts)
        parts = [part for part in (*date_parts, *clock_parts) if part not in keys]
        if len(parts) >= count and ("date" in keys or not other_date_parts):
            possible.append(parts[:count])
    return possible


def _unclear(table: Table, problem: str) -> Exception:
    return table.source.error(
        f"{problem}. {table.as_seen()} With {option('time_columns')}, name a date or a year, and then any month, day, "
        "hour and minute.",
        table.header_line,
    )
