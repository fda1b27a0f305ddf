"""At-site fits of every station and duration in a table of annual maxima, as result tables."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.atsite import bayes, goodness
from floodfreq.atsite.bulletin17c import results as bulletin17c_results
from floodfreq.atsite.bulletin17c.analysis import NoFitError, analyse
from floodfreq.atsite.bulletin17c.years import peakfq_years
from floodfreq.atsite.curves import FrequencyCurve, central_bounds
from floodfreq.atsite.duration_adjustments import adjusted_levels, describe_moves
from floodfreq.atsite.fit_rows import LEVEL_COLUMNS, SAMPLE, AtSiteFits, FitRows
from floodfreq.atsite.low_outliers import treat_low_outliers
from floodfreq.atsite.models import BULLETIN_17C, MODELS
from floodfreq.atsite.sample_fits import SampleFit, SampleFitter, why_unfit
from floodfreq.atsite.settings import RETURN_PERIODS, FitSettings
from floodfreq.errors import InputError
from floodfreq.samples.flood_years import FloodYears
from floodfreq.samples.joined_years import station_years
from floodfreq.samples.plotting_positions import perception_periods, plotted_floods

_COLUMNS = {
    "gev_parameters": [*SAMPLE, "parameter", "mean", "sd", "lower", "upper", "ess", "sampler"],
    "duration_consistency": [*LEVEL_COLUMNS[:4], "crossed", "raw_m3s", "estimate_m3s", "change_pct", "quantile"],
    "lmoment_ratios": [*SAMPLE, "years", *goodness.RATIOS],
    "plotting_positions": [*SAMPLE, "year", "kind", "discharge_m3s", "lower_m3s", "upper_m3s", "aep"],
    "perception_thresholds": [*SAMPLE, "first_year", "last_year", "threshold_m3s", "ceiling_m3s"],
    **{name: [*SAMPLE, *columns] for name, columns in bulletin17c_results.COLUMNS.items()},
}


def fit_stations(
    maxima: pd.DataFrame,
    settings: FitSettings,
    areas_km2: Mapping[str, float],
    history: pd.DataFrame | None = None,
    shape_priors: pd.DataFrame | None = None,
) -> AtSiteFits:
    """Fit each model to each station and duration. A sample that cannot be fitted is set aside.

    Areas are needed for the published priors alone. `shape_priors` are those of `learn_shape_priors`.
    """
    rows = FitRows(_COLUMNS | ({"standard_levels": LEVEL_COLUMNS} if settings.for_design else {}))
    steady_models = tuple(model for model in settings.models if not MODELS[model].has_own_stage)
    if settings.models and not steady_models:
        return rows.fits()
    settings = replace(settings, models=steady_models)
    histories = {} if history is None else dict(list(history.groupby("station")))
    learnt: dict[str, dict[str, float]] = defaultdict(dict)
    if shape_priors is not None:
        for row in shape_priors.itertuples():
            learnt[row.station][row.distribution] = row.shift
    for station, station_maxima in maxima.groupby("station"):
        fitter = _StationFitter(station, areas_km2.get(station), settings.at(station), rows)
        if settings.models != (BULLETIN_17C,):
            samples, remarks = station_years(station, station_maxima, histories.get(station))
            rows.findings += remarks
            for duration, years in samples.items():
                fitter.fit(duration, years, learnt[station])
        if BULLETIN_17C in settings.models:
            samples, remarks = peakfq_years(station, station_maxima, histories.get(station), fitter.settings)
            rows.findings += remarks
            for duration, years in samples.items():
                fitter.fit_bulletin17c(duration, years)
        for model in settings.models:
            if MODELS[model].adjusts_durations:
                fitter.adjust_durations(model)
    return rows.fits()


class _StationFitter:
    """Adds one station's rows and findings."""

    def __init__(self, station: str, area_km2: float | None, settings: FitSettings, rows: FitRows) -> None:
        self.station, self.area_km2, self.settings = station, area_km2, settings
        self.rows = rows
        self.periods = np.array(settings.return_periods, dtype=float)
        # By model and duration. The levels are (estimate, lower, upper) × return periods.
        self.curves: dict[str, dict[float, FrequencyCurve]] = defaultdict(dict)
        self.levels: dict[str, dict[float, Floats]] = defaultdict(dict)

    def _note(self, finding: str, detail: str) -> None:
        self.rows.note(self.station, finding, detail)

    def _add(self, table: str, key: tuple, rows: Iterable[tuple]) -> None:
        self.rows.add(table, (self.station, *key), rows)

    def _models_to_fit(self) -> list[str]:
        """A model that adjusts the durations needs the Bayesian fit, which has the name of its distribution."""
        names = [MODELS[name].distribution if MODELS[name].adjusts_durations else name for name in self.settings.models]
        return [name for name in dict.fromkeys(names) if name != BULLETIN_17C]

    def fit(self, duration: float, given: FloodYears, learnt: Mapping[str, float]) -> None:
        years, remark = treat_low_outliers(given, self.settings.low_outliers)
        if reason := why_unfit(years.upper[years.is_exact], self.settings.min_years):
            censoring = "" if years.is_exact.all() else " Only floods of known size count."
            self._note("set_aside", f"No fit at {duration:g} h: {reason}.{censoring}")
            return
        if remark and self.settings.models:
            self._note("low_outliers", f"At {duration:g} h, {remark}.")
        floods = np.sort(years.gauged_floods)
        if dry := int(np.sum(floods == 0)):
            self._note(
                "zero_flow_years",
                f"At {duration:g} h, {dry} of {floods.size} years had no flow. The distribution describes the other "
                "years, and the return levels allow for the chance of a dry year.",
            )
        self._describe_sample(duration, years, floods[dry:])
        fitter = SampleFitter(years, self.settings, self.area_km2, learnt)
        for model in self._models_to_fit():
            if (fit := fitter.fit(model)) is not None:
                self._add_fit(model, duration, fit, floods[dry:])
        for finding, text in fitter.notes:
            self._note(finding, f"At {duration:g} h, {text}.")

    def fit_bulletin17c(self, duration: float, years: FloodYears) -> None:
        """It has its own rules for history, dry years and low outliers."""
        try:
            analysis = analyse(years, self.settings)
        except NoFitError as reason:
            self._note("set_aside", f"{BULLETIN_17C} has no fit at {duration:g} h: {reason}.")
            return
        except InputError as error:
            raise InputError(f"Station {self.station}: {error}") from None
        floods, threshold = np.sort(years.gauged_floods[years.gauged_floods > 0]), analysis.low_outliers.threshold
        if self.settings.models == (BULLETIN_17C,):
            self._describe_sample(duration, years.censored_below(threshold), floods)
        self._add_fit(BULLETIN_17C, duration, SampleFit(analysis.curve), floods)
        for table, rows in bulletin17c_results.table_rows(analysis, self.settings).items():
            self._add(table, (duration,), rows)
        for finding, text in bulletin17c_results.remarks(analysis, self.settings):
            self._note(finding, f"At {duration:g} h, {text}.")

    def _describe_sample(self, duration: float, years: FloodYears, floods: Floats) -> None:
        if floods.size > 3 and floods[0] < floods[-1]:
            self._add("lmoment_ratios", (duration,), [(floods.size, *goodness.lmoment_ratios(floods))])
        if not years.is_plain:
            self._add("plotting_positions", (duration,), plotted_floods(years))
            self._add("perception_thresholds", (duration,), perception_periods(years))

    def _add_fit(self, model: str, duration: float, fit: SampleFit, floods: Floats) -> None:
        key, interval = (self.station, model, duration), self.settings.interval
        if model in self.settings.models:
            levels = self.rows.add_curve(key, fit.curve, self.settings)
            self.rows.add_goodness(key, fit.curve.cdf(floods), fit.aic)
        else:
            levels = np.array(fit.curve.return_levels(self.periods, interval))
        if isinstance(fit.curve, FrequencyCurve):
            self.curves[model][duration], self.levels[model][duration] = fit.curve, levels
        if self.settings.for_design and model == self.settings.preferred_models[0]:
            standard = fit.curve.return_levels(np.array(RETURN_PERIODS), interval)
            self.rows.add("standard_levels", key, zip(RETURN_PERIODS, *standard, strict=True))
        if model == "gev" and fit.posterior:
            self._add("gev_parameters", (duration,), _posterior_rows(fit.posterior, interval))

    def adjust_durations(self, model: str) -> None:
        source = MODELS[model].distribution
        if len(self.curves[source]) < 2:
            return
        table = adjusted_levels(model, self.curves[source], np.array(list(self.levels[source].values())), self.periods)
        table = table.assign(station=self.station, model=model)
        moved = table[table["crossed"] | (table["estimate_m3s"] != table["raw_m3s"])]
        self.rows.add("return_levels", (), table[LEVEL_COLUMNS].itertuples(index=False))
        self.rows.add("duration_consistency", (), moved[_COLUMNS["duration_consistency"]].itertuples(index=False))
        if len(moved):
            self._note("durations_cross", describe_moves(model, moved))


def _posterior_rows(posterior: bayes.Posterior, interval: float) -> Iterator[tuple]:
    draws = np.array([posterior.draws.median, posterior.draws.beta, posterior.draws.shape])
    summaries = draws.mean(axis=1), draws.std(axis=1, ddof=1), *central_bounds(draws, interval)
    for row in zip(("median_m3s", "beta", "xi"), *summaries, strict=True):
        yield *row, round(posterior.ess), posterior.sampler
