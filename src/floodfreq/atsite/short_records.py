"""A site's own few years, combined with what a regional model expects there, by Bayes's rule."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.atsite import bayes
from floodfreq.atsite.consistency import isotonic
from floodfreq.atsite.curves import FrequencyCurve, frequency_curve
from floodfreq.atsite.settings import FitSettings
from floodfreq.curves.draws import ANCHOR_PERIODS
from floodfreq.curves.table import CurveKey
from floodfreq.curves.tabulated import TabulatedCurve, table_periods
from floodfreq.distributions.gev import Gev
from floodfreq.distributions.gumbel_scale import gumbel_variate
from floodfreq.errors import InputError
from floodfreq.findings import Finding
from floodfreq.optimise import minimise_squares
from floodfreq.option_names import option
from floodfreq.regional.core.curves import Curves
from floodfreq.regional.core.growth import log_growth
from floodfreq.scoring.calibration import central_probabilities

# The name of a record and a regional prediction together.
COMBINED = "combined"
_CONFLICT_SDS = 3.0
_PERIODS = np.array([2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0])
_ONE_SD = (0.158655, 0.841345)
# No region tells β and ξ at a new site better than this.
_LEAST_SDS = np.array([0.1, 0.05])


def regional_prior(curves: Curves, site: int, m3s_per_lskm2: float) -> bayes.RegionalPrior:
    """Normal priors on log η, β and ξ that reproduce the model's levels at this site, and their spread."""
    from scipy.optimize import nnls

    low, middle, high = (
        np.log(np.maximum(curves.levels(_PERIODS, p)[site], 1e-9)) for p in (_ONE_SD[0], 0.5, _ONE_SD[1])
    )
    sds, variates = np.minimum((high - low) / 2, 2 * (high - middle)), gumbel_variate(1 / _PERIODS)
    fit = minimise_squares(
        lambda point: log_growth(point[0], point[1], variates)[0] - (middle - middle[0]),
        (-1.3, 0.05),
        [(-6, 2), (-0.45, 0.45)],
    )
    variances = nnls(fit.slopes**2, np.maximum(sds**2 - sds[0] ** 2, 0))[0]
    means = np.r_[middle[0] + np.log(m3s_per_lskm2), fit.point]
    return bayes.RegionalPrior(means, np.r_[sds[0], np.maximum(np.sqrt(variances), _LEAST_SDS)])


def combined_curve(sample: Floats, prior: bayes.RegionalPrior, seed: int) -> tuple[FrequencyCurve, float]:
    """The curve given both, and its effective sample size. The sample needs one year with flow."""
    posterior = bayes.sample_posterior(Gev, sample[sample > 0], prior, seed)
    return frequency_curve(sample, posterior.draws, None, seed), posterior.ess


def disagreement(sample: Floats, prior: bayes.RegionalPrior) -> float:
    """By how many sds the sample's median exceeds the regional one, allowing for the sample's own error."""
    sampling_sd = 1.44 * np.exp(prior.means[1]) / np.sqrt(np.sum(sample > 0))
    return float((np.log(np.median(sample[sample > 0])) - prior.means[0]) / np.hypot(prior.sds[0], sampling_sd))


def combined_curves(
    station: str, maxima: pd.DataFrame, regional: Mapping[float, Curves], area_km2: float, settings: FitSettings
) -> tuple[list[tuple[CurveKey, TabulatedCurve]], list[Finding]]:
    """The model `COMBINED` at each duration that both the station and the `regional` curves of its one site have.

    The estimate is the posterior median, and no flood rises with duration.
    """
    by_duration = maxima.groupby("duration_h")["discharge_m3s"]
    samples = {duration: floods.to_numpy() for duration, floods in by_duration if floods.max() > 0}
    shared = sorted(samples.keys() & regional.keys())
    if not shared:
        observed, modelled = (", ".join(f"{hours:g}" for hours in durations) for durations in (samples, regional))
        raise InputError(
            f"Station {station} has floods of {observed} h, and the study has {modelled} h. Use {option('durations')}."
        )
    periods = table_periods(settings.return_periods)
    curves, findings = [], []
    for duration in shared:
        prior = regional_prior(regional[duration], 0, area_km2 / 1000)
        curve, ess = combined_curve(samples[duration], prior, settings.seed)
        levels = np.quantile(curve.level_draws(periods), (0.5, *central_probabilities(settings.interval)), axis=1)
        anchor_draws = curve.kept_level_draws(ANCHOR_PERIODS, settings.interval)
        curves.append(TabulatedCurve.with_draws(periods, levels, settings.interval, anchor_draws))
        if ess < bayes.MIN_EFFECTIVE_SAMPLES:
            findings.append(Finding("not_converged.few_samples", station, None, duration, model=COMBINED, samples=ess))
        if abs(disagreement(samples[duration], prior)) > _CONFLICT_SDS:
            ratio = np.median(samples[duration]) / np.exp(prior.means[0])
            findings.append(Finding("sources_disagree", station, None, duration, ratio=ratio))
    in_order = isotonic(np.array([curve.levels for curve in curves]))
    keyed = [
        (CurveKey(station, COMBINED, duration), replace(curve, levels=levels))
        for duration, curve, levels in zip(shared, curves, in_order, strict=True)
    ]
    return keyed, findings
