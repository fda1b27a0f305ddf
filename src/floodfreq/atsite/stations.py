"""At-site fits of every station and duration in a table of annual maxima, as result tables."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.atsite import bayes, consistency, goodness
from floodfreq.atsite.bulletin17c import results as bulletin17c_results
from floodfreq.atsite.bulletin17c.analysis import NoFitError, analyse
from floodfreq.atsite.bulletin17c.years import peakfq_years
from floodfreq.atsite.curves import FrequencyCurve, central_bounds
from floodfreq.atsite.duration_adjustments import MOVE_COLUMNS, crossing_finding, moved_levels
from floodfreq.atsite.fit_rows import SAMPLE, AtSiteFits, FitRows
from floodfreq.atsite.low_outliers import treat_low_outliers
from floodfreq.atsite.models import BULLETIN_17C, ISOTONIC, MODELS
from floodfreq.atsite.record_rows import RECORD_COLUMNS, RecordRows
from floodfreq.atsite.sample_fits import SampleFit, SampleFitter
from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.station_records import StationRecord, StationRecords
from floodfreq.compiled import uncompiled
from floodfreq.curves.tabulated import TabulatedCurve
from floodfreq.errors import InputError
from floodfreq.findings import Finding
from floodfreq.frames import by_station
from floodfreq.samples.flood_years import FloodYears, why_unfit
from floodfreq.samples.joined_years import station_years
from floodfreq.samples.plotting_positions import perception_periods, plotted_floods
from floodfreq.waiting import each_of

_COLUMNS = {
    "gev_parameters": [*SAMPLE, "parameter", "mean", "sd", "lower", "upper", "ess", "sampler"],
    "duration_consistency": ["station", "model", *MOVE_COLUMNS],
    "lmoment_ratios": [*SAMPLE, "years", *goodness.RATIOS],
    "small_floods": [*SAMPLE, "year", "discharge_m3s", "threshold_m3s"],
    "plotting_positions": [*SAMPLE, "year", "kind", "discharge_m3s", "lower_m3s", "upper_m3s", "aep"],
    "perception_thresholds": [*SAMPLE, "first_year", "last_year", "threshold_m3s", "ceiling_m3s"],
    **{name: [*SAMPLE, *columns] for name, columns in bulletin17c_results.COLUMNS.items()},
    **RECORD_COLUMNS,
}
# So few fits of the GEV take less time in NumPy than it takes to load the compiled code.
_MOST_UNCOMPILED_FITS = 12


def fit_stations(
    maxima: pd.DataFrame,
    settings: FitSettings,
    areas_km2: Mapping[str, float],
    history: pd.DataFrame | None = None,
    shape_priors: pd.DataFrame | None = None,
    records: StationRecords | None = None,
) -> AtSiteFits:
    """Fit each model to each station and duration. A sample that cannot be fitted is set aside.

    Areas are needed for the published priors alone. `shape_priors` are those of `learn_shape_priors`.
    """
    rows = FitRows(_COLUMNS, settings)
    steady_models = tuple(model for model in settings.models if not MODELS[model].has_own_stage)
    if settings.models and not steady_models:
        return rows.fits()
    settings = replace(settings, models=steady_models)
    histories = {} if history is None else by_station(history)
    learnt: dict[str, dict[str, float]] = defaultdict(dict)
    if shape_priors is not None:
        for row in shape_priors.itertuples():
            learnt[row.station][row.distribution] = row.shift
    raised = _raised_years(maxima)
    is_gev_alone = set(settings.models) - {BULLETIN_17C} == {"gev"}
    is_light = is_gev_alone and maxima.groupby(SAMPLE).ngroups <= _MOST_UNCOMPILED_FITS
    for station, station_maxima in each_of(maxima.groupby("station"), "Fits station"):
        record = (records or StationRecords()).at(station)
        fitter = _StationFitter(record, areas_km2.get(station), settings.at(station), rows, raised[station])
        if settings.models != (BULLETIN_17C,):
            samples, remarks = station_years(station, station_maxima, histories.get(station))
            rows.findings += remarks
            for duration, years in samples.items():
                with rows.one_fit(station, "every model", duration), uncompiled(is_light and record.is_plain):
                    fitter.fit(duration, record.without_left_out(years), learnt[station])
        if BULLETIN_17C in settings.models:
            samples, remarks = peakfq_years(station, station_maxima, histories.get(station), fitter.settings)
            rows.findings += remarks
            for duration, years in samples.items():
                with rows.one_fit(station, BULLETIN_17C, duration):
                    fitter.fit_bulletin17c(duration, record.without_left_out(years))
        for model in settings.models:
            if MODELS[model].adjusts_durations:
                with rows.one_fit(station, model):
                    fitter.adjust_durations(model)
    return rows.fits()


def _raised_years(maxima: pd.DataFrame) -> dict[str, dict[float, pd.Series]]:
    """For each station and duration with raised daily means, the `log_error` of those years."""
    raised: dict[str, dict[float, pd.Series]] = defaultdict(dict)
    if "log_error" in maxima:
        by_year = maxima.dropna(subset="log_error").set_index("year")
        for (station, duration), errors in by_year.groupby(SAMPLE)["log_error"]:
            raised[station][duration] = errors
    return raised


class _StationFitter:
    """Adds one station's rows and findings."""

    def __init__(
        self,
        record: StationRecord,
        area_km2: float | None,
        settings: FitSettings,
        rows: FitRows,
        daily_years: Mapping[float, pd.Series],
    ) -> None:
        self.station = record.station
        self.record = RecordRows(record, rows)
        self.area_km2 = area_km2
        self.settings = settings
        self.rows = rows
        self.daily_years = daily_years
        # By model and duration, for the models that adjust the durations.
        self.fitted: dict[str, dict[float, tuple[FrequencyCurve, TabulatedCurve]]] = defaultdict(dict)

    def _note(self, duration: float | None, *findings: Finding) -> None:
        self.rows.note(findings, self.station, duration)

    def _add(self, table: str, key: tuple, rows: Iterable[tuple]) -> None:
        self.rows.add(table, (self.station, *key), rows)

    def _models_to_fit(self) -> list[str]:
        """A model that adjusts the durations needs the Bayesian fit, which has the name of its distribution."""
        names = [MODELS[name].distribution if MODELS[name].adjusts_durations else name for name in self.settings.models]
        return [name for name in dict.fromkeys(names) if name != BULLETIN_17C]

    def fit(self, duration: float, given: FloodYears, learnt: Mapping[str, float]) -> None:
        years, low_outliers = treat_low_outliers(given, self.settings.low_outliers)
        if reason := why_unfit(years.upper[years.is_exact], self.settings.min_years):
            self._note(duration, Finding("set_aside.unfit_sample", reason=reason, is_censored=not years.is_exact.all()))
            return
        if low_outliers is not None and self.settings.models:
            self._note(duration, low_outliers)
        floods = np.sort(years.gauged_floods)
        if dry := int(np.sum(floods == 0)):
            self._note(duration, Finding("zero_flow_years.in_sample", dry_years=dry, years=floods.size))
        self._describe_sample(duration, years, floods[dry:])
        # The ratio's error moves the curve by the share of the years that it enters.
        shared_error = self.daily_years[duration].sum() / floods.size if duration in self.daily_years else 0.0
        at_face_value = SampleFitter(years, self.settings, self.area_km2, learnt, shared_error)
        bayesian = [model for model in self.settings.models if MODELS[model].posteriors]
        fitter = self.record.fitter(at_face_value, given, duration, bayesian)
        for model in self._models_to_fit():
            with self.rows.one_fit(self.station, model, duration):
                if (fit := fitter.fit(model)) is not None:
                    self._add_fit(model, duration, fit, floods[dry:])
                    self.record.add_rating_tables(fitter, model, duration)
        self._note(duration, *fitter.findings)
        if any("gev" in MODELS[model].posteriors for model in self.settings.models):
            threshold = fitter.censored_below("gev")
            is_small = (years.stated > 0) & (years.stated < threshold)
            small = zip(years.years[is_small], years.stated[is_small], strict=True)
            self._add("small_floods", (duration,), [(year, flood, threshold) for year, flood in small])

    def fit_bulletin17c(self, duration: float, years: FloodYears) -> None:
        """It has its own rules for history, dry years and low outliers."""
        floods = np.sort(years.gauged_floods[years.gauged_floods > 0])
        extended = self.record.extended_by_move3(years, duration)
        try:
            analysis = analyse(extended, self.settings)
            self._add_fit(BULLETIN_17C, duration, SampleFit(analysis.curve), floods)
        except NoFitError as reason:
            self._note(duration, Finding("set_aside.bulletin17c", reason=str(reason)))
            return
        except np.linalg.LinAlgError:
            cause = "too many years are dry or below a threshold for its confidence limits to be computed"
            self._note(duration, Finding("set_aside.bulletin17c", reason=cause))
            return
        except InputError as error:
            raise InputError(f"Station {self.station}: {error}") from None
        if self.settings.models == (BULLETIN_17C,):
            self._describe_sample(duration, years.censored_below(analysis.low_outliers.threshold), floods)
        added_years = np.setdiff1d(extended.years, years.years)
        for table, rows in bulletin17c_results.table_rows(analysis, self.settings, added_years).items():
            self._add(table, (duration,), rows)
        self._note(duration, *bulletin17c_results.findings_of(analysis, self.settings))

    def _describe_sample(self, duration: float, years: FloodYears, floods: Floats) -> None:
        if floods.size > 3 and floods[0] < floods[-1]:
            self._add("lmoment_ratios", (duration,), [(floods.size, *goodness.lmoment_ratios(floods))])
        daily_years = list(self.daily_years[duration].index) if duration in self.daily_years else []
        if daily_years or not years.is_plain:
            self._add("plotting_positions", (duration,), plotted_floods(years, daily_years))
            self._add("perception_thresholds", (duration,), perception_periods(years))

    def _add_fit(self, model: str, duration: float, fit: SampleFit, floods: Floats) -> None:
        key = (self.station, model, duration)
        if model in self.settings.models:
            tabulated = self.rows.add_curve(key, fit.curve)
            self.rows.add_goodness(key, fit.curve.cdf(floods), fit.aic)
        else:
            tabulated = self.rows.tabulate(fit.curve)
        if model == "gev" and fit.posterior:
            self._add("gev_parameters", (duration,), _posterior_rows(fit.posterior, self.settings.interval))
        if isinstance(fit.curve, FrequencyCurve):
            self.fitted[model][duration] = (fit.curve, tabulated)

    def adjust_durations(self, model: str) -> None:
        by_duration = self.fitted[MODELS[model].distribution]
        if len(by_duration) < 2:
            return
        curves, separate = zip(*by_duration.values(), strict=True)
        levels = np.array([curve.levels for curve in separate])
        asked = self.settings.return_periods
        if MODELS[model].method == ISOTONIC:
            adjusted = consistency.by_isotonic_regression(levels)
        else:
            adjusted = consistency.by_quantile_selection(curves, levels, self.rows.periods, asked)
        adjusted_levels = np.stack([adjusted.estimate, adjusted.lower, adjusted.upper], axis=1)
        for duration, curve, new_levels in zip(by_duration, separate, adjusted_levels, strict=True):
            self.rows.add_tabulated((self.station, model, duration), replace(curve, levels=new_levels))
        moved = moved_levels(adjusted, list(by_duration), self.rows.periods, asked)
        if len(moved):
            self._add("duration_consistency", (model,), moved.itertuples(index=False))
            self._note(None, crossing_finding(model, moved))


def _posterior_rows(posterior: bayes.Posterior, interval: float) -> Iterator[tuple]:
    draws = np.array([posterior.draws.median, posterior.draws.beta, posterior.draws.shape])
    summaries = draws.mean(axis=1), draws.std(axis=1, ddof=1), *central_bounds(draws, interval)
    for row in zip(("median_m3s", "beta", "xi"), *summaries, strict=True):
        yield *row, round(posterior.ess), posterior.sampler
