"""The models `gev_trend` and `gev_trend_mle` at every station and duration."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints
from floodfreq.atsite.bayes import MIN_EFFECTIVE_SAMPLES
from floodfreq.atsite.curves import FrequencyCurve, central_bounds, frequency_curve
from floodfreq.atsite.fit_rows import FIT, SAMPLE, AtSiteFits, FitRows
from floodfreq.atsite.models import TREND, models_by
from floodfreq.atsite.priors import flat_prior, shape_prior_for
from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.trends.model import TrendSample, likelihood_ratio_p_value
from floodfreq.distributions.gev import Gev
from floodfreq.errors import InputError, enumerate_some, suggest
from floodfreq.findings import Finding
from floodfreq.samples.flood_years import is_numbered, why_unfit
from floodfreq.scoring.stationarity import SIGNIFICANCE

YEAR = "year"
COLUMNS = {
    "trend_tests": [*SAMPLE, "terms", "level_year", "log_likelihood", "steady_log_likelihood", "p_value", "weight"],
    "trend_levels": [*FIT, "year", "return_period", "estimate_m3s", "lower_m3s", "upper_m3s"],
    "design_life": [
        *(*FIT, "first_year", "last_year", "discharge_m3s", "return_period"),
        *("chance", "lower", "upper", "steady_chance"),
    ],
}
_FEWEST_YEARS = 10
_YEARS_A_SLOPE = 5
_DRAWN_PERIODS = np.array([2.0, 100.0])


def fit_trends(maxima: pd.DataFrame, settings: FitSettings, covariates: pd.DataFrame | None = None) -> AtSiteFits:
    """`covariates` has `station`, `year` and a column for each. Rows with an empty station serve all stations."""
    rows = FitRows(COLUMNS, settings)
    for station, station_maxima in maxima.groupby("station"):
        terms = _Terms(station, covariates, settings.at(station))
        for duration, sample in station_maxima.sort_values("year").groupby("duration_h"):
            fitter = _TrendFitter(rows, station, duration, terms, settings.at(station))
            with rows.one_fit(station, TREND, duration):
                rows.note(fitter.fit(sample["year"].to_numpy(), sample["discharge_m3s"].to_numpy()), station, duration)
    return rows.fits()


class _Terms:
    """What a station's floods follow: by default the covariates if there are any, and else the year."""

    def __init__(self, station: str, covariates: pd.DataFrame | None, settings: FitSettings) -> None:
        self.station, self.table = station, pd.DataFrame()
        if covariates is not None and len(covariates):
            rows = covariates[covariates["station"].isin(["", station])].sort_values("station")
            self.table = rows.drop(columns="station").groupby(YEAR).last()
        known = {name.lower(): name for name in [YEAR, *self.table.columns]}
        asked = settings.trend_terms or list(self.table.columns) or [YEAR]
        if unknown := [name for name in asked if name.lower() not in known]:
            raise InputError(f"The trend's term '{unknown[0]}' is no covariate. {suggest(unknown[0], known.values())}")
        self.names = [known[name.lower()] for name in asked]

    def of(self, years: Ints) -> Floats:
        """Years × terms, with NaN where a covariate is not given."""
        return self.table.reindex(years).assign(**{YEAR: years})[self.names].to_numpy(dtype=float)

    def required(self, years: Ints) -> Floats:
        if (lacking := years[np.isnan(terms := self.of(years)).any(axis=1)]).size:
            raise InputError(
                f"Station {self.station}: floods are wanted for {enumerate_some(lacking.tolist())}, which the table of "
                "covariates lacks. Add those years to it, with the values that you assume."
            )
        return terms


