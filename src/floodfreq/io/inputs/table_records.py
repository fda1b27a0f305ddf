"""Tables of dated values: records, and lists of peaks over a threshold."""

from floodfreq.io.inputs.codes import record_codes
from floodfreq.io.inputs.peak_lists import add_peak_list
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.inputs.table_series import Columns, Series, each_series
from floodfreq.io.tables.row_times import dated_rows, row_times
from floodfreq.io.tables.table import Table
from floodfreq.io.tables.times import Times
from floodfreq.io.vocabulary import all_words_of
from floodfreq.option_names import option
from floodfreq.series.record import DAY


def read_records(reading: Reading, table: Table, columns: Columns) -> None:
    dated, times = dated_rows(table, columns.keys, columns.flows, reading.options.date_order)
    for series in each_series(reading, dated, columns, times):
        station, series_times = series.station, times.select(series.rows)
        name = dated.names[series.column]
        reading.add_record(station, series_times, series.numbers.values, series.unit, dated.lines[series.rows], name)
        reading.note_missing(station, series.numbers.marks)
        if _are_maxima(series):
            reading.note("values_are_maxima", station)
        if len(dated) < len(table):
            reading.note("rows_skipped.no_such_day", station, count=len(table) - len(dated))
        _note_codes(reading, series, columns, series_times)


def _are_maxima(series: Series) -> bool:
    words = {word for text in series.statements for word in all_words_of(text)}
    return not words.isdisjoint({"max", "maxima", "maximum", "tagesmaximum"})


def read_peak_lists(reading: Reading, table: Table, columns: Columns) -> None:
    if not reading.options.takes_peak_lists:
        raise table.source.error(
            f"with {option('record_years')} it is a list of peaks over a threshold. Add {option('model', 'pot')}."
        )
    times = row_times(table, columns.keys, reading.options.date_order)
    for series in each_series(reading, table, columns):
        days = times.local[series.rows] // DAY
        values = reading.without_codes(series.station, series.numbers.values)
        add_peak_list(reading, series.station, days, values, series.unit, 0)
        _note_codes(reading, series, columns, times.select(series.rows))


def _note_codes(reading: Reading, series: Series, columns: Columns, times: Times) -> None:
    year_start = reading.options.year_start or 1
    for flags in series.flags:
        values = series.numbers.values
        reading.findings += record_codes(series.station, flags, columns.codes, times.local, values, year_start)
