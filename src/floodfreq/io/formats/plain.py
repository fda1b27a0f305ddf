"""Plain tables: long or wide, of one station or many, with records or annual maxima."""

from floodfreq.io import vocabulary
from floodfreq.io.detection import statements
from floodfreq.io.detection.calendars import as_record
from floodfreq.io.detection.columns import time_and_value_columns
from floodfreq.io.detection.evidence import choose_flows
from floodfreq.io.inputs.codes import USGS_PEAKS, Codes, record_codes
from floodfreq.io.inputs.peak_lists import add_peak_list
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.inputs.table_maxima import holds_maxima, read_maxima
from floodfreq.io.inputs.table_series import each_series
from floodfreq.io.tables.row_times import row_times, with_written_dates, without_footer
from floodfreq.io.tables.table import Table
from floodfreq.option_names import option
from floodfreq.series.record import DAY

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
    codes = USGS_PEAKS if table.find("peak_cd") is not None else None
    read_arranged(reading, as_record(table, reading.options.date_order), reading.options.column, codes)
    if table.sheets:
        reading.note_everywhere("sheets_joined", sheets=list(table.sheets))


def read_arranged(reading: Reading, table: Table, column: str | None = None, codes: Codes | None = None) -> None:
    """Read a table by the names of its columns. Agency formats rename theirs, and explain their `codes`."""
    keys, numeric = time_and_value_columns(table)
    values = [table.require(column)] if column else numeric or list(keys.values())
    table, skipped = without_footer(table, keys.get("year", keys.get("date", 0)), values)
    if "date" in keys:
        table = with_written_dates(table, keys["date"])
    if "variable" in keys:
        table = statements.discharge_rows(table, keys["variable"])
    is_peak_list = reading.options.record_years is not None and not {"date", "day", "day_of_year"}.isdisjoint(keys)
    of_maxima = is_peak_list or holds_maxima(table, keys)
    if "statistic" in keys:
        table = statements.statistic_rows(table, keys["statistic"], of_maxima)
    flows = choose_flows(table, keys, numeric, column, reading.options.unit, of_maxima)
    for flow in flows.columns:
        table = statements.without_units_in_cells(table, flow)
    if is_peak_list:
        _read_peak_lists(reading, table, keys, flows.columns)
    else:
        (read_maxima if of_maxima else _read_records)(reading, table, keys, flows.columns, codes)
    if skipped:
        reading.note_everywhere("rows_skipped.remarks", count=skipped)
    if flows.assumed:
        reading.note_everywhere(f"columns_assumed.{flows.assumed}")
    if flows.ignored:
        used, ignored = (
            [table.names[c] or f"column {c + 1}" for c in group] for group in (flows.columns, flows.ignored)
        )
        reading.note_everywhere("columns_ignored.others", used=used, ignored=ignored)


def _read_records(reading: Reading, table: Table, keys: dict[str, int], flows: list[int], codes: Codes | None) -> None:
    times = row_times(table, keys, reading.options.date_order)
    for series in each_series(reading, table, keys, flows, times):
        station, series_times, values = series.station, times.select(series.rows), series.numbers.values
        words = {word for text in series.statements for word in vocabulary.all_words_of(text)}
        if len(series.statements) > 1 and words & {"min", "minimum"}:
            raise table.error(0, "it holds each day's lowest discharge, which cannot show floods. Get the daily means.")
        lines = table.lines[series.rows]
        reading.add_record(station, series_times, values, series.unit, lines, table.names[series.column])
        reading.note_missing(station, series.numbers.marks)
        if words & {"max", "maximum", "tagesmaximum"}:
            reading.note("values_are_maxima", station)
        if series.flags is not None:
            year_start = reading.options.year_start or 1
            reading.findings += record_codes(station, series.flags, codes, series_times.local, values, year_start)


def _read_peak_lists(reading: Reading, table: Table, keys: dict[str, int], flows: list[int]) -> None:
    if not reading.options.takes_peak_lists:
        raise table.source.error(
            f"with {option('record_years')} it is a list of peaks over a threshold. Add {option('model', 'pot')}."
        )
    days = row_times(table, keys, reading.options.date_order).local // DAY
    for series in each_series(reading, table, keys, flows):
        add_peak_list(reading, series.station, days[series.rows], series.numbers.values, series.unit, 0)
