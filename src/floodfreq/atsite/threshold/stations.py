"""The models `pot` and `pot_mle` at every station and duration, with the tables that let a user check them."""

import calendar
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc

from floodfreq.arrays import Floats, Ints
from floodfreq.atsite.curves import FrequencyCurve, central_bounds
from floodfreq.atsite.fit_rows import SAMPLE, AtSiteFits, FitRows
from floodfreq.atsite.models import POT, models_by
from floodfreq.atsite.priors import shape_choice, shape_prior_for
from floodfreq.atsite.settings import FIXED, LEARNT, FitSettings
from floodfreq.atsite.threshold.choice import FEWEST_PEAKS, choose_separation, choose_threshold, thresholds_by_rate
from floodfreq.atsite.threshold.pareto_fits import DRAWS, most_likely, posterior_draws
from floodfreq.distributions.gev import Gev
from floodfreq.distributions.pareto import Pareto, annual_rate
from floodfreq.distributions.shape_prior import FLAT, ShapePrior
from floodfreq.errors import InputError, count_of
from floodfreq.findings import Finding
from floodfreq.samples.peaks import Flows

COLUMNS = {
    "threshold_choices": [
        *(*SAMPLE, "threshold_m3s", "separation_days", "peaks", "years", "peaks_a_year"),
        *("dispersion", "dispersion_p_value", "reason"),
    ],
    "threshold_peaks": [*SAMPLE, "date", "discharge_m3s"],
    "threshold_checks": [
        *(*SAMPLE, "threshold_m3s", "peaks", "mean_excess_m3s", "mean_excess_se_m3s", "shape", "shape_lower"),
        *("shape_upper", "flood100_m3s", "flood100_lower_m3s", "flood100_upper_m3s", "dispersion"),
    ],
}
# A year's largest flood has the same shape as the peaks, so this is close to the GEV's prior.
SHAPE_PRIOR = ShapePrior.normal(0.1, 0.2)
_CHECKED_RATES = (6.0, 5.0, 4.0, 3.5, 3.0, 2.5, 2.0, 1.5, 1.0, 0.7, 0.5)
_CLUSTERED = 0.01


@dataclass(frozen=True)
class ThresholdCurve(FrequencyCurve):
    """The curve of annual maxima, with the parameters of the peaks: name, estimate and draws."""

    named: tuple[tuple[str, float, Floats], ...] = ()

    def parameters(self, interval: float) -> list[tuple[str, float, float, float]]:
        bounded = [(name, estimate, central_bounds(draws, interval)) for name, estimate, draws in self.named]
        return [(name, estimate, lower, upper) for name, estimate, (lower, upper) in bounded]


@dataclass(frozen=True)
class Peaks:
    """`dispersion` is the variance of the yearly counts over their mean, which is 1 for peaks that come at random."""

    threshold: float
    rows: Ints
    values: Floats
    years: float
    dispersion: float
    dispersion_p_value: float

    @classmethod
    def of(cls, flows: Flows, threshold: float, separation_days: int) -> "Peaks":
        rows = flows.peaks(threshold, separation_days)
        counts, dispersion, p_value = flows.yearly_counts(rows), math.nan, math.nan
        if counts.size > 2 and counts.any():
            dispersion = float(counts.var(ddof=1) / counts.mean())
            p_value = float(chdtrc(counts.size - 1, (counts.size - 1) * dispersion))
        return cls(threshold, rows, flows.values[rows], flows.years, dispersion, p_value)

    @property
    def rate(self) -> float:
        return self.values.size / self.years

    @property
    def can_be_fitted(self) -> bool:
        return self.values.size >= FEWEST_PEAKS and np.unique(self.values).size >= FEWEST_PEAKS / 2

    def curve(self, prior: ShapePrior | None, seed: int) -> ThresholdCurve:
        """Without a prior, the most likely curve, with the likelihood's own spread."""
        draws = posterior_draws(self.values, self.threshold, prior or FLAT, seed)
        # Jeffreys' posterior of a Poisson rate, widened where wet and dry years make the counts vary more.
        widening = self.dispersion if self.dispersion > 1 else 1.0
        rates = np.random.default_rng([seed, 1]).gamma(self.values.size / widening + 0.5, widening / self.years, DRAWS)
        best = Pareto(self.threshold, draws.scale.mean(), draws.shape.mean())
        if prior is None:
            best = most_likely(self.values, self.threshold)[0]
        named = (
            ("threshold_m3s", self.threshold, np.full(2, self.threshold)),
            ("peaks_a_year", self.rate, rates),
            ("scale_m3s", float(best.scale), draws.scale),
            ("shape", float(best.shape), draws.shape),
        )
        estimate = best.annual_maxima(np.array(self.rate)) if prior is None else None
        return ThresholdCurve(draws.annual_maxima(rates), np.ones(1), 1.0, estimate, named=named)


