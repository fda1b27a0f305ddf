"""QDF fits of every station in a table of annual maxima, as result tables."""

import functools
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.atsite import bayes
from floodfreq.atsite.curves import frequency_curve, with_bounds
from floodfreq.atsite.fit_rows import AtSiteFits, FitRows
from floodfreq.atsite.models import FEWEST_DURATIONS
from floodfreq.atsite.priors import shape_prior_for
from floodfreq.atsite.qdf import evaluation
from floodfreq.atsite.qdf.density import DEFAULT_PRIOR, PUBLISHED_PRIOR
from floodfreq.atsite.qdf.extrapolation import with_form_error
from floodfreq.atsite.qdf.model import Sample
from floodfreq.atsite.qdf.posterior import QdfPosterior, sample_qdf
from floodfreq.atsite.settings import FitSettings, QdfSettings
from floodfreq.distributions.gev import Gev
from floodfreq.findings import Finding
from floodfreq.samples.durations import durations_label
from floodfreq.samples.flood_years import why_unfit
from floodfreq.scoring.calibration import central_probabilities
from floodfreq.waiting import each_of

_FIT = ["station", "model", "fit_durations"]
_COLUMNS = {
    "qdf_parameters": [*_FIT, "parameter", "mean", "lower", "upper", "ess", "rhat", "converged", "likelihood"],
    "peak_ratios": ["station", "model", "return_period", "ratio", "lower", "upper"],
    "qdf_errors": [*_FIT, "sample", "duration_h", *evaluation.METRICS],
}
_POOR_FIT_PERCENT = 20


def fit_qdf_stations(maxima: pd.DataFrame, qdf: QdfSettings, settings: FitSettings) -> AtSiteFits:
    """Fit each model to each set of durations, as far as a station has them. The first set gives the curves."""
    rows = FitRows(_COLUMNS, settings)
    for station, station_maxima in each_of(maxima.groupby("station"), "Fits the QDF models of station"):
        with rows.one_fit(station, "every QDF model"):
            fitter = _StationFitter(station, station_maxima, qdf, settings.at(station), rows)
            wanted_sets = qdf.fit_durations or (tuple(fitter.samples),)
            sets = [tuple(duration for duration in wanted if duration in fitter.samples) for wanted in wanted_sets]
            for rank, durations in enumerate(dict.fromkeys(sets)):
                for model in qdf.models:
                    with rows.one_fit(station, model):
                        fitter.fit(model, durations, gives_curves=rank == 0)
    return rows.fits()


def _station_seed(maxima: pd.DataFrame, seed: int) -> int:
    """Stations must not share their Monte Carlo error, or the permutation tests would take it for a difference
    between models. The order of a station's floods tells it from the others, whatever its name and unit."""
    floods = maxima.sort_values(["duration_h", "year"])["discharge_m3s"].to_numpy()
    return zlib.crc32((np.diff(floods) > 0).tobytes(), seed)


class _StationFitter:
    """Adds one station's rows and findings."""

    def __init__(
        self, station: str, maxima: pd.DataFrame, qdf: QdfSettings, settings: FitSettings, rows: FitRows
    ) -> None:
        self.station = station
        self.maxima = maxima
        self.qdf = qdf
        self.settings = settings
        self.rows = rows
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

    def _note(self, kind: str, **fields: Any) -> None:
        self.rows.findings.append(Finding(kind, self.station, **fields))

    def fit(self, model: str, durations: tuple[float, ...], gives_curves: bool) -> None:
        label = durations_label(durations)
        needed = FEWEST_DURATIONS[model]
        if len(durations) < needed:
            self._note("too_few_durations", model=model, count=len(durations), label=label, needed=needed)
            return
        fitted = self.maxima[self.maxima["duration_h"].isin(durations) & (self.maxima["discharge_m3s"] > 0)]
        sample = Sample.from_table(fitted)
        posterior = sample_qdf(model, sample, self.prior, self.qdf.adjusted, self.seed, self.qdf.effective_samples)
        if not posterior.converged:
            self._note("not_converged.chains", model=model, label=label)
        key = (self.station, model, label)
        likelihood = "adjusted" if self.qdf.adjusted else "independent"
        parameters = _parameters(posterior, self.settings.interval)
        self.rows.add("qdf_parameters", key, [(*row, posterior.converged, likelihood) for row in parameters])
        errors = {d: evaluation.distances(posterior.draws.at(d), gev) for d, gev in self.references.items()}
        self.rows.add("qdf_errors", key, [(evaluation.sample_of(d, durations), d, *errors[d]) for d in errors])
        if gives_curves:
            self._add_curves(model, posterior, durations)
            worst = max(durations, key=lambda duration: errors[duration][1])
            if errors[worst][1] > _POOR_FIT_PERCENT:
                self._note("poor_qdf_fit", duration_h=worst, model=model, error_pct=errors[worst][1])

    def _add_curves(self, model: str, posterior: QdfPosterior, fitted: tuple[float, ...]) -> None:
        periods = self.rows.periods
        seed = self.settings.seed
        durations = sorted({*self.qdf.durations, *self.samples})
        fullest = max((self.samples[duration] for duration in fitted), key=len)

        @functools.cache
        def draws_at(duration: float) -> Floats:
            return frequency_curve(fullest, posterior.draws.at(duration), None, seed).level_draws(periods)

        @functools.cache
        def uncertain_draws_at(duration: float) -> Floats:
            return with_form_error(draws_at, duration, fitted, periods, seed)

        interval = self.settings.interval
        by_duration = [with_bounds(draws_at(d).mean(axis=1), uncertain_draws_at(d), interval) for d in durations]
        # From the median up the model falls with duration by itself. Below it, and after dry years, it need not.
        levels = np.minimum.accumulate(by_duration)
        levels = np.maximum.accumulate(levels, axis=2)
        for duration, duration_levels in zip(durations, levels, strict=True):
            curve = self.rows.from_draws(duration_levels, uncertain_draws_at(duration))
            self.rows.add_tabulated((self.station, model, duration), curve)
        if shorter := tuple(duration for duration in durations if duration < fitted[0]):
            self._note("duration_extrapolated.qdf", label=durations_label(shorter), shortest_h=fitted[0])
        self._add_peak_ratios(model, uncertain_draws_at(0.0), uncertain_draws_at(24.0))

    def _add_peak_ratios(self, model: str, peak_draws: Floats, daily_draws: Floats) -> None:
        for period, peaks, dailies in zip(self.rows.periods, peak_draws, daily_draws, strict=True):
            is_flowing = dailies > 0
            if period in self.settings.return_periods and is_flowing.mean() > 0.5:
                ratios = np.maximum(peaks[is_flowing] / dailies[is_flowing], 1)
                quantiles = np.quantile(ratios, [0.5, *central_probabilities(self.settings.interval)])
                self.rows.add("peak_ratios", (self.station, model, period), [tuple(quantiles)])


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
