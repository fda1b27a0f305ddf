"""One column of a table with dates, for the series that are no discharge."""

from typing import NamedTuple

from floodfreq.arrays import Ints
from floodfreq.io.inputs.reading import check_span
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.numbers import Numbers, read_numbers
from floodfreq.io.tables.row_times import dated_rows, leading_time_column, with_written_dates, without_footer
from floodfreq.io.tables.table import Table


class DatedValues(NamedTuple):
    """`table` has the rows that are left when remarks are `skipped`. `seconds` count from 1970."""

    table: Table
    seconds: Ints
    numbers: Numbers
    skipped: int


def dated_values(table: Table, keys: dict[str, int], column: int, options: ReadOptions) -> DatedValues:
    """`keys` has the columns of the time by their roles."""
    table, skipped = without_footer(table, leading_time_column(table, keys), [column])
    table = with_written_dates(table, keys["date"]) if "date" in keys else table
    table, times = dated_rows(table, keys, [column], options.date_order)
    seconds = times.standard()
    numbers = read_numbers(table, column, options.decimal)
    check_span(table.source, seconds, table.lines)
    return DatedValues(table, seconds, numbers, skipped)