def fit_thresholds(samples: Iterable[tuple[str, float, Flows]], settings: FitSettings) -> AtSiteFits:
    """`samples` are the station, the duration and its flows."""
    rows = FitRows(COLUMNS, settings)
    for station, duration, flows in samples:
        with rows.one_fit(station, POT, duration):
            rows.note(_fit(rows, station, duration, flows, settings.at(station)), station, duration)
    return rows.fits()


def _fit(rows: FitRows, station: str, duration: float, flows: Flows, settings: FitSettings) -> Iterator[Finding]:
    """Adds the rows, and yields the findings."""
    if flows.years < settings.min_years - 0.5:
        yield Finding("set_aside.short_for_pot", years=flows.years, needed=settings.min_years)
        return
    separation, threshold, reason = _choices(station, duration, flows, settings)
    peaks = Peaks.of(flows, threshold, separation)
    if not peaks.can_be_fitted:
        yield Finding("set_aside.few_peaks", peaks=peaks.values.size, threshold_m3s=threshold, needed=FEWEST_PEAKS)
        return
    key = (station, duration)
    facts = (threshold, separation, peaks.values.size, flows.years, peaks.rate, peaks.dispersion)
    rows.add("threshold_choices", key, [(*facts, peaks.dispersion_p_value, reason)])
    dates = flows.days[peaks.rows].astype("datetime64[D]").astype(str).tolist()
    rows.add("threshold_peaks", key, zip(dates, peaks.values, strict=True))
    rows.add("threshold_checks", key, _checks(flows, separation, threshold, settings))
    yield Finding("threshold", peaks=peaks.values.size, years=flows.years, reason=reason)
    is_default = shape_choice("gev", settings) in (FIXED, LEARNT)
    prior = SHAPE_PRIOR if is_default else shape_prior_for("gev", peaks.values, settings)
    for model in models_by(POT, settings.models):
        curve = peaks.curve(prior if model == POT else None, settings.seed)
        rows.add_curve((station, model, duration), curve)
        lowest, highest = Gev.plausible_shapes
        if not lowest <= (shape := curve.named[-1][1]) <= highest:
            yield Finding("extreme_shape.implausible", model=model, shape=shape)
    yield from _doubts(flows, peaks, settings)


def _choices(station: str, duration: float, flows: Flows, settings: FitSettings) -> tuple[int, float, str]:
    separation, apart = settings.separation, "as was asked"
    if separation is None:
        separation, apart = choose_separation(flows, duration)
        apart = f"since {apart}"
    threshold, above = settings.threshold, "as was asked"
    if threshold is None:
        threshold, above = choose_threshold(flows, separation, settings.seed)
        above = f"since {above}"
    elif flows.listed_above is not None and threshold < flows.listed_above * (1 - 1e-6):
        raise InputError(
            f"Station {station}: the list is complete only above {flows.listed_above:.4g} m³/s, so the threshold "
            f"cannot be {threshold:.4g}. Raise it, or leave it out."
        )
    reason = f"The threshold is {threshold:.4g} m³/s, {above}. Floods are {count_of(separation, 'day')} apart, {apart}."
    return separation, threshold, reason


def _checks(flows: Flows, separation: int, chosen: float, settings: FitSettings) -> Iterator[tuple]:
    """The fit by likelihood at a range of thresholds. Above a sound one, the shape and the flood stay level."""
    for threshold in sorted({chosen, *thresholds_by_rate(flows, separation, _CHECKED_RATES)}):
        if (peaks := Peaks.of(flows, threshold, separation)).can_be_fitted:
            curve, excesses = peaks.curve(None, settings.seed), peaks.values - threshold
            flood = np.ravel(curve.return_levels(np.array([100.0]), settings.interval))
            mean_excess = (excesses.mean(), excesses.std(ddof=1) / math.sqrt(excesses.size))
            shape = curve.parameters(settings.interval)[-1][1:]
            yield threshold, excesses.size, *mean_excess, *shape, *flood, peaks.dispersion


def _doubts(flows: Flows, peaks: Peaks, settings: FitSettings) -> Iterator[Finding]:
    if peaks.dispersion_p_value < _CLUSTERED:
        yield Finding("clustered_peaks", dispersion=peaks.dispersion)
    if annual_rate(min(settings.return_periods)) > peaks.rate:
        yield Finding("below_threshold", return_period=-1 / math.expm1(-peaks.rate))
    if (thin := np.flatnonzero(flows.thin_months())).size:
        yield Finding("uneven_seasons", months=[calendar.month_name[month + 1] for month in thin.tolist()])
