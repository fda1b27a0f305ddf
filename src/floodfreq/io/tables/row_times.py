"""The time of each row of a table, from one column or several, and the rows that have none."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.arrays import Ints, Mask, first_true
from floodfreq.io.tables.intervals import written_times
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.table import Table, as_mask, is_filled
from floodfreq.io.tables.times import NO_OFFSET, NO_SUCH_DAY, ZONE_HOURS, Times, looks_like_date, parse_times
from floodfreq.option_names import option
from floodfreq.series.record import DAY, HOUR

TIME_ROLES = ("date", "year", "month", "day", "day_of_year", "clock", "hour", "minute")
_EXCEL_DAY_OF_1970 = 25569
_SERIAL = re.compile(r"(?!1[5-9]\d\d$|2[01]\d\d$)-?\d{3,5}([.,]\d+)?")
_TOTALS = r"^(total|sum|summe|somme|suma|mean|average|avg|median|min|minimum|max|maximum|count)\W?$"
# More rows of values than these are no totals beneath a table.
_MOST_TOTALS = 12


def leading_time_column(table: Table, keys: dict[str, int]) -> int:
    """The column of the year or of the date, whichever is the fuller."""
    columns = [keys[role] for role in ("year", "date") if role in keys] or [0]
    return columns[0] if len(columns) == 1 else max(columns, key=lambda column: is_filled(table.columns[column]).sum())


def without_footer(table: Table, key: int, values: list[int]) -> tuple[Table, int]:
    """Drop remarks, totals, and the block of text after the last dated row; count the rows dropped.

    Any other row among the data that has a value but no date stays, and is refused when its date is read.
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
    first, last = np.flatnonzero(dated)[[0, -1]]
    undated = table.select(~dated)
    rows = np.flatnonzero(~dated)
    has_text = undated.only(values).filled_cells() > 0
    has_number = _any_matches(undated, values, r"^[-+<>]?[\d.,]")
    is_total = _any_matches(undated, list(range(len(table.names))), _TOTALS)
    # Above the first date, words are further lines of the header.
    is_value = np.where(rows < first, has_number & ~is_total, has_text)
    is_cut_off = (rows > last) & has_number & ~is_total & ~is_filled(undated.columns[key])
    if is_cut_off.sum() > _MOST_TOTALS and table.lines[rows[is_cut_off][0]] == table.lines[last] + 1:
        raise table.error(
            last + 1,
            f"the values go on, but their times in {table.label(key)} end. {table.as_seen()} Write a time on each row, "
            f"or name the right column with {option('time_columns')}.",
        )
    keep = dated
    keep[rows[is_value & (rows < last)]] = True
    return table.select(keep), int(np.sum(~keep))


