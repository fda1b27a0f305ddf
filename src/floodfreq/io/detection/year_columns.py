"""Tables with a column for each year, or a column for each month, turned into tables with a row for each value."""

import calendar
import re
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.arrays import Ints
from floodfreq.io.detection.cells import (
    YEAR,
    are_whole_numbers,
    is_measurement,
    month_columns,
    month_in,
    mostly,
    named_month,
)
from floodfreq.io.detection.stated import Stated
from floodfreq.io.tables.layout import year_columns
from floodfreq.io.tables.row_times import are_flows, row_times
from floodfreq.io.tables.table import Table, as_mask
from floodfreq.io.tables.times import looks_like_date
from floodfreq.io.vocabulary import FLOW_ROLES, role_of
from floodfreq.samples.years import month_of

_CARRIED = ("variable", "statistic", "unit", "duration")
_DAY_AND_MONTH = re.compile(r"\d\d?[-/. ]+[^\W\d]{3,9}\.?|[^\W\d]{3,9}\.?[-/ ]+\d\d?|\d\d[-/]\d\d|\d\d?\.\d\d?\.")
# It has a 29 February.
_ANY_YEAR = "2000"


@dataclass(frozen=True)
class Stacked:
    """`are_numbered` says that the rows were stations without names. `year_start` is the month in which they began."""

    table: Table
    are_numbered: bool = False
    year_start: int = 1


def stack_years(table: Table, stated: Stated, date_order: str | None) -> Stacked | None:
    """For a table whose rows are stations, days of the year or months. None if its columns are no years."""
    years = year_columns(table.names)
    if not years or stated.values:
        return None
    others = [column for column in range(len(table.names)) if column not in years]
    if any(mostly(table.samples[column], YEAR.fullmatch) and _is_time(table, column, stated) for column in others):
        return None  # stations whose numbers look like years
    dates = next((c for c in others if mostly(table.samples[c], looks_like_date) and c != stated.station), None)
    if dates is not None and _is_time(table, dates, stated) and not _lie_within_a_year(table, dates, date_order):
        return None
    for column in others:
        if _names_its_rows(table, column):
            # A row of dates may stand beside the row of floods.
            is_of_times = [role_of(cell) == "time" for cell in table.columns[column].to_pylist()]
            table = table.renamed(column, "variable").select(~np.array(is_of_times))
    carried = {table.names[column]: table.columns[column] for column in others if _is_carried(table, column)}
    within_year, months = _times_within_the_year(table, others, stated, date_order)
    are_numbered = False
    if (station := _station_column(table, others, stated, has_times=bool(within_year))) is not None:
        carried["station"] = table.columns[station]
    elif (
        not within_year and len(table) > 1 and not any(len(cells.unique()) == len(table) for cells in carried.values())
    ):
        carried["station"] = pa.array([f"row{row}" for row in range(1, len(table) + 1)])
        are_numbered = True
    row_years = np.repeat(list(years.values()), len(table))
    year_start = 1
    if months is not None and np.sum(np.diff(months) < 0) == 1 and months[-1] < months[0]:
        # A water year is named after the year in which it ends.
        year_start = int(months[0])
        row_years = row_years - np.tile(months >= year_start, len(years)) * ("day" in within_year)
    wording = re.sub(r"\d{4}([-/.,]\d+)?", " ", table.names[next(iter(years))]).strip(" _")
    name = wording if len(wording) > 1 and wording.lower() not in ("wy", "yr", "year") else "value"
    stacked = _stacked(table, list(years), name, carried | within_year)
    stacked = stacked.with_column("year", pc.cast(pa.array(row_years), pa.string()))
    values = stacked.columns[0]
    keep = as_mask(pc.match_substring_regex(values, r"\d"))
    if "day_of_year" in within_year:
        is_leap = np.array([calendar.isleap(year) for year in row_years])
        is_366 = as_mask(pc.starts_with(stacked.columns[stacked.require("doy")], "366"))
        keep &= is_leap | ~is_366 | are_flows(values)
    if not keep.any():
        raise table.source.error("every discharge value is missing. Export a period that has data.")
    return Stacked(stacked.select(keep), are_numbered, year_start)


def stack_months(table: Table, stated: Stated) -> Table | None:
    """For a table with a row for each year and a column for each month. None for any other."""
    months = month_columns(table.names)
    years = [c for c, name in enumerate(table.names) if c in stated.times or role_of(name) == "year"] or [0]
    if len(months) < 12 or stated.values or len(years) > 1 or not mostly(table.samples[years[0]], YEAR.fullmatch):
        return None
    table = table.select(as_mask(pc.match_substring_regex(table.columns[years[0]], r"^\d{4}")))
    carried = {table.names[column]: cells for column, cells in enumerate(table.columns) if _is_carried(table, column)}
    if (station := _station_column(table, list(range(len(table.names))), stated, has_times=True)) is not None:
        carried["station"] = table.columns[station]
    stacked = _stacked(table, list(months.values()), "value", carried | {"year": table.columns[years[0]]})
    stacked = stacked.with_column("month", pc.cast(pa.array(np.repeat(list(months), len(table))), pa.string()))
    # In order of time, which shows the month in which the years start.
    return stacked.take(np.argsort(np.tile(np.arange(len(table)), 12), kind="stable"))


