"""QDF fits of every station in a table of annual maxima, as result tables."""

import functools
import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.atsite import bayes
from floodfreq.atsite.curves import frequency_curve, with_bounds
from floodfreq.atsite.fit_rows import LEVEL_COLUMNS
from floodfreq.atsite.models import FEWEST_DURATIONS
from floodfreq.atsite.priors import shape_prior_for
from floodfreq.atsite.qdf import evaluation
from floodfreq.atsite.qdf.extrapolation import with_form_error
from floodfreq.atsite.qdf.model import Sample
from floodfreq.atsite.qdf.posterior import QdfPosterior, sample_qdf
from floodfreq.atsite.qdf.sampler import DEFAULT_PRIOR, PUBLISHED_PRIOR
from floodfreq.atsite.sample_fits import why_unfit
from floodfreq.atsite.settings import FitSettings, QdfSettings
from floodfreq.distributions.gev import Gev
from floodfreq.errors import count_of
from floodfreq.findings import Finding
from floodfreq.scoring.calibration import central_probabilities

_FIT = ["station", "model", "fit_durations"]
_COLUMNS = {
    "return_levels": LEVEL_COLUMNS,
    "qdf_parameters": [*_FIT, "parameter", "mean", "lower", "upper", "ess", "rhat", "converged", "likelihood"],
    "peak_ratios": ["station", "model", "return_period", "ratio", "lower", "upper"],
    "qdf_errors": [*_FIT, "sample", "duration_h", *evaluation.METRICS],
}
_POOR_FIT_PERCENT = 20


@dataclass(frozen=True)
class QdfFits:
    tables: dict[str, pd.DataFrame]
    findings: tuple[Finding, ...]


def durations_label(durations: tuple[float, ...]) -> str:
    return "-".join(f"{duration:g}" for duration in durations)


def fit_qdf_stations(maxima: pd.DataFrame, qdf: QdfSettings, settings: FitSettings) -> QdfFits:
    """Fit each model to each set of durations, as far as a station has them. The first set gives the return levels."""
    rows: dict[str, list[tuple]] = defaultdict(list)
    findings: list[Finding] = []
    for station, station_maxima in maxima.groupby("station"):
        fitter = _StationFitter(station, station_maxima, qdf, settings.at(station), rows, findings)
        sets = [tuple(d for d in wanted if d in fitter.samples) for wanted in qdf.fit_durations] or [
            tuple(fitter.samples)
        ]
        for rank, durations in enumerate(dict.fromkeys(sets)):
            for model in qdf.models:
                fitter.fit(model, durations, gives_levels=rank == 0)
    return QdfFits({name: pd.DataFrame(rows[name], columns=names) for name, names in _COLUMNS.items()}, tuple(findings))


def _station_seed(maxima: pd.DataFrame, seed: int) -> int:
    """Stations must not share their Monte Carlo error, or the permutation tests would take it for a difference
    between models. The order of a station's floods tells it from the others, whatever its name and unit."""
    floods = maxima.sort_values(["duration_h", "year"])["discharge_m3s"].to_numpy()
    return zlib.crc32((np.diff(floods) > 0).tobytes(), seed)