def are_totals(table: Table) -> Mask:
    """The rows that start with a word such as Total, in a table whose other rows do not."""
    is_total = _any_matches(table, [0], _TOTALS)
    return is_total & (is_total.sum() <= min(_MOST_TOTALS, len(table) // 4))


def _any_matches(table: Table, columns: list[int], pattern: str) -> Mask:
    matches = (pc.match_substring_regex(table.columns[column], pattern, ignore_case=True) for column in columns)
    return np.logical_or.reduce([as_mask(match) for match in matches])


def _end_of_dates(table: Table, cells: pa.StringArray) -> int:
    """The row from which other figures follow the dates. Without an empty or comment line before them, they
    may as well be mistyped dates, and are left in to be refused."""
    if looks_like_date(cells[0].as_py()):
        from_the_end = (cells[row].as_py() for row in range(len(cells) - 1, max(len(cells) - 2001, -1), -1))
        if (
            back := next((count for count, cell in enumerate(from_the_end) if looks_like_date(cell)), None)
        ) is not None:
            end = len(table) - back
            return end if end < len(table) and table.lines[end] > table.lines[end - 1] + 1 else len(table)
    return len(table)


def dated_rows(table: Table, keys: dict[str, int], values: list[int], date_order: str | None) -> tuple[Table, Times]:
    """The rows of a record and their times, without the empty days that fill each month up to 31."""
    times = row_times(table, keys, date_order, padded=True)
    is_padding = times.precision == NO_SUCH_DAY
    if not is_padding.any():
        return table, times
    padding = table.select(is_padding)
    has_flow = np.logical_or.reduce([are_flows(padding.columns[column]) for column in values])
    if has_flow.any() or is_padding.all():
        row = int(np.argmax(has_flow))
        date = "-".join(padding.columns[keys[role]][row].as_py() for role in _date_roles(keys))
        raise padding.error(row, f"there is no such date or time as '{date}', yet it has a value. Correct it.")
    return table.select(~is_padding), times.select(~is_padding)


def _date_roles(keys: dict[str, int]) -> tuple[str, ...]:
    return ("date",) if "date" in keys else ("year", "month", "day")


def are_flows(cells: pa.StringArray) -> Mask:
    """False for what a day that does not exist is filled with: nothing, a zero, or a mark of a missing value."""
    is_positive = as_mask(pc.match_substring_regex(cells, r"^[\d.,]*[1-9]"))
    return is_positive & ~as_mask(pc.match_substring_regex(cells, r"^9{3,}([.,][09]*)?$"))


def row_times(
    table: Table, keys: dict[str, int], date_order: str | None, partial: bool = False, padded: bool = False
) -> Times:
    """From a date, or year, month and day; then a clock, or hour and minute; then a zone."""
    cells = {role: table.columns[column] for role, column in keys.items()}
    if "date" in cells:
        text = cells["date"]
    elif "day_of_year" in cells and not {"month", "day"} <= cells.keys():
        text = dates_from_day_of_year(table, keys["year"], keys["day_of_year"])
    elif not {"month", "day"} <= cells.keys():
        raise table.source.error(
            f"the rows have a year but no date. {table.as_seen()} Add a column date, or name those of the year, "
            f"month and day with {option('time_columns')}."
        )
    else:
        parts = (without_zero_decimals(cells[role]) for role in ("year", "month", "day"))
        text = pc.binary_join_element_wise(*parts, "-")
    clock = None
    if "clock" in cells:
        # Spreadsheets drop the leading zeros of 0030, and give a bare time of day the date of their epoch.
        clock = pc.replace_substring_regex(cells["clock"], r"^1(899-12-3[01]|900-01-01)[ T]", "")
        if as_mask(pc.match_substring_regex(clock, r"^\d{3,4}$")).any():
            clock = pc.if_else(pc.ascii_is_decimal(clock), pc.utf8_lpad(clock, 4, "0"), clock)
    elif "hour" in cells:
        minutes = pc.utf8_lpad(without_zero_decimals(cells["minute"]), 2, "0") if "minute" in cells else "00"
        clock = pc.binary_join_element_wise(without_zero_decimals(cells["hour"]), minutes, ":")
    # Helper columns beside a whole timestamp add nothing to it.
    if clock is not None and not as_mask(pc.match_substring_regex(text, r"\d:\d\d")).any():
        text = pc.utf8_rtrim(pc.binary_join_element_wise(text, clock, " "), " -:")
    elif clock is not None and as_mask(pc.match_substring_regex(text, r"[ T]0?0:00(:00(\.0+)?)?$")).all():
        text = pc.binary_join_element_wise(pc.replace_substring_regex(text, r"[ T]0?0:00.*", ""), clock, " ")
    times = parse_times(text, table.error, date_order, partial, padded)
    return replace(times, offsets=_zone_offsets(table, keys["zone"])) if "zone" in keys else times


def dates_from_day_of_year(table: Table, year: int, day: int) -> pa.StringArray:
    years, days = read_numbers(table, year).values, read_numbers(table, day).values
    is_leap = (years % 4 == 0) & ((years % 100 != 0) | (years % 400 == 0))
    if (row := first_true(~((years >= 1) & (years <= 9999) & (days >= 1) & (days <= 365 + is_leap)))) is not None:
        problem = f"{table.names[year]} and {table.names[day]} are no year and day of the year. Correct them."
        raise table.error(row, problem)
    starts = (years.astype(int) - 1970).astype("datetime64[Y]").astype("datetime64[D]")
    return pc.cast(pa.array(starts + (days.astype(int) - 1)), pa.string())


def without_zero_decimals(cells: pa.StringArray) -> pa.StringArray:
    return pc.replace_substring_regex(cells, r"[.,]0+$", "")


def with_written_dates(table: Table, column: int) -> Table:
    """Dates as text, where a spreadsheet saved them as its day numbers. Those that could be years are years.

    Excel has no day numbers before 1900, so earlier dates stand among them as text.
    """
    cells = table.columns[column]
    sample = [*table.sample(column), *filter(None, cells[-1:].to_pylist())]
    serials = sum(bool(_SERIAL.fullmatch(cell)) for cell in sample)
    if not serials:
        return table
    is_early_text = [looks_like_date(cell) and bool(re.search(r"1[6-8]\d\d", cell)) for cell in sample]
    if serials <= (len(sample) - sum(is_early_text)) / 2:
        return table
    is_number = as_mask(pc.match_substring_regex(cells, r"^-?\d+([.,]\d+)?$"))
    days = np.full(len(table), np.nan)
    days[is_number] = read_numbers(table.only([column]).select(is_number), 0).values
    if not np.any((days < 1) | (days // 1 == 60)):
        days[days < 60] += 1  # Excel counts a 29 February in 1900
    known = np.abs(days - _EXCEL_DAY_OF_1970) < 100_000
    # Day numbers are often saved with too few digits to hold the seconds.
    seconds = np.round(np.where(known, days - _EXCEL_DAY_OF_1970, 0) * DAY / 60).astype(np.int64) * 60
    return table.with_cells(column, pc.if_else(known, written_times(seconds), cells))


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
