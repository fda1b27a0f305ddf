"""An ensemble of whole records, as rating software gives: the years or times, and a column for each draw."""

from dataclasses import replace

from floodfreq.io.detection.columns import time_and_value_columns
from floodfreq.io.inputs.side_tables import from_any_sheet
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.opening import open_table
from floodfreq.io.tables.source import Origin
from floodfreq.io.vocabulary import words_of

FEWEST_DRAWS = 10
# Such a column sums the draws up, and is none of them.
_SUMMARY_WORDS = frozenset("best maxpost map mean median lower upper min sd std recorded gauged".split())


def options_for_draws(path: Origin, options: ReadOptions) -> ReadOptions:
    """Those with which the reader of discharge takes each draw as a station. The record's own layout does not hold."""
    own = ReadOptions(
        unit=options.unit,
        date_order=options.date_order,
        decimal=options.decimal,
        encoding=options.encoding,
        sheet=options.sheet,
        files=options.files,
        year_start=options.year_start,
    )
    return from_any_sheet(lambda tried: _with_columns(path, tried.for_file(path)), own)


def _with_columns(path: Origin, options: ReadOptions) -> ReadOptions:
    if options.column is not None:
        return options
    table = open_table(path, options)
    keys, numeric = time_and_value_columns(table)
    draws = [column for column in numeric if _SUMMARY_WORDS.isdisjoint(words_of(table.names[column]))]
    if len(draws) < FEWEST_DRAWS:
        raise table.source.error(
            f"it has {len(draws)} columns of draws, and an interval needs {FEWEST_DRAWS} or more. Give the year or the "
            "time, and then a column for each draw of the whole record."
        )
    if "station" in keys and len(table.columns[keys["station"]].unique()) > 1:
        raise table.source.error("it has several stations. Give each station's draws in a file of their own.")
    return replace(options, column=tuple(str(column + 1) for column in draws), station_column="0")
