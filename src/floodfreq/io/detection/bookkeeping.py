"""Columns of numbers that accompany a discharge and are not one: codes, counts, parts of the date, and bounds."""

import re

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.errors import InputError
from floodfreq.io.detection.cells import known_numbers, some_numbers, some_rows
from floodfreq.io.tables.row_times import row_times
from floodfreq.io.tables.table import Table
from floodfreq.io.vocabulary import role_of, words_of

# What a count of valid values reaches when none is missing: months, hours, days, quarters of an hour, or per cent.
_FULL_COUNTS = (12, 24, 31, 48, 96, 100, 144, 288, 365, 366, 8760, 8784)
_MOST_CODES = 25
_FEWEST_FOR_A_PATTERN = 8
_LARGEST_PART = {"month": 12, "day": 366, "hour": 24, "minute": 59}
# Such as Q05, p2.5 and 95%. A bare number is a station's.
_PERCENTILE = re.compile(
    r"(?:(?:^|[\W_])(?:q|p|ci|pct|perc|percentile|quantile|flow|discharge)[\W_]?|(?<![\d.])(?=[\d._]+ ?(?:%|th|pct)))"
    r"(\d\d?(?:[._]5)?) ?(?:th|pct|%)?\W*$",
    re.IGNORECASE,
)
_USUAL_TAILS = (1, 2.5, 5, 10, 16, 25)


def is_bookkeeping(table: Table, keys: dict[str, int], column: int) -> bool:
    """Whether the values are codes, counts of valid values, or a part of the row's own date."""
    values = some_numbers(table, column)
    known = values[np.isfinite(values)]
    if known.size < _FEWEST_FOR_A_PATTERN:
        return False
    if np.ptp(known) == 0 and len(table.columns[column].unique()) <= 2:
        return bool(known[0] != 0)  # a river may be dry throughout
    if np.any(known % 1 != 0):
        return False
    filled_rows = known.size / values.size * len(table)
    are_codes = len(table.columns[column].unique()) <= min(_MOST_CODES, max(filled_rows / 6, 3))
    are_counts = known.max() in _FULL_COUNTS and np.mean(known >= 0.97 * known.max()) >= 0.25
    parts = [part for word in words_of(table.names[column]) if (part := role_of(word)) in _LARGEST_PART]
    is_named_part = any(known.max() <= _LARGEST_PART[part] for part in parts)
    return bool(are_codes or are_counts or is_named_part) or _follows_the_date(table, keys, values)


def _follows_the_date(table: Table, keys: dict[str, int], values: Floats) -> bool:
    """A year, a month, a day of the month, or a day of a year that starts in any month."""
    if "date" not in keys:
        return False
    some = table.only([keys["date"]]).take(some_rows(table))
    is_known = np.isfinite(values) & np.array([cell[:1].isalnum() for cell in some.columns[0].to_pylist()])
    for date_order in ("dmy", "mdy") if is_known.sum() >= _FEWEST_FOR_A_PATTERN else ():
        try:
            times = row_times(some.select(is_known), {"date": 0}, date_order, partial=True)
        except InputError:
            continue
        dates, numbers = pd.DatetimeIndex(times.local.astype("datetime64[s]")), values[is_known]
        lags = (dates.day_of_year - numbers) % 365
        is_day_of_year = numbers.max() <= 366 and np.mean(np.abs((lags - lags[0] + 2) % 365 - 2) <= 2) > 0.9
        is_year = np.all(np.abs(numbers - dates.year) <= 1)
        if is_day_of_year or is_year or np.array_equal(numbers, dates.day) or np.array_equal(numbers, dates.month):
            return True
    return False


def is_sorted_list(table: Table, column: int, others: list[int], may_be_station: bool) -> bool:
    """Whether a column is sorted by size beside others that are not, as ranked floods and return levels are.

    A station's few years may be in order by chance.
    """
    known = known_numbers(table, column)
    if not is_sorted(known) or (may_be_station and known.size < _FEWEST_FOR_A_PATTERN):
        return False
    for other in others:
        other_known = known_numbers(table, other)
        is_copy = len(table) < 600 and np.array_equal(np.sort(known), np.sort(other_known))
        if not is_sorted(other_known) and (is_copy or known.size < other_known.size / 2):
            return True
    return False


def is_sorted(values: Floats) -> bool:
    steps = np.diff(values)
    return values.size >= 3 and bool(np.any(steps != 0)) and bool(np.all(steps >= 0) or np.all(steps <= 0))


def percentile_bounds(names: dict[int, str]) -> set[int]:
    """The columns that come in pairs such as Q05 and Q95."""
    matches = {column: _PERCENTILE.search(name) for column, name in names.items()}
    percents = {column: float(match[1].replace("_", ".")) for column, match in matches.items() if match}
    tails = {tail for tail in _USUAL_TAILS if {tail, 100 - tail} <= set(percents.values())}
    bounds = {column for column, percent in percents.items() if min(percent, 100 - percent) in tails}
    # Stations that are numbered up to 99 have such pairs too.
    return bounds if len(percents) <= len(bounds) + 1 else set()


def is_function_of(table: Table, first: int, second: int) -> bool:
    """Whether one column rises and falls exactly with the other, as a level or a bound does and no other river."""
    both = pd.DataFrame({"first": some_numbers(table, first), "second": some_numbers(table, second)}).dropna().rank()
    if len(both) < _FEWEST_FOR_A_PATTERN or both.nunique().min() < 3:
        return False
    return bool(abs(np.corrcoef(both["first"], both["second"])[0, 1]) > 0.99)


def are_versions(table: Table, first: int, second: int) -> bool:
    """Whether two columns are one series before and after some of its values were changed."""
    x, y = some_numbers(table, first), some_numbers(table, second)
    flowing = (x > 0) & (y > 0)
    return np.unique(x[flowing]).size >= _FEWEST_FOR_A_PATTERN and 0.5 < np.mean(x[flowing] == y[flowing]) < 1
