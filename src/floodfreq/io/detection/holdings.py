"""Whether a table's rows are years, months, or the times of a record."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.errors import InputError
from floodfreq.io.tables.row_times import leading_time_column, row_times
from floodfreq.io.tables.table import Table, as_mask

YEARS = "years"
MONTHS = "months"
RECORD = "record"
_ROWS_SEEN = 500
_FEWEST_MONTHS = 6


def rows_are(table: Table, keys: dict[str, int], holds: str | None, date_order: str | None) -> str:
    """`YEARS`, `MONTHS` or `RECORD`. `holds` is what the user says."""
    if holds == RECORD:
        return RECORD
    if not keys.keys() & {"date", "month", "day_of_year"}:
        return YEARS
    series = _start_of_one_series(table, keys)
    years = _years_in(series.columns[leading_time_column(series, keys)])
    distinct_years = len(years.unique())
    if distinct_years > max(1, len(years) / 2.5):
        return YEARS
    if len(years) < 13 * (distinct_years + 1) and _are_months(series, keys, date_order):
        return MONTHS
    has_days = bool(keys.keys() & {"date", "day_of_year"}) or {"month", "day"} <= keys.keys()
    return YEARS if holds or "duration" in keys or not has_days else RECORD


def _start_of_one_series(table: Table, keys: dict[str, int]) -> Table:
    """The first rows of the commonest station, duration, variable and statistic."""
    kinds = [keys[role] for role in ("station", "duration", "variable", "statistic", "series") if role in keys]
    if not kinds:
        return table.take(np.arange(min(len(table), _ROWS_SEEN)))
    ids = table.columns[kinds[0]] if len(kinds) == 1 else table.joined(kinds)
    # A step that is prime does not keep pace with a table's own rhythm.
    counts = pc.value_counts(ids if len(ids) < 100_000 else ids.take(np.arange(0, len(ids), 53)))
    commonest = counts.field("values")[int(np.argmax(counts.field("counts")))]
    return table.take(np.flatnonzero(as_mask(pc.equal(ids, commonest)))[:_ROWS_SEEN])


def _are_months(series: Table, keys: dict[str, int], date_order: str | None) -> bool:
    if len(series) < _FEWEST_MONTHS:
        return False
    if not keys.keys() & {"date", "day", "day_of_year"}:
        return True
    try:
        times = row_times(series, keys, date_order, partial=True)
    except InputError:
        return False
    months = times.local.astype("datetime64[s]").astype("datetime64[M]").astype(np.int64)
    # Days that are taken for two-digit years make months too, but not in order.
    steps = np.abs(np.diff(months if times.short_years else np.sort(months)))
    return bool(np.unique(months).size > 0.95 * len(series) and np.mean(steps == 1) > 0.7)


def _years_in(cells: pa.StringArray) -> pa.StringArray:
    """The first four digits in a row, or else the last two."""
    patterns = (r"(?P<year>\d{4})", r"(?P<year>\d\d)$")
    return pc.coalesce(*(pc.struct_field(pc.extract_regex(cells, pattern), "year") for pattern in patterns)).drop_null()
