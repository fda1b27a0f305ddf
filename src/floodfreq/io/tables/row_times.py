"""The time of each row of a table, from one column or several, and the rows that have none."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.arrays import Ints, first_true
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.table import Table, as_mask, is_filled
from floodfreq.io.tables.times import NO_OFFSET, ZONE_HOURS, Times, looks_like_date, parse_times
from floodfreq.series.record import DAY, HOUR

_EXCEL_DAY_OF_1970 = 25569


def without_footer(table: Table, key: int, values: list[int]) -> tuple[Table, int]:
    """Drop remarks and the block of text or totals after the last dated row; count the rows dropped.

    A row among the data that has a value but no date stays, and is refused when its date is read.
    """
    cells = table.columns[key]
    dated = as_mask(pc.ascii_is_decimal(pc.binary_slice(cells.view(pa.binary()), 0, 1).view(pa.string()))).copy()
    dated[_end_of_dates(table, cells) :] = False
    if dated.all():
        return table, 0
    others = np.flatnonzero(~dated)
    dated[others] = [looks_like_date(cell) for cell in cells.take(others).to_pylist()]
    if not dated.any():
        return table, 0
    valued = np.logical_or.reduce([is_filled(table.columns[column]) for column in values])
    keep = dated | (valued & (np.arange(len(table)) < np.flatnonzero(dated)[-1]))
    return table.select(keep), int(np.sum(~keep))


def _end_of_dates(table: Table, cells: pa.StringArray) -> int:
    """The row from which other figures follow the dates. Without an empty or comment line before them, they
    may as well be mistyped dates, and are left in to be refused."""
    if looks_like_date(cells[0].as_py()):
        tail = cells[-2000:].to_pylist()
        if (back := first_true([looks_like_date(cell) for cell in reversed(tail)])) is not None:
            end = len(table) - back
            return end if end < len(table) and table.lines[end] > table.lines[end - 1] + 1 else len(table)
    return len(table)


def row_times(table: Table, keys: dict[str, int], date_order: str | None, partial: bool = False) -> Times:
    """From a date, or year, month and day; then a clock, or hour and minute; then a zone."""
    cells = {role: table.columns[column] for role, column in keys.items()}
    if "date" in cells:
        text = cells["date"]
    elif "day_of_year" in cells and not {"month", "day"} <= cells.keys():
        text = dates_from_day_of_year(table, keys["year"], keys["day_of_year"])
    elif not {"month", "day"} <= cells.keys():
        raise table.source.error("the rows have a year but no date. Add a column date, or month and day.")
    else:
        parts = (_whole(cells[role]) for role in ("year", "month", "day"))
        text = pc.binary_join_element_wise(*parts, "-")
    clock = None
    if "clock" in cells:
        # Spreadsheets drop the leading zeros of 0030, and give a bare time of day the date of their epoch.
        clock = pc.replace_substring_regex(cells["clock"], r"^1(899-12-3[01]|900-01-01)[ T]", "")
        if as_mask(pc.match_substring_regex(clock, r"^\d{3,4}$")).any():
            clock = pc.if_else(pc.ascii_is_decimal(clock), pc.utf8_lpad(clock, 4, "0"), clock)
    elif "hour" in cells:
        minutes = pc.utf8_lpad(_whole(cells["minute"]), 2, "0") if "minute" in cells else "00"
        clock = pc.binary_join_element_wise(_whole(cells["hour"]), minutes, ":")
    # Helper columns beside a whole timestamp add nothing to it.
    if clock is not None and not as_mask(pc.match_substring_regex(text, r"\d:\d\d")).any():
        text = pc.utf8_rtrim(pc.binary_join_element_wise(text, clock, " "), " -:")
    elif clock is not None and as_mask(pc.match_substring_regex(text, r"[ T]0?0:00(:00(\.0+)?)?$")).all():
        text = pc.binary_join_element_wise(pc.replace_substring_regex(text, r"[ T]0?0:00.*", ""), clock, " ")
    times = parse_times(text, table.error, date_order, partial)
    return replace(times, offsets=_zone_offsets(table, keys["zone"])) if "zone" in keys else times


def dates_from_day_of_year(table: Table, year: int, day: int) -> pa.StringArray:
    years, days = read_numbers(table, year).values, read_numbers(table, day).values
    is_leap = (years % 4 == 0) & ((years % 100 != 0) | (years % 400 == 0))
    if (row := first_true(~((years >= 1) & (years <= 9999) & (days >= 1) & (days <= 365 + is_leap)))) is not None:
        problem = f"{table.names[year]} and {table.names[day]} are no year and day of the year. Correct them."
        raise table.error(row, problem)
    starts = (years.astype(int) - 1970).astype("datetime64[Y]").astype("datetime64[D]")
    return pc.cast(pa.array(starts + (days.astype(int) - 1)), pa.string())


def _whole(cells: pa.StringArray) -> pa.StringArray:
    return pc.replace_substring_regex(cells, r"[.,]0+$", "")


def with_written_dates(table: Table, column: int) -> Table:
    """Dates as text, where a spreadsheet saved them as its day numbers. Those that could be years are years."""
    cells, sample = table.columns[column], table.sample(column)
    is_serial = [re.fullmatch(r"(?!1[5-9]\d\d$|2[01]\d\d$)\d{3,5}([.,]\d+)?", cell) for cell in sample]
    if sum(map(bool, is_serial)) <= len(sample) / 2:
        return table
    days = read_numbers(table, column).values - _EXCEL_DAY_OF_1970
    known = np.abs(days) < 100_000
    # Day numbers are often saved with too few digits to hold the seconds.
    seconds = np.round(np.where(known, days, 0) * DAY / 60).astype(np.int64) * 60
    written = pc.if_else(known, pc.cast(pa.array(seconds, pa.timestamp("s")), pa.string()), cells)
    return replace(table, columns=[*table.columns[:column], written, *table.columns[column + 1 :]])


def _zone_offsets(table: Table, column: int) -> Ints:
    encoded = table.columns[column].dictionary_encode()
    names = [name.upper() for name in encoded.dictionary.to_pylist()]
    kinds = encoded.indices.to_numpy()
    # One zone throughout needs no conversion, whatever it is called.
    if len(set(filter(None, names))) > 1:
        for kind, name in enumerate(names):
            if name and name not in ZONE_HOURS:
                problem = f"the time zone '{name}' is unknown. Write it into the time, as in 2001-12-31 23:00+01:00."
                raise table.error(int(np.argmax(kinds == kind)), problem)
    return np.array([int(ZONE_HOURS[name] * HOUR) if name in ZONE_HOURS else NO_OFFSET for name in names])[kinds]
