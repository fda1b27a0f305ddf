"""The series in a table of discharge: each station's rows of each column, with their unit."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from floodfreq.arrays import Ints, first_true
from floodfreq.io import units
from floodfreq.io.detection.columns import duration_in_name
from floodfreq.io.detection.statements import declared_missing, stated_unit, statements_on_rows
from floodfreq.io.inputs.codes import Codes
from floodfreq.io.inputs.reading import Reading, clean_station, rows_by_station
from floodfreq.io.tables.numbers import Numbers, doubtful_decimal_mark, read_numbers
from floodfreq.io.tables.table import Table, is_filled
from floodfreq.io.tables.times import Times


@dataclass(frozen=True)
class Columns:
    """A table's `keys` by their roles, its columns of discharge, and for each its columns of `codes`.

    Where the `flows` are stations, they are named after their columns.
    """

    keys: dict[str, int]
    flows: list[int]
    flags: dict[int, list[int]]
    codes: Codes | None
    are_stations: bool


@dataclass(frozen=True)
class Series:
    """One station's rows of one column. `statements` are the column's name and what its rows say of it."""

    station: str
    column: int
    rows: Ints | slice
    numbers: Numbers
    unit: units.Unit | None
    flags: list[pa.StringArray]
    statements: list[str]


def each_series(reading: Reading, table: Table, columns: Columns, times: Times | None = None) -> Iterator[Series]:
    """`times` are those of a record's rows, whose step turns an amount such as mm into a rate."""
    keys, codes, wanted = columns.keys, declared_missing(table), reading.options.wanted
    for column in columns.flows:
        name, numbers = table.names[column], None
        doubtful_mark = doubtful_decimal_mark(table, column)
        label = table.label(column) if columns.are_stations else name
        for station, rows in _stations(reading, table, keys, label, columns.are_stations):
            if wanted and not wanted(station):
                continue
            numbers = numbers or read_numbers(table, column, reading.options.decimal, codes)
            station_numbers = Numbers(numbers.values[rows], numbers.marks)
            if numbers.marks and isinstance(rows, np.ndarray) and rows.size < len(table):
                missing = np.zeros(len(table), bool)
                missing[rows[np.isnan(station_numbers.values)]] = True
                marks = read_numbers(table.select(missing), column, reading.options.decimal, codes).marks
                station_numbers = Numbers(station_numbers.values, marks)
            on_rows = statements_on_rows(table, keys, rows)
            unit = stated_unit(
                reading.options, table, name, on_rows, None if times is None else _step(times.local[rows])
            )
            flags = [table.columns[place] for place in columns.flags[column]]
            flags = [cells if isinstance(rows, slice) else cells.take(rows) for cells in flags]
            reading.note_decimal_mark(station, doubtful_mark)
            reading.stations_met.append(station)
            yield Series(station, column, rows, station_numbers, unit, flags, [name, *on_rows])


def _stations(
    reading: Reading, table: Table, keys: dict[str, int], name: str, is_a_station: bool
) -> Iterator[tuple[str, Ints | slice]]:
    if "station" in keys:
        ids = table.columns[keys["station"]]
        if (row := first_true(~is_filled(ids))) is not None:
            raise table.error(row, "the station is missing. Write it on every row.")
        yield from rows_by_station(ids)
        return
    label = clean_station(units.without_unit(name))
    is_wide = is_a_station and duration_in_name(name) is None
    is_id = re.fullmatch(r"\d[\w.-]*\d", label) and not units.conventional_unit(name)
    yield label if is_wide or is_id else reading.source.stem, slice(None)


def _step(seconds: Ints) -> int:
    """The usual time between values, in seconds."""
    steps = np.sort(np.diff(np.unique(seconds[:500])))
    return int(steps[steps.size // 2]) if steps.size else 0
