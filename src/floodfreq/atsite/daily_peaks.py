"""Instantaneous peaks for a station that has only daily means: the daily curve, times a ratio.

`peak_from_daily` regresses the ratio on what daily maxima tell of a river's flashiness, and carries the regression's
error. Where there is a daily record, its median ratio is at least Sangal's, which sees how sharp the floods are.
Fuller's (1914) and Sangal's (1983) formulas stand beside it. Their intervals are those of the daily curve alone.
"""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.atsite.curves import central_bounds, with_bounds
from floodfreq.atsite.fit_rows import AtSiteFits, FitRows
from floodfreq.atsite.models import FULLER, PEAK_FROM_DAILY, SANGAL, models_by
from floodfreq.atsite.rating.results import source_rows
from floodfreq.atsite.record_rows import RECORD_COLUMNS, RecordRows
from floodfreq.atsite.sample_fits import SampleFitter
from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.station_records import StationRecords
from floodfreq.atsite.uncertain_fits import UncertainFitter
from floodfreq.distributions.gumbel_scale import GUMBEL_MEDIAN, gumbel_variate
from floodfreq.findings import Finding
from floodfreq.samples.durations import PEAK
from floodfreq.samples.flood_years import why_unfit
from floodfreq.samples.joined_years import station_years
from floodfreq.samples.peaks import Flows

# log(log ratio + OFFSET) is normal about `terms_of` times the coefficients. They were fitted to the median floods of
# 331 American stations by benchmarks/extrapolation.py, and each term is held within their range.
OFFSET = 0.1
LOG_SD = 0.38
_COEFFICIENTS = np.array([-1.167, -0.088, 0.209, 0.777])
_LOWEST = np.log([0.5, 2.0, 0.14])
_HIGHEST = np.log([15_000, 1600, 1.3])
# There the log ratio of the largest floods is higher, by about this much for each Gumbel variate up to 100 years.
_RISE_A_VARIATE = 0.02
_LAST_VARIATE = 4.6


def _raw_terms(daily_m3s: Floats, area_km2: float) -> Floats:
    floods = daily_m3s[daily_m3s > 0]
    return np.log(np.array([area_km2, 1000 * np.median(floods) / area_km2, np.log(floods).std()]))


def terms_of(daily_m3s: Floats, area_km2: float) -> Floats:
    """1, and the logs of the area, of the median daily flood in l/s/km², and of the sd of the log floods."""
    return np.r_[1, np.clip(_raw_terms(daily_m3s, area_km2), _LOWEST, _HIGHEST)]


def fuller_ratio(area_km2: Floats | float) -> Floats | float:
    return 1 + 2.66 * area_km2**-0.3


def sangal_ratio(flows: Flows) -> float:
    """A day's peak is (4·Q − Q before − Q after)/2. This is its median ratio to Q in as many large floods as years."""
    peaks = flows.peaks(float(np.quantile(flows.values, 0.9)), 3)
    peaks = peaks[(peaks > 0) & (peaks < flows.values.size - 1)]
    peaks = peaks[flows.days[peaks + 1] - flows.days[peaks - 1] == 2]
    peaks = peaks[np.argsort(-flows.values[peaks], kind="stable")[: max(round(flows.years), 1)]]
    return float(np.median(2 - (flows.values[peaks - 1] + flows.values[peaks + 1]) / (2 * flows.values[peaks])))


def regression_centre(daily_m3s: Floats, area_km2: float) -> float:
    """The mean of log(log ratio + OFFSET) at a river with these annual maxima."""
    return float(terms_of(daily_m3s, area_km2) @ _COEFFICIENTS)


def regression_ratios(centre: float, periods: Floats, deviates: Floats) -> Floats:
    """Return periods × normal deviates."""
    at_median = np.maximum(np.exp(centre + LOG_SD * deviates) - OFFSET, 0)
    rise = _RISE_A_VARIATE * (np.clip(gumbel_variate(1 / periods), GUMBEL_MEDIAN, _LAST_VARIATE) - GUMBEL_MEDIAN)
    return np.exp(at_median + rise[:, None])


