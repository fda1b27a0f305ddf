"""Records printed as calendars: a row a month with a column a day, or a row a day with a column a month."""

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.arrays import first_true
from floodfreq.io.detection.cells import month_columns, month_in, named_month
from floodfreq.io.detection.row_kinds import with_kind_columns
from floodfreq.io.detection.stated import Stated, time_roles
from floodfreq.io.tables.layout import day_columns
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.row_times import are_flows, are_totals, with_written_dates
from floodfreq.io.tables.table import Table, as_mask
from floodfreq.io.tables.times import days_since_1970, looks_like_date, parse_times
from floodfreq.io.vocabulary import hinted_role, quantities_in, role_of

_CARRIED = ("station", "variable", "statistic", "unit")
_MONTH_AND_YEAR = re.compile(r"(?P<month>[^\W\d]+|\d\d?)\W+(?P<year>\d{4}|\d\d)")


def as_record(table: Table, stated: Stated, date_order: str | None) -> Table | None:
    """A calendar with a row for each day. None for any other table."""
    if len(table.names) < 12 or stated.values:
        return None
    roles = [role_of(name) for name in table.names]
    if stated.times:
        roles = [None if role in ("time", "year", "month", "day") else role for role in roles]
        if day_columns(table.names) or sum(bool(named_month(name)) for name in table.names) >= 12:
            roles = _with_stated_times(table, roles, stated, date_order)
    named = {role: roles.index(role) for role in _CARRIED if role in roles}
    carried = with_kind_columns(table, named, stated.columns)
    if stated.station is not None:
        carried["station"] = stated.station
    if series := day_columns(table.names):
        table = table.select(~are_totals(table))
        # Of FLOW1, FLOW_SYMBOL1 and so on, the series that names a quantity.
        name = max(series, key=lambda name: ("discharge" in quantities_in(name), -len(name)))
        if (months := _months_of_rows(table, roles, date_order)) is not None:
            of_codes = [columns for other, columns in series.items() if hinted_role(other) == "quality"]
            flags = {"flag": of_codes[0]} if of_codes else {}
            return stack_days(table, *months, {name or "value": series[name]} | flags, carried)
    months_named = month_columns(table.names)
    if len(months_named) == 12 and "day" in roles:
        return _stack_months(table, roles, [months_named[month] for month in range(1, 13)], carried)
    return None


def _with_stated_times(table: Table, roles: list[str | None], stated: Stated, order: str | None) -> list[str | None]:
    keys = time_roles(table, stated.times, order)
    if not day_columns(table.names) and len(keys) == 2:
        keys = {"year" if role == "year" else "day": column for role, column in keys.items()}
    stated_roles = {column: "time" if role == "date" else role for role, column in keys.items()}
    return [stated_roles.get(column, role) for column, role in enumerate(roles)]


def _months_of_rows(table: Table, roles: list[str | None], order: str | None) -> tuple[np.ndarray, np.ndarray] | None:
    """The year and month of each row, or None if the rows are no months."""
    if "year" in roles and "month" in roles and not {"day", "time"} & set(roles):
        cells = table.columns[roles.index("month")].to_pylist()
        return _years_down(table, roles.index("year")), np.array([month_in(cell) for cell in cells])
    if "day" in roles or ("year" in roles and "month" not in roles):
        return None
    column = roles.index("time") if "time" in roles else roles.index("month") if "month" in roles else 0
    cells = with_written_dates(table, column).columns[column]
    matches = [_MONTH_AND_YEAR.fullmatch(cell) for cell in cells.to_pylist()]
    if all(matches):
        cells = pa.array([f"1.{month_in(match['month'])}.{match['year']}" for match in matches if match])
    elif not any(looks_like_date(cell) or re.fullmatch(r"\d{4}-\d\d", cell) for cell in cells[:3].to_pylist()):
        return None
    # In dates such as 01/12/2004, the part that is always 1 is the day.
    for start, shown in ((r"^0?1\D", "dmy"), (r"^\d\d?\D0?1\D", "mdy")):
        order = order or (shown if as_mask(pc.match_substring_regex(cells, start)).all() else None)
    times = parse_times(cells, table.error, order, partial=True).local.astype("datetime64[s]")
    months = times.astype("datetime64[M]")
    if np.unique(months).size < np.unique(times).size / 2:
        return None  # a daily record of stations that are numbered from 1
    return months.astype(np.int64) // 12 + 1970, months.astype(np.int64) % 12 + 1


def _years_down(table: Table, column: int) -> np.ndarray:
    """A year may be written only on its first row."""
    years = pc.fill_null_forward(pa.array(read_numbers(table, column).values, from_pandas=True))
    return np.clip(years.fill_null(0).to_numpy(), 0, 10_000).astype(np.int64)


def stack_days(
    table: Table, years: np.ndarray, months: np.ndarray, series: dict[str, list[int]], carried: dict[str, int]
) -> Table:
    """From rows that are these months. Each of `series`, the values first, has a column for each of 31 days."""
    days = np.repeat(np.arange(1, 32), len(table))
    return _stacked(table, (np.tile(years, 31), np.tile(months, 31), days), series, carried)


def _stack_months(table: Table, roles: list[str | None], columns: list[int], carried: dict[str, int]) -> Table:
    # Rows of means and extremes follow the days.
    table = table.select(as_mask(pc.match_substring_regex(table.columns[roles.index("day")], r"^\d\d?([.,]0+)?$")))
    days = read_numbers(table, roles.index("day")).values.astype(np.int64)
    in_titles = set(re.findall(r"\b(?:18|19|20)\d\d\b", " ".join(table.title_lines)))
    if (
        columns != sorted(columns)
        or not len(table)
        or ("year" not in roles and (len(in_titles) != 1 or days.size > 31))
    ):
        problem = "the year of each value is not clear. Give the table a column year, and January to December in order."
        raise table.source.error(problem, table.header_line)
    years = _years_down(table, roles.index("year")) if "year" in roles else np.full(len(table), int(in_titles.pop()))
    dates = np.tile(years, 12), np.repeat(np.arange(1, 13), len(table)), np.tile(days, 12)
    return _stacked(table, dates, {"value": columns}, carried)


def _stacked(
    table: Table, dates: tuple[np.ndarray, ...], series: dict[str, list[int]], carried: dict[str, int]
) -> Table:
    cells = {name: pa.concat_arrays([table.columns[c] for c in columns]) for name, columns in series.items()}
    values = next(iter(cells.values()))
    rows = np.arange(len(values)) % len(table)
    days, impossible = days_since_1970(*dates)
    # 30 February has a cell too, with nothing in it, a zero or a mark of a missing value.
    if (cell := first_true(impossible & are_flows(values))) is not None:
        date = "-".join(str(part[cell]) for part in dates)
        raise table.error(rows[cell], f"there is a value for {date}, which is no date. Check that the cells line up.")
    if impossible.all():
        raise table.error(0, "the rows name no year and month. Write them as 2001 and 12.")
    order = np.flatnonzero(~impossible)
    order = order[np.argsort(days[order], kind="stable")]
    stacked = {role: table.columns[column].take(rows[order]) for role, column in carried.items()}
    stacked |= {"date": pc.cast(pa.array(days[order].astype("datetime64[D]")), pa.string())}
    stacked |= {name: column.take(order) for name, column in cells.items()}
    return replace(
        table, names=list(stacked), columns=list(stacked.values()), lines=table.lines[rows[order]], positions=()
    )
