"""Screening of annual maxima for what a frequency analysis assumes: enough steady, independent years."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints
from floodfreq.errors import count_of
from floodfreq.findings import Finding
from floodfreq.scoring import stationarity
from floodfreq.series.screen_years import SAME_FLOOD_DAYS, straddling_flood

SIGNIFICANCE = 0.05
SHORT_RECORD_YEARS = 20
OUTLIER_FACTOR = 3
# A return period is far beyond the record from this many times its length.
FAR_BEYOND = 3
_FEWEST_YEARS_FOR_TESTS = 10


def screen_maxima(maxima: pd.DataFrame) -> list[Finding]:
    """Each station is tested once, at 24 h or else its fullest duration: its durations are nearly copies."""
    findings: list[Finding] = []
    for station, own in maxima.groupby("station"):
        sizes = own.groupby("duration_h").size()
        duration = 24.0 if 24 in sizes.index else sizes.idxmax()
        series = own[own["duration_h"] == duration].sort_values("year")
        years, floods = series["year"].to_numpy(), series["discharge_m3s"].to_numpy()
        if sizes.min() < SHORT_RECORD_YEARS:
            where = f" at {sizes.idxmin():g} h" if sizes.min() < sizes.max() else ""
            detail = f"It has only {count_of(sizes.min(), 'year')}{where}, so its estimates are unsteady."
            findings.append(Finding(station, None, "short_record", detail))
        if years.size >= _FEWEST_YEARS_FOR_TESTS and not is_numbered(years):
            findings += (Finding(station, *note) for note in _tests(years, floods, f"{duration:g} h"))
    return findings


def is_numbered(years: Ints) -> bool:
    """Whether the maxima are merely numbered from 1, so that their order in time is unknown."""
    return bool(years.min() <= 1)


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
    if (trend := stationarity.mann_kendall(floods)).p_value < SIGNIFICANCE:
        direction = "rise" if trend.statistic > 0 else "fall"
        yield None, "trend", f"The {label} maxima {direction} over the years (Mann-Kendall, p = {trend.p_value:.2g})."
    if (change := stationarity.pettitt(floods)).p_value < SIGNIFICANCE:
        split = int(change.statistic)
        yield (
            int(years[split]),
            "change_point",
            f"The median of the {label} maxima shifts from {np.median(floods[:split]):.3g} to "
            f"{np.median(floods[split:]):.3g} m³/s (Pettitt, p = {change.p_value:.2g}).",
        )
    if (memory := stationarity.serial_correlation(years, floods)).p_value < SIGNIFICANCE:
        detail = f"The {label} maxima of successive years have a rank correlation of {memory.statistic:.2f}"
        yield None, "serial_correlation", f"{detail} (p = {memory.p_value:.2g})."
    second, largest = np.sort(floods)[-2:]
    if largest > OUTLIER_FACTOR * second > 0:
        detail = f"Its maximum of {largest:.4g} m³/s is {largest / second:.1f} times the next largest. It is kept."
        yield int(years[np.argmax(floods)]), "outlier", detail