class _StationFitter:
    """Adds one station's rows and findings."""

    def __init__(
        self,
        station: str,
        maxima: pd.DataFrame,
        qdf: QdfSettings,
        settings: FitSettings,
        rows: dict[str, list[tuple]],
        findings: list[Finding],
    ) -> None:
        self.station, self.maxima, self.qdf, self.settings = station, maxima, qdf, settings
        self.rows, self.findings = rows, findings
        floods = {
            float(d): np.sort(discharges.to_numpy()) for d, discharges in maxima.groupby("duration_h")["discharge_m3s"]
        }
        self.samples = {d: sample for d, sample in floods.items() if not why_unfit(sample, settings.min_years)}
        self.seed = _station_seed(maxima, settings.seed)
        prior = PUBLISHED_PRIOR if settings.published_priors else DEFAULT_PRIOR
        if self.samples:
            fullest = max(self.samples.values(), key=len)
            prior = prior._replace(shape=shape_prior_for("gev", fullest[fullest > 0], settings))
        self.prior = prior
        self.references = {duration: self._separate_gev(sample) for duration, sample in self.samples.items()}

    def _separate_gev(self, sample: np.ndarray) -> Gev:
        prior = bayes.Prior(self.prior.median_mean, self.prior.median_sd, self.prior.beta_sd, self.prior.shape)
        return bayes.sample_posterior(Gev, sample[sample > 0], prior, self.seed).draws

    def _note(self, finding: str, detail: str) -> None:
        self.findings.append(Finding(self.station, None, finding, detail))

    def fit(self, model: str, durations: tuple[float, ...], gives_levels: bool) -> None:
        label = durations_label(durations)
        if len(durations) < FEWEST_DURATIONS[model]:
            usable = count_of(len(durations), "usable duration") + (f" ({label} h)" if durations else "")
            self._note("too_few_durations", f"No fit of {model}: it has {usable}, and needs {FEWEST_DURATIONS[model]}.")
            return
        fitted = self.maxima[self.maxima["duration_h"].isin(durations) & (self.maxima["discharge_m3s"] > 0)]
        posterior = sample_qdf(model, Sample.from_table(fitted), self.prior, self.qdf.adjusted, self.seed)
        if not posterior.converged:
            self._note("not_converged", f"The chains of {model} on {label} h have not converged; do not rely on it.")
        key, likelihood = (self.station, model, label), "adjusted" if self.qdf.adjusted else "independent"
        parameters = _parameters(posterior, self.settings.interval)
        self.rows["qdf_parameters"] += [(*key, *row, posterior.converged, likelihood) for row in parameters]
        errors = {d: evaluation.distances(posterior.draws.at(d), gev) for d, gev in self.references.items()}
        self.rows["qdf_errors"] += [(*key, evaluation.sample_of(d, durations), d, *errors[d]) for d in errors]
        if gives_levels:
            self._levels(model, posterior, durations)
            worst = max(durations, key=lambda duration: errors[duration][1])
            if errors[worst][1] > _POOR_FIT_PERCENT:
                detail = (
                    f"At {worst:g} h, the 100-year flood of {model} is {errors[worst][1]:.0f}% from a separate GEV's."
                )
                self._note("poor_qdf_fit", detail)

    def _levels(self, model: str, posterior: QdfPosterior, fitted: tuple[float, ...]) -> None:
        periods, settings = np.array(self.settings.return_periods), self.settings
        durations = tuple(sorted({*self.qdf.durations, *self.samples}))
        fullest = max((self.samples[duration] for duration in fitted), key=len)

        @functools.cache
        def draws_at(duration: float) -> Floats:
            return frequency_curve(fullest, posterior.draws.at(duration), None, settings.seed).level_draws(periods)

        def uncertain_draws_at(duration: float) -> Floats:
            return with_form_error(draws_at, duration, fitted, periods, settings.seed)

        by_duration = [
            with_bounds(draws_at(d).mean(axis=1), uncertain_draws_at(d), settings.interval) for d in durations
        ]
        # From the median up the model falls with duration by itself. Below it, and after dry years, it need not.
        levels = np.minimum.accumulate(by_duration)
        levels = np.maximum.accumulate(levels, axis=2)
        for duration, bounds in zip(durations, levels, strict=True):
            self.rows["return_levels"] += [
                (self.station, model, duration, *row) for row in zip(periods, *bounds, strict=True)
            ]
        if shorter := [duration for duration in durations if duration < fitted[0]]:
            label = durations_label(tuple(shorter))
            detail = f"The QDF floods of {label} h are extrapolated from {fitted[0]:g} h and longer."
            self._note("duration_extrapolated", detail)

        peak, daily = uncertain_draws_at(0.0), uncertain_draws_at(24.0)
        for period, peaks, dailies in zip(periods, peak, daily, strict=True):
            if (flowing := dailies > 0).mean() > 0.5:
                ratios = np.maximum(peaks[flowing] / dailies[flowing], 1)
                quantiles = np.quantile(ratios, [0.5, *central_probabilities(settings.interval)])
                self.rows["peak_ratios"].append((self.station, model, period, *quantiles))


def _parameters(posterior: QdfPosterior, interval: float) -> Iterator[tuple]:
    draws = posterior.draws
    values = {
        "median_m3s": draws.median,
        "beta": draws.beta,
        "xi": draws.shape,
        "delta1": draws.delta1,
        "delta2": draws.delta2,
    }
    for name, ess in posterior.ess.items():
        diagnostics = round(ess), posterior.rhat[name]
        if name in values:
            yield name, values[name].mean(), *np.quantile(values[name], central_probabilities(interval)), *diagnostics
        else:
            probability = np.mean(draws.delta2 > 0)
            yield "p_double_delta", probability, np.nan, np.nan, *diagnostics
            yield "p_javelle", 1 - probability, np.nan, np.nan, *diagnostics
