"""What a column's cells look like."""

import re
from collections.abc import Callable

import numpy as np

from floodfreq.arrays import Floats, Ints
from floodfreq.errors import InputError
from floodfreq.io import units
from floodfreq.io.months import month_number
from floodfreq.io.tables.layout import is_value
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.table import Table
from floodfreq.io.tables.times import is_written_date

CLOCK = re.compile(r"\d{1,2}[:.]\d\d.*")
YEAR = re.compile(r"(1[5-9]|2[01])\d\d([.,]0+|[-/](?!0[1-9]$|1[0-2]$)\d\d|[-/]\d{4})?")
_SOME_ROWS = 300


def mostly(cells: list[str], test: Callable[[str], object]) -> bool:
    if cells and not any(map(test, cells[: len(cells) // 2 + 1])):
        return False
    return sum(bool(test(cell)) for cell in cells) > len(cells) / 2


def is_measurement(cell: str) -> bool:
    if is_written_date(cell):
        return False
    return is_value(cell) or bool(units.WITH_UNIT.fullmatch(cell))


def is_clock(cell: str) -> bool:
    return ":" in cell and bool(CLOCK.fullmatch(cell))


def named_month(cell: str) -> int:
    """1 to 12 for a name such as Jan., and otherwise 0."""
    return month_number(cell.strip(". "))


def month_in(cell: str) -> int:
    """By its number, which may be beyond 12, or by its name. 0 if it has neither."""
    number = re.fullmatch(r"([0-9]{1,2})([.,]0+)?", cell)
    return int(number[1]) if number else named_month(cell)


def month_columns(names: list[str]) -> dict[int, int]:
    """The column of each month that has one, in the table's order."""
    return {month: column for column, name in enumerate(names) if (month := named_month(name))}


def are_whole_numbers(cells: list[str], lowest: int, highest: int, reaching: int = 0) -> bool:
    if not cells or not all(re.fullmatch(r"[0-9]{1,4}(\.0+)?", cell) for cell in cells):
        return False
    numbers = [float(cell) for cell in cells]
    return lowest <= min(numbers) and reaching <= max(numbers) <= highest


def some_rows(table: Table) -> Ints:
    """About 300 rows from all along a table."""
    return np.arange(0, len(table), max(1, len(table) // _SOME_ROWS))


def some_numbers(table: Table, column: int) -> Floats:
    """The values in `some_rows`, or NaN if they cannot be read."""
    rows = some_rows(table)
    try:
        return read_numbers(table.only([column]).take(rows), 0).values
    except InputError:
        return np.full(rows.size, np.nan)


def known_numbers(table: Table, column: int) -> Floats:
    """`some_numbers`, without the missing ones."""
    values = some_numbers(table, column)
    return values[np.isfinite(values)]
