"""Plain tables: long or wide, of one station or many, with records or maxima."""

import calendar
from dataclasses import replace

from floodfreq.io.detection.calendars import as_record
from floodfreq.io.detection.side_by_side import Part, parts_of
from floodfreq.io.detection.stated import Stated, stated_columns
from floodfreq.io.detection.year_columns import stack_months, stack_years
from floodfreq.io.inputs.codes import USGS_PEAKS, Codes
from floodfreq.io.inputs.discharge_table import read_part
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.options import COLUMN_OPTIONS
from floodfreq.io.tables.layout import day_columns
from floodfreq.io.tables.table import Table

READS = {
    "Swiss FOEN CSV": "As stated",
    "Environment Agency CSV": "As stated",
    "CAMELS-GB, -DE, -CH and -FR; LamaH": "By the column's name",
    "Plain tables of records or annual maxima": "As stated, or else m³/s",
}


def read(reading: Reading) -> None:
    table = reading.table
    if table.find("qobs") is not None and table.find("ckhs") is not None:  # LamaH
        table = table.renamed(table.require("qobs"), "qobs (m3/s)")
    read_as_stated(reading, table, USGS_PEAKS if table.find("peak_cd") is not None else None)
    if table.sheets:
        reading.note_everywhere("sheets_joined", sheets=list(table.sheets))


def read_as_stated(reading: Reading, table: Table, codes: Codes | None = None) -> None:
    """Read a table that still has the file's columns, by the layout that the user states or that it shows."""
    options = reading.options
    reading.options_used.update(COLUMN_OPTIONS)
    if options.column in (*day_columns(table.names), "value") and table.find(str(options.column)) is None:
        # A calendar's values have this name only once they stand in one column.
        stated = stated_columns(table, replace(options, column=None))
        if (days := as_record(table, stated, options.date_order)) is not None:
            return read_arranged(reading, days, codes, str(options.column))
    stated = stated_columns(table, options)
    if (stacked := as_record(table, stated, options.date_order) or stack_months(table, stated)) is not None:
        read_arranged(reading, stacked, codes)
    elif (by_year := stack_years(table, stated, options.date_order)) is not None:
        reading.has_nameless_stations = by_year.are_numbered
        read_arranged(reading, by_year.table, codes)
        if by_year.are_numbered:
            reading.note_everywhere("columns_assumed.rows")
        if by_year.year_start != 1:
            reading.note_everywhere("columns_assumed.water_years", month=calendar.month_name[by_year.year_start])
    else:
        for part in parts_of(table, stated, options):
            read_part(reading, part, codes)


def read_arranged(reading: Reading, table: Table, codes: Codes | None = None, column: str | None = None) -> None:
    """Read a table by the names of its columns. Agency formats rename theirs, and explain their `codes`.

    `column` names the discharge, where its own name would not show it.
    """
    read_part(reading, Part(table, Stated(values=() if column is None else (table.require(column),))), codes)


def read_stations(reading: Reading, table: Table, columns: list[int]) -> None:
    """Read these columns, each as a station of its own name."""
    read_part(reading, Part(table, Stated(values=tuple(columns)), is_one_of_several=True), None)