class _TrendFitter:
    def __init__(self, rows: FitRows, station: str, duration: float, terms: _Terms, settings: FitSettings) -> None:
        self.rows = rows
        self.station = station
        self.duration = duration
        self.terms = terms
        self.settings = settings

    def fit(self, years: Ints, floods: Floats) -> Iterator[Finding]:
        """Adds the rows, and yields the findings."""
        is_known = ~np.isnan(self.terms.of(years)).any(axis=1)
        if not is_known.all():
            yield Finding("covariate_missing", years=years[~is_known])
        self.years, self.floods = years[is_known], floods[is_known]
        is_wet = self.floods > 0
        self.sample = TrendSample(self.floods[is_wet], self.terms.of(self.years[is_wet]), self.settings.trend_in_scale)
        if reason := self._why_unfit():
            yield Finding("set_aside.unfit_for_model", model=TREND, reason=reason)
            return
        self.level_year = self.settings.level_year or int(self.years[-1])
        best, log_likelihood = self.sample.highest_maximum(None)
        log_likelihood -= self.sample.floods.size * math.log(self.sample.unit)
        yield from self._test(log_likelihood)
        for model in models_by(TREND, self.settings.models):
            is_bayesian = model == TREND
            prior = shape_prior_for("gev", self._without_trend(best), self.settings) if is_bayesian else flat_prior(Gev)
            draws = self.sample.posterior(prior, self.settings.seed)
            if draws.ess < MIN_EFFECTIVE_SAMPLES:
                yield Finding("not_converged.few_samples", model=model, samples=draws.ess)
            aic = math.nan if is_bayesian else 2 * (best.size - log_likelihood)
            self._add_model(model, draws.points, None if is_bayesian else best, aic)
            if not is_bayesian and not Gev.plausible_shapes[0] <= best[2] <= Gev.plausible_shapes[1]:
                yield Finding("extreme_shape.implausible", model=model, shape=best[2])
        yield from self._beyond_the_record()

    def _why_unfit(self) -> str | None:
        fewest = max(self.settings.min_years, _FEWEST_YEARS + _YEARS_A_SLOPE * (self.sample.slopes - 1))
        if reason := why_unfit(self.floods, fewest):
            return reason
        if is_numbered(self.years):
            return "the maxima have no years, so their order is unknown"
        terms = self.sample.terms
        if (
            not np.ptp(terms, axis=0).all()
            or np.linalg.matrix_rank(self.sample.standardised(terms), 1e-6) < terms.shape[1]
        ):
            return "a covariate is constant, or repeats the others"
        return None

    def _without_trend(self, best: Floats) -> Floats:
        """The prior follows the spread of the floods, to which a trend must not add."""
        medians = self.sample.distribution(best, self.sample.terms).median
        return self.sample.floods - medians + medians.mean()

    def _test(self, log_likelihood: float) -> Iterator[Finding]:
        size, slopes = self.sample.floods.size, self.sample.slopes
        steady = self.sample.steady().highest_maximum(None)[1] - size * math.log(self.sample.unit)
        p_value = likelihood_ratio_p_value(2 * (log_likelihood - steady), slopes, size)
        akaike_weight = 1 / (1 + math.exp(slopes - (log_likelihood - steady)))
        row = (", ".join(self.terms.names), self.level_year, log_likelihood, steady, p_value, akaike_weight)
        self.rows.add("trend_tests", (self.station, self.duration), [row])
        terms = " and ".join(self.terms.names)
        yield Finding(
            "trend_fit", level_year=self.level_year, terms=terms, is_significant=p_value < SIGNIFICANCE, p_value=p_value
        )

    def _curve(self, draws: Floats, best: Floats | None, terms: Floats) -> FrequencyCurve:
        estimate = None if best is None else self.sample.distribution(best, terms)
        return frequency_curve(self.floods, self.sample.distribution(draws, terms), estimate, self.settings.seed)

    def _add_model(self, model: str, draws: Floats, best: Floats | None, aic: float) -> None:
        key, interval = (self.station, model, self.duration), self.settings.interval
        curve = self._curve(draws, best, self.terms.required(np.array([self.level_year]))[0])
        levels = self.rows.add_curve(key, curve).levels_at(np.array(self.settings.return_periods))
        point = draws.mean(axis=0) if best is None else best
        names = [f"{what}_per_{name}" for what in ("location_m3s", "log_scale") for name in self.terms.names]
        slopes = self.sample.natural_slopes(point), *central_bounds(self.sample.natural_slopes(draws).T, interval)
        self.rows.add("fitted_parameters", key, zip(names[: self.sample.slopes], *slopes, strict=True))
        variates = self.sample.distribution(point, self.sample.terms).variate_of(self.sample.floods)
        self.rows.add_goodness(key, np.exp(-np.exp(-variates)), aic)
        # A straight line needs few points, but a covariate needs every year.
        is_line = self.terms.names == [YEAR]
        ends = min(self.years[0], self.level_year), max(self.years[-1], self.level_year)
        years = np.unique(np.linspace(*ends, 9).round().astype(int) if is_line else np.r_[self.years, self.level_year])
        for year, terms in zip(years.tolist(), self.terms.of(years), strict=True):
            drawn = self._curve(draws, best, terms).return_levels(_DRAWN_PERIODS, interval)
            self.rows.add("trend_levels", (*key, year), zip(_DRAWN_PERIODS, *drawn, strict=True))
        if self.settings.design_life:
            self.rows.add("design_life", key, self._design_life(draws, best, levels[0], curve.flow_share))

    @property
    def _life(self) -> Ints:
        return self.level_year + 1 + np.arange(self.settings.design_life or 0)

    def _design_life(self, draws: Floats, best: Floats | None, levels: Floats, flow_share: float) -> Iterator[tuple]:
        """The chance of at least one exceedance in the years after the level year, of each level and given flood."""
        life, terms = self._life, self.terms.required(self._life)
        yearly = self.sample.distribution(draws[::4] if best is None else np.vstack([best, draws[::4]]), terms)
        given = [(flood, math.nan) for flood in self.settings.floods]
        for flood, period in [*zip(levels, self.settings.return_periods, strict=True), *given]:
            with np.errstate(over="ignore"):
                chances = 1 - np.prod(1 + flow_share * np.expm1(-np.exp(-yearly.variate_of(flood))), axis=0)
            chance, bounds = (
                chances.mean() if best is None else chances[0],
                central_bounds(chances, self.settings.interval),
            )
            yield life[0], life[-1], flood, period, chance, *bounds, 1 - (1 - 1 / period) ** life.size

    def _beyond_the_record(self) -> Iterator[Finding]:
        years, seen = np.r_[self.level_year, self._life], self.sample.terms
        terms = self.terms.of(years)
        if (is_beyond := (terms < seen.min(axis=0)) | (terms > seen.max(axis=0))).any():
            names = " and ".join(name for name, far in zip(self.terms.names, is_beyond.any(axis=0), strict=True) if far)
            yield Finding("trend_extrapolated", terms=names, last_year=years[is_beyond.any(axis=1)][-1])
