"""What a column's cells look like."""

import re
from collections.abc import Callable

import numpy as np

from floodfreq.arrays import Floats, Ints
from floodfreq.errors import InputError
from floodfreq.io import units
from floodfreq.io.tables.layout import is_value
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.table import Table
from floodfreq.io.tables.times import looks_like_date

CLOCK = re.compile(r"\d{1,2}[:.]\d\d.*")
YEAR = re.compile(r"(1[5-9]|2[01])\d\d([.,]0+|[-/](?!0[1-9]$|1[0-2]$)\d\d|[-/]\d{4})?")
_SOME_ROWS = 300


def mostly(cells: list[str], test: Callable[[str], object]) -> bool:
    if cells and not any(map(test, cells[: len(cells) // 2 + 1])):
        return False
    return sum(bool(test(cell)) for cell in cells) > len(cells) / 2


def is_measurement(cell: str) -> bool:
    if looks_like_date(cell) and not cell.isdigit():
        return False
    return is_value(cell) or bool(units.WITH_UNIT.fullmatch(cell))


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