def _stacked(table: Table, columns: list[int], name: str, repeated: dict[str, pa.StringArray]) -> Table:
    rows = np.tile(np.arange(len(table)), len(columns))
    cells = {name: pa.concat_arrays([table.columns[column] for column in columns])}
    cells |= {"doy" if key == "day_of_year" else key: column.take(rows) for key, column in repeated.items()}
    return replace(table, names=list(cells), columns=list(cells.values()), lines=table.lines[rows], positions=())


def _is_time(table: Table, column: int, stated: Stated) -> bool:
    is_first = column == 0 and role_of(table.names[0]) != "station" and column != stated.station
    return column in stated.times or role_of(table.names[column]) in ("time", "year") or is_first


def _lie_within_a_year(table: Table, column: int, date_order: str | None) -> bool:
    """Dates of one year may stand for the days of any. Stations numbered like years are few, and not in a long run."""
    if len(table) > 366 or len(year_columns(table.names)) < 8:
        return False
    return int(np.ptp(row_times(table, {"date": column}, date_order).local)) < 366 * 86400


def _names_its_rows(table: Table, column: int) -> bool:
    """Whether the cells are words such as discharge, stage and date, and not the names of stations."""
    roles = {role_of(cell) for cell in table.samples[column]}
    is_free = role_of(table.names[column]) not in (*_CARRIED, "station")
    return is_free and bool(roles - {"time"}) and roles <= {*FLOW_ROLES, "level", "weather", "time"}


def _is_carried(table: Table, column: int) -> bool:
    return role_of(table.names[column]) in _CARRIED


def _station_column(table: Table, others: list[int], stated: Stated, has_times: bool) -> int | None:
    if stated.station is not None or stated.has_no_station:
        return stated.station
    named = [column for column in others if role_of(table.names[column]) == "station"]
    if named or has_times or len(table) == 1:
        return min(named, key=lambda column: "name" in table.names[column].lower(), default=None)
    for column in others:
        cells = table.samples[column]
        is_label = cells and not _is_carried(table, column) and not any(map(_is_decimal, cells))
        if is_label and len(table.columns[column].unique()) == len(table) and (table.names[column] or column == 0):
            is_first_or_text = column == 0 or not mostly(cells, is_measurement)
            if is_first_or_text and role_of(table.names[column]) != "bookkeeping":
                return column
    return None


def _is_decimal(cell: str) -> bool:
    return bool(re.fullmatch(r"-?\d*[.,]\d+", cell))


def _times_within_the_year(
    table: Table, others: list[int], stated: Stated, date_order: str | None
) -> tuple[dict[str, pa.StringArray], Ints | None]:
    """The cells of each row's `month` and `day`, or of its `day_of_year`; and the months as numbers."""
    by_role = {role_of(table.names[column]): column for column in reversed(others)}
    for column in others:
        cells = table.samples[column]
        if column == stated.station or role_of(table.names[column]) == "station":
            continue
        is_date = mostly(cells, looks_like_date) and _is_time(table, column, stated)
        if is_date or (mostly(cells, _DAY_AND_MONTH.fullmatch) and len(table) > 31):
            dated = table if is_date else table.with_cells(column, _in_any_year(table.columns[column]))
            days = row_times(dated, {"date": column}, date_order).local.astype("datetime64[s]").astype("datetime64[D]")
            months = month_of(days.astype(np.int64))
            numbers = {"month": months, "day": (days - days.astype("datetime64[M]")).astype(np.int64) + 1}
            return {part: pc.cast(pa.array(values), pa.string()) for part, values in numbers.items()}, months
        if mostly(cells, named_month):
            by_role["month"] = column
    if "month" in by_role:
        cells = table.columns[by_role["month"]].to_pylist()
        months = np.array([month_in(cell) for cell in cells])
        return {part: table.columns[by_role[part]] for part in ("month", "day") if part in by_role}, months
    counts = [by_role.get("day_of_year"), by_role.get("day"), *stated.times, *(others[:1] if len(table) >= 365 else ())]
    for count in (column for column in counts if column is not None and role_of(table.names[column]) != "station"):
        is_named = count in stated.times or role_of(table.names[count]) in ("day", "day_of_year")
        if are_whole_numbers(table.samples[count], 1, 366, 32) and (is_named or len(table) <= 366):
            return {"day_of_year": table.columns[count]}, None
    return {}, None


def _in_any_year(cells: pa.StringArray) -> pa.StringArray:
    dates = []
    for cell in cells.to_pylist():
        gap = re.search(r"[-/. ]", cell)
        if cell[:1].isalpha():
            dates.append(f"{re.sub(r'[-/. ]+', ' ', cell)} {_ANY_YEAR}")
        else:
            dates.append(f"{cell.rstrip('.')}{gap[0] if gap else ' '}{_ANY_YEAR}")
    return pa.array(dates)
