"""Small tables in which every number is needed, such as a reservoir's or a hydrograph."""

import re
from dataclasses import replace

import numpy as np

from floodfreq.arrays import Floats, first_true
from floodfreq.io.inputs.side_tables import from_any_sheet
from floodfreq.io.options import ReadOptions
from floodfreq.io.pool_units import AREAS, LENGTHS, TIMES, VOLUMES, named_unit
from floodfreq.io.tables.layout import is_value
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.opening import open_table
from floodfreq.io.tables.row_times import are_totals
from floodfreq.io.tables.source import Origin
from floodfreq.io.tables.table import Table
from floodfreq.io.units import find_unit, without_unit

# A row that starts so would be dropped as a comment.
_SPREADSHEET_ERROR = re.compile(rb'(?m)^"?#(DIV/0!|REF!|VALUE!|NUM!|NAME\?|N/A)"?[,;\t| ]+"?-?\d')


def open_number_table(origin: Origin, options: ReadOptions) -> Table:
    """With no dates to show where the rows start, a faulty first row or a row of units could pass for the header."""
    return from_any_sheet(lambda tried: _open(origin, tried), options)


def _open(origin: Origin, options: ReadOptions) -> Table:
    table = open_table(origin, options)
    source = table.source
    if source.kind == "text" and (fault := _SPREADSHEET_ERROR.search(source.data)):
        line = source.data.count(b"\n", 0, fault.start()) + 1
        raise source.error(f"#{fault[1].decode()} stands where a number should. Correct it.", line)
    if options.header_row is None and not _is_header(table.names):
        above = [number for number, row in enumerate(table.titles, 1) if _is_header(row)]
        table = open_table(origin, replace(options, header_row=above[-1])) if above else table
    first_row = [cells[0].as_py() for cells in table.columns]
    if len(table) > 1 and _are_units(first_row):
        names = [
            f"{name} ({unit.strip('()[]')})" if unit.strip("-") else name
            for name, unit in zip(table.names, first_row, strict=True)
        ]
        table = replace(table, names=names).select(np.arange(len(table)) > 0)
    return table


def _is_header(row: list[str]) -> bool:
    cells = [cell for cell in row if cell]
    return len(cells) > 1 and not any(map(is_value, cells)) and not _are_units(cells)


def _are_units(row: list[str]) -> bool:
    def is_unit(cell: str) -> bool:
        words, size = named_unit(cell, LENGTHS | VOLUMES | AREAS | TIMES)
        return not without_unit(cell) if find_unit(cell) else bool(size) and not words

    cells = [cell for cell in row if cell.strip("-")]
    return bool(cells) and all(map(is_unit, cells))


def without_remarks(table: Table, columns: list[int]) -> Table:
    """Without rows of totals, and those that have no number in any of these columns."""
    is_number = [[is_value(cell) for cell in table.columns[column].to_pylist()] for column in columns]
    table = table.select(np.any(is_number, axis=0) & ~are_totals(table))
    if not len(table):
        raise table.source.error("the table has a header but no rows of numbers. Export it again.")
    return table


def needed_numbers(table: Table, column: int, options: ReadOptions) -> Floats:
    """A column in which no number may be missing."""
    values = read_numbers(table, column, options.decimal).values
    if (row := first_true(np.isnan(values))) is not None:
        cell = table.columns[column][row].as_py()[:40]
        raise table.error(row, f"{table.label(column)} is {repr(cell) if cell else 'empty'}. Give a number.")
    return values
