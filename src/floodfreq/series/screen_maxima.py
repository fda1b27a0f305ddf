"""Screening of annual maxima for what a frequency analysis assumes: enough steady, independent years."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints
from floodfreq.errors import count_of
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
        sizes = station_maxima.groupby("duration_h").size()
        duration, years, floods = tested_series(station_maxima)
        if sizes.min() < SHORT_RECORD_YEARS:
            where = f" at {sizes.idxmin():g} h" if sizes.min() < sizes.max() else ""
            detail = f"It has only {count_of(sizes.min(), 'year')}{where}, so its estimates are unsteady."
            findings.append(Finding(station, None, "short_record", detail))
        findings += screen_unit_changes(station, years, floods)
        findings += _ceiling(station, years, floods)
        if can_be_tested(years):
            findings += (Finding(station, *note) for note in _tests(years, floods, f"{duration:g} h"))
    return findings


def tested_series(station_maxima: pd.DataFrame) -> tuple[float, Ints, Floats]:
    """The duration, years and floods. A station is tested at 24 h or else its fullest duration, as all are alike."""
    durations, years, floods = (station_maxima[name].to_numpy() for name in ("duration_h", "year", "discharge_m3s"))
    listed, sizes = np.unique(durations, return_counts=True)
    duration = 24.0 if 24 in listed else float(listed[sizes.argmax()])
    rows = np.flatnonzero(durations == duration)
    rows = rows[np.argsort(years[rows])]
    return duration, years[rows], floods[rows]


def can_be_tested(years: Ints) -> bool:
    return years.size >= _FEWEST_YEARS_FOR_TESTS and not is_numbered(years)


def _ceiling(station: str, years: Ints, floods: Floats) -> Iterator[Finding]:
    at_top = years[floods == floods.max()]
    if at_top.size >= _YEARS_AT_A_CEILING and floods.max() > 0:
        detail = (
            f"Its largest flood, {floods.max():.4g} m³/s, comes in {at_top.size} years, as when a gauge or its rating "
            "curve goes no higher. The true floods may be larger."
        )
        yield from (Finding(station, int(year), "plateau", detail) for year in at_top)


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
    for station, years in lengths[levels["station"].unique()].items():
        if far := [period for period in periods if period > FAR_BEYOND * years]:
            detail = (
                f"Return periods of {min(far):g} years and more are far beyond its {years} years of record, and rest "
                "on the assumed distribution."
            )
            yield Finding(station, None, "extrapolation", detail)


def _tests(years: Ints, floods: Floats, label: str) -> Iterator[tuple[int | None, str, str]]:
    if (memory := stationarity.serial_correlation(years, floods)).p_value < stationarity.SIGNIFICANCE:
        detail = f"The {label} maxima of successive years have a rank correlation of {memory.statistic:.2f}"
        yield None, "serial_correlation", f"{detail} (p = {memory.p_value:.2g})."
    second, largest = np.sort(floods)[-2:]
    if largest > OUTLIER_FACTOR * second > 0:
        detail = f"Its maximum of {largest:.4g} m³/s is {largest / second:.1f} times the next largest. It is kept."
        yield int(years[np.argmax(floods)]), "outlier", detail
