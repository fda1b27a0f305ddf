"""At-site fits of every station and duration in a table of annual maxima."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.atsite import bayes, consistency
from floodfreq.atsite.classical import ESTIMATORS, estimate_with_bootstrap
from floodfreq.atsite.curves import FrequencyCurve, frequency_curve
from floodfreq.atsite.settings import FitSettings
from floodfreq.errors import count_of
from floodfreq.findings import Finding
from floodfreq.scoring.calibration import central_probabilities

_PARAMETER_COLUMNS = ["station", "duration_h", "parameter", "mean", "sd", "lower", "upper", "ess", "sampler"]
_POST_PROCESSED = ("gev_isotonic", "gev_quantile_selection")
_MOVE_COLUMNS = "station model duration_h return_period crossed raw_m3s estimate_m3s change_pct quantile".split()
LEVEL_COLUMNS = ["station", "model", "duration_h", "return_period", "estimate_m3s", "lower_m3s", "upper_m3s"]
# The range of ξ that the Bayesian prior allows; estimates beyond it are mostly noise.
_PLAUSIBLE_SHAPE = 0.5
# Two standard deviations of that prior, whose mean is 0.1.
_PRIOR_REACH = 0.25


@dataclass(frozen=True)
class AtSiteFits:
    gev_parameters: pd.DataFrame
    return_levels: pd.DataFrame
    duration_consistency: pd.DataFrame
    findings: tuple[Finding, ...]


def why_unfit(sample: Floats, min_years: int) -> str | None:
    """The reason why no frequency curve can be fitted to these maxima, if there is one."""
    flowing = sample[sample > 0]
    if flowing.size < min_years:
        years = count_of(flowing.size, "year") + (" with flow" if flowing.size < sample.size else "")
        return f"only {years}, and a fit needs {min_years}"
    # Rounded, since moving averages of equal values differ in their last digits.
    _, repeats = np.unique(np.round(flowing / flowing.max(), 9), return_counts=True)
    if repeats.max() > flowing.size / 2 or repeats.size < 3:
        return f"{repeats.max()} of its {flowing.size} maxima are equal, so their spread is unknown"
    return None


def fit_stations(maxima: pd.DataFrame, settings: FitSettings, areas_km2: Mapping[str, float]) -> AtSiteFits:
    """Fit each model to each station and duration. A sample that cannot be fitted is set aside.

    Areas are needed for the published priors alone.
    """
    periods = np.array(settings.return_periods, dtype=float)
    methods = [model for model in settings.models if model in _POST_PROCESSED]
    parameters: list[tuple] = []
    levels: list[tuple] = []
    moves: list[tuple] = []
    findings: list[Finding] = []
    for station, own in maxima.groupby("station"):
        bayesian = {}
        for duration, values in own.groupby("duration_h")["discharge_m3s"]:
            sample = np.sort(values.to_numpy(dtype=float))
            if reason := why_unfit(sample, settings.min_years):
                findings.append(Finding(station, None, "set_aside", f"No fit at {duration:g} h: {reason}."))
                continue
            notes = list(_sample_notes(sample))
            curves = {m: _classical_curve(sample, m, settings, notes) for m in settings.models if m in ESTIMATORS}
            if methods or "gev" in settings.models:
                posterior = _posterior(sample, areas_km2.get(station), settings, notes)
                parameters += [(station, duration, *row) for row in _summarise(posterior, settings.interval)]
                curves["gev"] = frequency_curve(sample, posterior.draws, None, settings.seed)
            for model, curve in curves.items():
                bounds = curve.return_levels(periods, settings.interval)
                if model == "gev":
                    bayesian[duration] = curve, bounds
                if model in settings.models:
                    levels += [(station, model, duration, *row) for row in zip(periods, *bounds, strict=True)]
            findings += [Finding(station, None, kind, f"At {duration:g} h, {text}.") for kind, text in notes]
        for model in methods if len(bayesian) > 1 else ():
            table = _post_process(model, bayesian, periods).assign(station=station, model=model)
            levels += table[LEVEL_COLUMNS].itertuples(index=False)
            moved = table[table["crossed"] | (table["estimate_m3s"] != table["raw_m3s"])]
            moves += moved[_MOVE_COLUMNS].itertuples(index=False)
            if len(moved):
                findings.append(Finding(station, None, "durations_cross", _describe_moves(model, moved)))
    return AtSiteFits(
        pd.DataFrame(parameters, columns=_PARAMETER_COLUMNS),
        pd.DataFrame(levels, columns=LEVEL_COLUMNS),
        pd.DataFrame(moves, columns=_MOVE_COLUMNS),
        tuple(findings),
    )


def summarise_sites(
    maxima: pd.DataFrame, settings: FitSettings, areas_km2: Mapping[str, float]
) -> Iterator[tuple[str, float, float, float, Floats]]:
    """The station, the duration, and the posterior means of β, ξ and the return levels, for samples that can be fitted.

    Dry years thin out the floods, which in the upper tail multiplies the scale by P(flow)^ξ. β allows for that.
    """
    periods = np.array([2.0, *settings.return_periods])
    for (station, duration), values in maxima.groupby(["station", "duration_h"])["discharge_m3s"]:
        sample = np.sort(values.to_numpy(dtype=float))
        draws = _posterior(sample, areas_km2.get(station), settings, []).draws
        curve = frequency_curve(sample, draws, None, settings.seed)
        median, *levels = curve.level_draws(periods).mean(axis=1)
        thinning = draws.shape.mean() * np.log(curve.flow_share) + np.log(draws.median.mean() / median)
        yield station, duration, draws.beta.mean() + thinning, draws.shape.mean(), np.array(levels)


def _post_process(model: str, bayesian: dict[float, tuple], periods: Floats) -> pd.DataFrame:
    curves, bounds = zip(*bayesian.values(), strict=True)
    if model == "gev_isotonic":
        result = consistency.by_isotonic_regression(np.array(bounds))
    else:
        result = consistency.by_quantile_selection(curves, np.array(bounds), periods)
    columns = {
        "duration_h": np.array(list(bayesian))[:, None],
        "return_period": periods,
        "raw_m3s": result.raw,
        "estimate_m3s": result.estimate,
        "lower_m3s": result.lower,
        "upper_m3s": result.upper,
        "crossed": result.crossed,
        "quantile": result.quantiles[:, None],
    }
    table = pd.DataFrame({name: np.broadcast_to(values, result.raw.shape).ravel() for name, values in columns.items()})
    return table.assign(change_pct=100 * (table["estimate_m3s"] / table["raw_m3s"].where(table["raw_m3s"] > 0) - 1))


def _describe_moves(model: str, moved: pd.DataFrame) -> str:
    crossed = moved[moved["crossed"]]
    where = ""
    if len(crossed):
        durations = ", ".join(f"{duration:g}" for duration in crossed["duration_h"].unique())
        where = f" among {durations} h, first at {crossed['return_period'].min():g} years"
    failed = model != "gev_isotonic" and bool(moved["quantile"].isna().all())
    return (
        f"The separate curves cross{where}; {model} moves them by up to {moved['change_pct'].abs().max():.1f}%."
        + " No posterior quantiles are consistent, so it uses isotonic regression." * failed
    )


_Notes = list[tuple[str, str]]


def _sample_notes(sample: Floats) -> Iterator[tuple[str, str]]:
    if dry := int(np.sum(sample == 0)):
        yield (
            "zero_flow_years",
            f"{dry} of {sample.size} years had no flow. The GEV describes the other years, and the return "
            "levels allow for the chance of a dry year",
        )


def _posterior(sample: Floats, area_km2: float | None, settings: FitSettings, notes: _Notes) -> bayes.Posterior:
    flowing = sample[sample > 0]
    prior = bayes.Prior()
    if settings.published_priors and area_km2 is not None:
        prior = bayes.published_prior(flowing, area_km2)
    elif settings.published_priors:
        notes.append(("default_prior", "the scale-free prior is used, as the published one needs an area"))
    posterior = bayes.sample_posterior(flowing, prior, settings.seed)
    if posterior.ess < bayes.MIN_EFFECTIVE_SAMPLES:
        notes.append(("not_converged", f"gev has only {posterior.ess:.0f} effective samples; do not rely on it"))
    if abs((shape := posterior.draws.shape.mean()) - 0.1) > _PRIOR_REACH:
        notes.append(
            ("extreme_shape", f"the data pull the shape of gev to {shape:.2f} against its prior; see gev_mle too")
        )
    return posterior


def _classical_curve(sample: Floats, model: str, settings: FitSettings, notes: _Notes) -> FrequencyCurve:
    estimate, draws = estimate_with_bootstrap(
        sample[sample > 0], ESTIMATORS[model], settings.bootstrap_samples, settings.seed
    )
    if abs(estimate.shape) > _PLAUSIBLE_SHAPE:
        text = f"{model} gives the shape {float(estimate.shape):.2f}, so its rare floods are unreliable"
        notes.append(("extreme_shape", text))
    return frequency_curve(sample, draws, estimate, settings.seed)


def _summarise(posterior: bayes.Posterior, interval: float) -> Iterator[tuple]:
    draws = posterior.draws
    for name, values in (("median_m3s", draws.median), ("beta", draws.beta), ("xi", draws.shape)):
        lower, upper = np.quantile(values, central_probabilities(interval))
        yield name, values.mean(), values.std(ddof=1), lower, upper, round(posterior.ess), posterior.sampler