def fit_daily_peaks(
    maxima: pd.DataFrame,
    settings: FitSettings,
    areas_km2: Mapping[str, float],
    flows: Mapping[str, Flows],
    records: StationRecords,
) -> AtSiteFits:
    """`flows` has the daily flows of the stations that have them."""
    rows = FitRows(RECORD_COLUMNS, settings)
    models = models_by(PEAK_FROM_DAILY, settings.models)
    for station, station_maxima in maxima.groupby("station"):
        years = station_years(station, station_maxima, None)[0].get(24.0)
        if years is None or why_unfit(years.gauged_floods, settings.min_years):
            rows.findings.append(Finding("set_aside.no_daily_floods", station, needed=settings.min_years))
            continue
        fitter = SampleFitter(years, settings.at(station), areas_km2.get(station))
        fitter = RecordRows(records.at(station), rows).fitter(fitter, years, 24.0, models)
        for model in models:
            with rows.one_fit(station, model):
                rows.note(_add_peaks(rows, station, model, fitter, flows.get(station)), station)
    return rows.fits()


def _add_peaks(rows: FitRows, station: str, model: str, fitter: SampleFitter, record: Flows | None) -> list[Finding]:
    """Adds one model's curve of peaks, and returns what it found."""
    findings = []
    area = fitter.area_km2
    daily = fitter.posterior_curve("gev").level_draws(rows.periods)
    if model == SANGAL:
        if record is None:
            return [Finding("set_aside.no_daily_record", model=model)]
        ratio = ratio_draws = np.full((rows.periods.size, 1), sangal_ratio(record))
    elif area is None:
        return [Finding("set_aside.no_area", model=model)]
    elif model == FULLER:
        ratio = ratio_draws = np.full((rows.periods.size, 1), fuller_ratio(area))
    else:
        terms = terms_of(fitter.years.gauged_floods, area)
        centre = regression_centre(fitter.years.gauged_floods, area)
        if record is not None:
            centre = max(centre, np.log(np.log(sangal_ratio(record)) + OFFSET))
        deviates = np.random.default_rng([rows.settings.seed, 3]).standard_normal(size=int(daily.shape[1]))
        ratio = regression_ratios(centre, rows.periods, np.zeros(1))
        ratio_draws = regression_ratios(centre, rows.periods, deviates)
        if (terms[1:] != _raw_terms(fitter.years.gauged_floods, area)).any():
            findings.append(Finding("duration_extrapolated.unlike", model=model))
    peaks = ratio_draws * daily
    levels = np.array(with_bounds((ratio * daily).mean(axis=1), peaks, rows.settings.interval))
    rows.add_tabulated((station, model, PEAK), rows.from_draws(levels, peaks))
    if isinstance(fitter, UncertainFitter) and fitter.errors:
        rows.add("interval_sources", (station, model, PEAK), _sources(rows, fitter, ratio, ratio_draws))
    first_period = rows.settings.return_periods[0]
    first_ratio = ratio[rows.periods == first_period].item()
    return [
        *findings,
        Finding("duration_extrapolated.ratio", model=model, return_period=first_period, ratio=first_ratio),
    ]


def _sources(rows: FitRows, fitter: UncertainFitter, ratio: Floats, ratio_draws: Floats) -> Iterator[tuple]:
    """The doubt about the ratio counts with the sampling."""
    periods = np.array(rows.settings.return_periods)
    asked = np.searchsorted(rows.periods, periods)
    exact = fitter.with_exact_rating.posterior_curve("gev").level_draws(periods)
    of_sampling = exact * ratio_draws[asked].take(np.arange(exact.shape[1]), axis=1, mode="wrap")
    of_rating = ratio[asked] * fitter.levels_by_record(["gev"], periods)
    return source_rows(periods, *(central_bounds(draws, rows.settings.interval) for draws in (of_sampling, of_rating)))
