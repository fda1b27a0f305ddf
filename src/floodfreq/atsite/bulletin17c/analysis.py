"""One station's analysis by Bulletin 17C: low outliers, the station's moments, the weighted skew and the curve."""

import math
from dataclasses import dataclass

import numpy as np

from floodfreq.atsite.bulletin17c.covariance import moment_covariance
from floodfreq.atsite.bulletin17c.limits import Bulletin17Curve
from floodfreq.atsite.bulletin17c.moments import LogFloods, Moments, expected_moments
from floodfreq.atsite.bulletin17c.skew import censoring_weight, skew_mse
from floodfreq.atsite.low_outliers import (
    FIXED_THRESHOLD,
    MULTIPLE_TEST,
    NO_TEST,
    SINGLE_TEST,
    LowOutliers,
    grubbs_beck,
    outlier_test_sample,
    single_grubbs_beck,
)
from floodfreq.atsite.settings import FLAG, REGIONAL, STATION, WEIGHTED, FitSettings
from floodfreq.errors import InputError
from floodfreq.option_names import option
from floodfreq.samples.flood_years import FloodYears, why_unfit


class NoFitError(Exception):
    """These floods have no answer, for the reason given."""


@dataclass(frozen=True)
class Screened:
    """`test` has the multiple test's p-values, even where another `rule` set the `threshold`, which is in m³/s."""

    rule: str
    threshold: float
    tested: int
    zeros: int
    count: int
    test: LowOutliers


@dataclass(frozen=True)
class Analysis:
    """`station` has the moments without a regional skew. `weight_factor` is NaN unless the skew is weighted."""

    years: FloodYears
    low_outliers: Screened
    station: Moments
    station_mse: float
    weight_factor: float
    curve: Bulletin17Curve


def analyse(years: FloodYears, settings: FitSettings) -> Analysis:
    """Raises `NoFitError`, or `InputError` if the settings are at fault."""
    _check_skew(settings)
    if reason := why_unfit(years.upper[years.is_exact], settings.min_years):
        raise NoFitError(reason)
    screened = _screen(years, settings.low_outliers)
    if reason := why_unfit(years.upper[years.is_exact & (years.upper >= screened.threshold)], settings.min_years):
        raise NoFitError(f"above the low-outlier threshold of {screened.threshold:.4g} m³/s there are {reason}")
    floods = LogFloods.of(years, screened.threshold)
    station = _settled(expected_moments(floods))
    has_tested_outliers = screened.rule == MULTIPLE_TEST and screened.count > 0
    parameters = np.array([[station.mean, station.sd**2, station.skew]])
    covariance = moment_covariance(parameters, floods.perceived)
    (mse,) = skew_mse(parameters, covariance, floods.perceived, has_tested_outliers).tolist()

    factor, regional = math.nan, settings.regional_skew or 0.0
    if settings.skew_in_use == STATION:
        curve = Bulletin17Curve(station, floods.perceived)
    elif settings.skew_in_use == REGIONAL or not settings.regional_skew_se:
        curve = Bulletin17Curve(_settled(expected_moments(floods, regional, math.inf)), floods.perceived)
    else:
        regional_mse = settings.regional_skew_se**2
        factor = _weight_factor(station, floods, settings.skew_weighting)
        moments = _settled(expected_moments(floods, regional, floods.years * factor * mse / regional_mse))
        curve = Bulletin17Curve(moments, floods.perceived, regional_mse, has_tested_outliers)
    return Analysis(years, screened, station, mse, factor, curve)


def _check_skew(settings: FitSettings) -> None:
    if settings.skew_in_use != STATION and settings.regional_skew is None:
        raise InputError(
            f"the skew is {settings.skew_in_use}, but no regional skew is given, and floodfreq has no map of it. Give "
            f"{option('regional_skew')} (GenSkew in a project), or {option('skew_option', 'station')}."
        )
    if settings.skew_in_use == WEIGHTED and settings.regional_skew_se is None:
        raise InputError(
            f"a weighted skew needs the standard error of the regional skew. Give {option('regional_skew_se')}. It "
            "is the square root of the mean square error."
        )


def _settled(moments: Moments | None) -> Moments:
    if moments is None:
        raise NoFitError("the expected moments do not settle. Check the thresholds and intervals")
    return moments


def _weight_factor(station: Moments, floods: LogFloods, weighting: str | None) -> float:
    is_censored = np.isfinite([floods.perceived.lower, floods.perceived.upper]).any()
    if weighting == "erl" and is_censored:
        raise InputError(
            "the skew weighting ERL is not supported with low outliers or perception thresholds, where it differs from "
            f"the others. Choose HWN or INV, with WeightOpt or {option('skew_weighting')}."
        )
    return censoring_weight(station, floods.perceived) if is_censored and weighting != "inv" else 1.0


def _screen(years: FloodYears, choice: str | float | None) -> Screened:
    sample = outlier_test_sample(years)
    test, zeros = grubbs_beck(sample), int(np.sum(sample == 0))
    if choice in (FLAG, 0):
        rule, threshold = NO_TEST, 0.0
    elif isinstance(choice, int | float):
        rule, threshold = FIXED_THRESHOLD, float(choice)
    elif zeros and zeros >= sample.size // 2:
        rule, threshold = SINGLE_TEST, single_grubbs_beck(sample)
    else:
        rule, threshold = MULTIPLE_TEST, test.threshold
    if not threshold and (years.upper == 0).any():
        # Zero has no logarithm, so dry years are low outliers under any rule.
        threshold = float(years.upper[years.upper > 0].min())
    return Screened(rule, threshold, sample.size, zeros, int(np.sum(years.upper < threshold)), test)
