"""The year of each row in a table of annual or monthly maxima."""

import calendar
import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.arrays import Ints, Mask, first_true
from floodfreq.errors import InputError
from floodfreq.findings import Finding
from floodfreq.io.detection.cells import month_in, mostly
from floodfreq.io.inputs.peaks import peak_times, peak_years
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.row_times import row_times, without_zero_decimals
from floodfreq.io.tables.table import Table
from floodfreq.io.tables.times import Times, is_written_date, looks_like_date, parse_times
from floodfreq.io.vocabulary import words_of
from floodfreq.samples.years import month_of, water_year
from floodfreq.series.record import DAY

_OF_WATER_YEARS = re.compile(r"wy|water.*|hydro.*|hidro.*|wasserjahr|abflussjahr")
_OF_STARTS = frozenset("start starting begin beginning from".split())


@dataclass(frozen=True)
class RowYears:
    """`months` are 0 where unknown, and `times` are text. `are_regrouped` says that the dates overruled a column of
    years. `findings` have no station yet."""

    years: Ints
    months: Ints
    times: np.ndarray
    are_regrouped: bool = False
    findings: tuple[Finding, ...] = ()


def row_years(table: Table, keys: dict[str, int], options: ReadOptions, are_months: bool) -> RowYears:
    """Calendar years give way to the dates where the user's years start in another month. Water years are kept."""
    year_start = options.year_start or 1
    if "year" not in keys:
        times = row_times(table, keys, options.date_order, partial=True)
        return RowYears(peak_years(times, year_start), _months_of(times), peak_times(times))
    years = read_years(table, keys["year"])
    months = _listed_months(table, keys["month"]) if "month" in keys else np.zeros(len(table), np.int64)
    texts = np.full(len(table), "", dtype=object)
    if "date" in keys and keys["date"] != keys["year"]:
        texts = table.columns[keys["date"]].to_numpy(zero_copy_only=False).copy()
    elif not months.any() or not (are_months or "day" in keys):
        # Beside the month of each flood, the year may be a water year already.
        return RowYears(years, months, texts)
    elif (own_start := _first_month(table, keys, years, months)) != 1:
        is_other = options.year_start is not None and own_start not in (None, year_start)
        kept = [Finding("year_start_kept.own_years", month=calendar.month_name[own_start or 0])] if is_other else []
        return RowYears(years, months, texts, findings=tuple(kept))
    try:
        is_dated, times = _dates_beside_years(table, keys, years, months, options.date_order)
    except InputError:
        # Beside a year the time only informs, so one that cannot be read is passed on as it stands.
        unread = [Finding("year_start_kept.unread_dates")] if year_start != 1 else []
        return RowYears(years, months, texts, findings=tuple(unread))
    texts[is_dated] = peak_times(times)
    months[is_dated] = np.where(times.precision > 0, _months_of(times), months[is_dated])
    by_date = years.copy()
    by_date[is_dated] = peak_years(times, year_start)
    are_calendar_years = np.array_equal(peak_years(times, 1), years[is_dated])
    if options.year_start is not None and (are_calendar_years or (are_months and is_dated.all())):
        is_changed = not np.array_equal(by_date, years)
        return RowYears(by_date, months, texts, is_changed, (Finding("years_from_dates"),) if is_changed else ())
    return RowYears(years, months, texts)


def read_years(table: Table, column: int) -> Ints:
    """A water year written 1990/91, or as its first or last day, is named after the year in which it ends."""
    cells = table.columns[column]
    if mostly(table.sample(column, 5), is_written_date):
        return _years_of_first_or_last_days(table, column)
    encoded = cells.dictionary_encode()
    parts = encoded.dictionary.to_pandas().str.extract(r"^(\d{1,4})(?:[.,]0+|[-/](\d\d|\d{4}))?$").astype(float)
    parts = parts.iloc[encoded.indices.to_numpy()]
    spans = parts[1].notna()
    bad = parts[0].isna() | (spans & ((parts[0] + 1 - parts[1]) % 100 != 0))
    if (row := first_true(bad)) is not None:
        raise table.error(row, f"'{cells[row].as_py()[:40]}' is not a year. Write it as 2001.")
    if parts[0].median() > 1500 and (row := first_true(parts[0] < 100)) is not None:
        raise table.error(
            row, f"'{cells[row].as_py()}' is no year among these. Remove any other table beneath this one."
        )
    words = words_of(table.names[column])
    is_named_for_start = bool(_OF_STARTS.intersection(words)) and any(map(_OF_WATER_YEARS.fullmatch, words))
    return (parts[0] + (spans | is_named_for_start)).to_numpy(dtype=np.int64)


def _years_of_first_or_last_days(table: Table, column: int) -> Ints:
    cells = table.columns[column]
    # The order of day and month cannot matter: 1 January is the same in both, and a last day is above 12.
    order = None if re.search(r"(?<!\d)(1[3-9]|2\d|3[01])[-/.]", cells[0].as_py()) else "dmy"
    days = parse_times(cells, table.error, order).local // DAY
    dates = days.astype("datetime64[D]")
    is_last_day = (dates - dates.astype("datetime64[M]")).astype(np.int64) >= 27
    return water_year(np.where(is_last_day, days, days + 364), 1)


def _months_of(times: Times) -> Ints:
    return np.where(times.precision > 0, month_of(times.local // DAY), 0)


def _listed_months(table: Table, column: int) -> Ints:
    encoded = table.columns[column].dictionary_encode()
    months = np.array([month_in(cell) for cell in encoded.dictionary.to_pylist()], np.int64)
    return np.where(months <= 12, months, 0)[encoded.indices.to_numpy()]


def _first_month(table: Table, keys: dict[str, int], years: Ints, months: Ints) -> int | None:
    """The month in which the table's own years start. None for water years whose start does not show."""
    turns = (np.diff(years) == 1) & (months[1:] == months[:-1] % 12 + 1)
    if np.sum(np.diff(years) == 0) > len(table) / 2 and turns.any():
        return int(np.bincount(months[1:][turns]).argmax())
    is_named = any(map(_OF_WATER_YEARS.fullmatch, words_of(table.names[keys["year"]])))
    return None if is_named or re.search(r"\d[-/]\d", table.columns[keys["year"]][0].as_py()) else 1


def _dates_beside_years(
    table: Table, keys: dict[str, int], years: Ints, months: Ints, date_order: str | None
) -> tuple[Mask, Times]:
    """Which rows have a date, whole or in part, and those dates."""
    if "date" in keys:
        cells = table.columns[keys["date"]].to_pylist()
        is_dated = np.array([looks_like_date(cell) or bool(re.fullmatch(r"\d{4}([-/]\d\d?)?", cell)) for cell in cells])
        if not is_dated.any():
            raise InputError("no date")
        dated = table.select(is_dated)
        try:
            return is_dated, row_times(dated, keys, date_order, partial=True)
        except InputError:
            return is_dated, row_times(dated, {"date": keys["date"]}, date_order, partial=True)
    days = pa.repeat("0", len(table))
    if "day" in keys:
        whole = without_zero_decimals(table.columns[keys["day"]])
        days = pc.if_else(pc.ascii_is_decimal(whole), whole, "0")
    parts = [pc.cast(pa.array(numbers), pa.string()) for numbers in (years, months)]
    dated = table.with_column("date", pc.binary_join_element_wise(*parts, days, "-")).select(months > 0)
    return months > 0, row_times(dated, {"date": len(table.names)}, None, partial=True)
