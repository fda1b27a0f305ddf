"""A catchment's weather and discharge, on the shared hourly and daily grids that a simulation needs."""

from collections.abc import Mapping

import pandas as pd

from floodfreq.errors import InputError, enumerate_some
from floodfreq.series import resampling
from floodfreq.series.record import Record
from floodfreq.simulation.catchment import MILD_C, Catchment

_FEWEST_SHARED_DAYS = 2 * 365
_COLUMNS = {"soil_deficit": "deficit", "discharge": "flow"}


def catchment_from(
    name: str, area_km2: float, records: list[Record], weather: Mapping[str, list[pd.Series]], max_gap_h: float
) -> Catchment:
    """`weather` has the series of each variable, and none for one that is not given."""
    hourly, daily = {}, {}
    hourly["discharge"], daily["discharge"] = resampling.flow_series(records, max_gap_h)
    for variable, series in weather.items():
        hourly[variable], daily[variable] = resampling.hourly_and_daily(series, variable == "precipitation")
    start = resampling.day_start(hourly["precipitation"], daily["precipitation"])
    for variable in weather:
        if not hourly[variable].count():
            continue
        totals = resampling.daily_totals(hourly[variable], start)
        daily[variable] = daily[variable].combine_first(totals if variable == "precipitation" else totals / 24)
    days = pd.DataFrame(daily).asfreq("D")
    given = [variable for variable, series in {"discharge": records, **weather}.items() if series]
    _check_overlap(name, days[given])
    has_temperature = "temperature" in given
    if not has_temperature:
        days["temperature"] = MILD_C
    hours = pd.DataFrame(hourly).reindex(pd.date_range(days.index[0], periods=24 * len(days), freq="h"))
    day_temperature = (
        days["temperature"].reindex((hours.index - pd.Timedelta(hours=start)).floor("D")).set_axis(hours.index)
    )
    hours["temperature"] = hours["temperature"].fillna(day_temperature)
    return Catchment(area_km2, days.rename(columns=_COLUMNS), hours.rename(columns=_COLUMNS), start, has_temperature)


def _check_overlap(name: str, given: pd.DataFrame) -> None:
    if (shared := len(given.dropna())) < _FEWEST_SHARED_DAYS:
        spans = [
            f"{variable} {series.dropna().index.min():%Y-%m-%d} to {series.dropna().index.max():%Y-%m-%d}"
            if series.count()
            else f"{variable} has no whole day"
            for variable, series in given.items()
        ]
        raise InputError(
            f"The series of the catchment {name} overlap on {shared} days, and {_FEWEST_SHARED_DAYS} are needed: "
            f"{enumerate_some(spans)}. Give series of the same years."
        )
