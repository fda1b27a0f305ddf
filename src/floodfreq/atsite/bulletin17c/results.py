"""What a reviewer expects of an analysis by Bulletin 17C, as rows of result tables and as findings."""

import math
from collections.abc import Iterator

import numpy as np

from floodfreq.arrays import Ints
from floodfreq.atsite.bulletin17c.analysis import Analysis
from floodfreq.atsite.bulletin17c.moments import LOWEST_SKEW
from floodfreq.atsite.settings import PEAKFQ_PERIODS, STATION, WEIGHTED, FitSettings
from floodfreq.findings import Finding
from floodfreq.samples.flood_years import FloodYears

# After the station and the duration.
COLUMNS = {
    "bulletin17c_fits": [
        *("years", "tested", "zeros", "low_outlier_test", "low_outlier_threshold_m3s", "low_outliers", "skew_option"),
        *("mean_log10_m3s", "sd", "skew", "station_mean_log10_m3s", "station_sd", "station_skew", "station_skew_mse"),
        *("regional_skew", "regional_skew_mse", "skew_weighting", "weight_factor"),
    ],
    "bulletin17c_flows": ["aep", "return_period", "estimate_m3s", "lower_m3s", "upper_m3s", "log10_variance"],
    "bulletin17c_low_outliers": ["rank", "discharge_m3s", "p_value", "is_low_outlier"],
    "bulletin17c_years": [
        *("first_year", "last_year", "kind", "lower_m3s", "upper_m3s", "threshold_m3s", "ceiling_m3s")
    ],
}
_FEWEST_YEARS = 10


def table_rows(analysis: Analysis, settings: FitSettings, added_years: Ints) -> dict[str, list[tuple]]:
    """`added_years` are those that an extension made."""
    low, periods = analysis.low_outliers, np.array(PEAKFQ_PERIODS)
    option = settings.skew_in_use
    regional = math.nan if option == STATION else settings.regional_skew
    regional_se = settings.regional_skew_se if option != STATION else None
    summary = (
        *(analysis.years.years.size, low.tested, low.zeros, low.rule, low.threshold, low.count, option),
        *(*analysis.curve.moments, *analysis.station, analysis.station_mse),
        *(regional, math.nan if regional_se is None else regional_se**2),
        *((settings.skew_weighting or "hwn") if option == WEIGHTED else "", analysis.weight_factor),
    )
    tested = low.test.floods
    return {
        "bulletin17c_fits": [summary],
        "bulletin17c_flows": list(
            zip(1 / periods, periods, *analysis.curve.flows(periods, settings.interval), strict=True)
        ),
        "bulletin17c_low_outliers": list(
            zip(range(1, tested.size + 1), tested, low.test.p_values, tested < low.threshold, strict=True)
        ),
        "bulletin17c_years": list(_runs_of_years(analysis.years, low.threshold, added_years)),
    }


def _runs_of_years(years: FloodYears, low_outlier_threshold: float, added_years: Ints) -> Iterator[tuple]:
    """As the fit took them. Neighbouring years of which the same is known share a row, and an open bound is NaN."""
    is_low = years.upper < low_outlier_threshold
    kinds = np.where(years.is_gauged, "gauged", np.where(np.isnan(years.stated), "no_flood_noted", "historic"))
    kinds = np.where(is_low, "low_outlier", kinds)
    kinds = np.where(np.isin(years.years, added_years), "extended", kinds)
    lower, upper = np.where(is_low, 0.0, years.lower), np.where(is_low, low_outlier_threshold, years.upper)
    bounds = np.column_stack([lower, upper, np.maximum(years.threshold, low_outlier_threshold), years.ceiling])
    is_new = (np.diff(years.years) > 1) | (kinds[1:] != kinds[:-1]) | (bounds[1:] != bounds[:-1]).any(axis=1)
    firsts, lasts = np.r_[True, is_new], np.r_[is_new, True]
    cells = np.where(np.isinf(bounds), np.nan, bounds)[firsts].T.tolist()
    return zip(years.years[firsts].tolist(), years.years[lasts].tolist(), kinds[firsts].tolist(), *cells, strict=True)


def findings_of(analysis: Analysis, settings: FitSettings) -> Iterator[Finding]:
    years, low = analysis.years, analysis.low_outliers
    if low.count:
        yield Finding("low_outliers.bulletin17c", rule=low.rule, count=low.count, threshold_m3s=low.threshold)
    if 2 * low.zeros >= low.tested > 0:
        yield Finding(
            "zero_flow_years.bulletin17c",
            dry_years=low.zeros,
            years=low.tested,
            return_period=low.tested / max(low.tested - low.zeros, 1),
        )
    if settings.skew_option is None and settings.regional_skew is None:
        yield Finding("station_skew")
    if (gauged := int(years.is_gauged.sum())) < _FEWEST_YEARS:
        yield Finding("short_record.bulletin17c", needed=_FEWEST_YEARS, years=gauged)
    if (unbounded := _historic_without_threshold(years)).size:
        yield Finding("history_assumed.as_gauged", years=unbounded)
    mean, sd, skew = analysis.curve.moments
    if skew <= LOWEST_SKEW:
        yield Finding("extreme_shape.lowest_skew", skew=LOWEST_SKEW)
    if skew < 0 and np.log10(largest := years.lower.max()) > mean - 2 * sd / skew:
        yield Finding("extreme_shape.above_bound", flood_m3s=largest)


def _historic_without_threshold(years: FloodYears) -> np.ndarray:
    """The years of historic floods that stand apart from both the record and any period with a threshold."""
    watched = years.years[years.threshold > 0]
    is_near = np.isin(years.years, np.r_[watched - 1, watched, watched + 1])
    is_within_record = np.isin(years.years - 1, years.years) & np.isin(years.years + 1, years.years)
    return years.years[~years.is_gauged & (years.lower > 0) & ~is_near & ~is_within_record]
