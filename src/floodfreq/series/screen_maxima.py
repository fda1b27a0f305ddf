"""Screening of annual maxima for what a frequency analysis assumes: enough steady, independent years."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints
from floodfreq.findings import Finding
from floodfreq.samples.flood_years import is_numbered
from floodfreq.scoring import stationarity
from floodfreq.series.screen_sizes import screen_unit_changes
from floodfreq.series.screen_years import SAME_FLOOD_DAYS, straddling_flood

SHORT_RECORD_YEARS = 20
OUTLIER_FACTOR = 3
# A return period is far beyond the record from this many times its length.
FAR_BEYOND = 3
_FEWEST_YEARS_FOR_TESTS = 10
_YEARS_AT_A_CEILING = 3


def screen_maxima(maxima: pd.DataFrame) -> list[Finding]:
    findings: list[Finding] = []
    for station, station_maxima in maxima.groupby("station"):
        duration, years, floods = tested_series(station_maxima)
        findings += _short_records(station, station_maxima.groupby("duration_h").size())
        findings += screen_unit_changes(station, years, floods)
        findings += _ceiling(station, years, floods)
        if can_be_tested(years):
            findings += _tests(station, years, floods, duration)
    return findings


def _short_records(station: str, years_by_duration: pd.Series) -> list[Finding]:
    """One finding where all durations are equally short, and else one for each that is short."""
    short = years_by_duration[years_by_duration < SHORT_RECORD_YEARS]
    if len(short) == len(years_by_duration) and short.nunique() == 1:
        return [Finding("short_record.few_years", station, years=short.iloc[0])]
    return [
        Finding("short_record.few_years", station, duration_h=duration, years=years)
        for duration, years in short.items()
    ]


def tested_duration(durations: Floats) -> float:
    """A station is tested at 24 h or else its fullest duration, as all are alike. `durations` are its maxima's."""
    listed, sizes = np.unique(durations, return_counts=True)
    return 24.0 if 24 in listed else float(listed[sizes.argmax()])


def tested_series(station_maxima: pd.DataFrame) -> tuple[float, Ints, Floats]:
    """The `tested_duration`, and its years and floods."""
    durations, years, floods = (station_maxima[name].to_numpy() for name in ("duration_h", "year", "discharge_m3s"))
    duration = tested_duration(durations)
    rows = np.flatnonzero(durations == duration)
    rows = rows[np.argsort(years[rows])]
    return duration, years[rows], floods[rows]


def can_be_tested(years: Ints) -> bool:
    return years.size >= _FEWEST_YEARS_FOR_TESTS and not is_numbered(years)


def _ceiling(station: str, years: Ints, floods: Floats) -> Iterator[Finding]:
    at_top = years[floods == floods.max()]
    if at_top.size >= _YEARS_AT_A_CEILING and floods.max() > 0:
        for year in at_top:
            yield Finding("plateau.in_maxima", station, year, flood_m3s=floods.max(), years=at_top.size)


def screen_given_dates(maxima: pd.DataFrame) -> Iterator[Finding]:
    """Floods that straddle two years, in a table of maxima that has no record behind it."""
    dates = pd.to_datetime(
        maxima["time"].str[:10].where(maxima["time"].str.len() >= 10), format="%Y-%m-%d", errors="coerce"
    )
    dated = maxima.assign(date=dates).sort_values(["station", "duration_h", "year"])
    close = dated.groupby(["station", "duration_h"])["date"].diff().abs() <= pd.Timedelta(days=SAME_FLOOD_DAYS)
    for row in dated[close].drop_duplicates(["station", "year"]).itertuples():
        yield straddling_flood(row.station, row.year, row.year - 1, row.time[:10])


def screen_return_periods(levels: pd.DataFrame, maxima: pd.DataFrame, periods: Sequence[float]) -> Iterator[Finding]:
    """The return periods that each fitted station's record is too short to bear out."""
    lengths = maxima.groupby(["station", "duration_h"]).size().groupby("station").max()
    for station, years in lengths[lengths.index.isin(levels["station"])].items():
        if far := [period for period in periods if period > FAR_BEYOND * years]:
            yield Finding("extrapolation", station, return_period=min(far), years=years)


def _tests(station: str, years: Ints, floods: Floats, duration: float) -> Iterator[Finding]:
    """What is found at one duration holds for the others, whose floods are the same events."""
    if (memory := stationarity.serial_correlation(years, floods)).p_value < stationarity.SIGNIFICANCE:
        yield Finding(
            "serial_correlation", station, tested_h=duration, correlation=memory.statistic, p_value=memory.p_value
        )
    second, largest = np.sort(floods)[-2:]
    if largest > OUTLIER_FACTOR * second > 0:
        yield Finding("outlier", station, years[np.argmax(floods)], flood_m3s=largest, ratio=largest / second)
