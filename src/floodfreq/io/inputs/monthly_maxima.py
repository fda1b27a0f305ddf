"""From the largest flood of each month to that of each year."""

import numpy as np
import pandas as pd

from floodfreq.io.detection.row_kinds import MAXIMUM, statistic_of
from floodfreq.io.inputs.reading import Reading, RepeatedTimesError
from floodfreq.io.inputs.table_series import Series
from floodfreq.io.tables.table import Table
from floodfreq.option_names import option
from floodfreq.samples.years import MONTH_DAYS

_YEAR = ["year", "duration_h"]


def require_maxima(reading: Reading, table: Table, series: Series) -> None:
    """The largest monthly mean is no flood, so something must say that the values are maxima."""
    statistics = {statistic_of(text) for text in series.statements} - {None}
    statistics = statistics or {statistic_of(line[:300]) for line in table.title_lines} - {None}
    if statistics == {MAXIMUM} or (reading.options.holds == "maxima" and (MAXIMUM in statistics or not statistics)):
        return
    remedy = "" if statistics else f" If each value is the largest of its month, give {option('holds', 'maxima')}."
    raise table.source.error(
        f"its rows or columns are months, so its values come less often than daily, and monthly means cannot show "
        f"floods. Use a daily or finer record, or a table of annual or monthly maxima.{remedy}",
        table.header_line,
    )


def largest_of_each_year(reading: Reading, series: Series, months: pd.DataFrame) -> pd.DataFrame:
    """The row of each year's largest `value`. As in a record, a year needs the options' `min_days`."""
    station = series.station
    if (months["month"] == 0).any():
        line = months.loc[months["month"] == 0, "line"].iloc[0]
        raise reading.source.error("the row names no month. Write it as 1 to 12.", line)
    months = months.assign(value=reading.without_codes(station, months["value"].to_numpy()))
    months = months[months["value"] >= 0].drop_duplicates([*_YEAR, "month", "value"])
    if len(repeated := months[months.duplicated([*_YEAR, "month"])]):
        row = next(repeated.itertuples())
        problem = f"station {station} has a second, different maximum for month {row.month} of {row.year}."
        raise RepeatedTimesError(str(reading.source.error(problem, row.line)))
    by_year = months.assign(days=MONTH_DAYS[months["month"] - 1]).groupby(_YEAR)
    largest = months.loc[by_year["value"].idxmax()]
    days = by_year["days"].sum().to_numpy()
    needed = min(reading.options.min_days, 365)
    for row, count in zip(largest.itertuples(), days, strict=True):
        if count < needed:
            flood = reading.to_m3s(station, np.array([row.value]), series.unit)[0]
            reading.note("year_dropped.too_few_days", station, row.year, days=count, needed=needed, largest_m3s=flood)
        elif count < 365:
            reading.note("coverage", station, row.year, days=365 - count)
    if len(largest) and not np.any(days >= needed):
        raise reading.source.error(
            f"no year of station {station} is complete. A year needs months with {needed} days in all, and the most "
            f"are {days.max()}. Lower the limit with {option('min_days')}."
        )
    reading.note("monthly_maxima", station)
    if len(months) and months["time"].str.match(r"\d{4}-\d\d($|-)").all():
        floods = reading.to_m3s(station, months["value"].to_numpy(), series.unit)
        reading.monthly.append(months[[*_YEAR, "time"]].assign(station=station, discharge_m3s=floods))
    return largest[days >= needed]
