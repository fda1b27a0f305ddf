"""The Bayesian fits of a record that is itself uncertain, by an error of its rating or by years that it lacks."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from floodfreq.arrays import Floats, Ints
from floodfreq.atsite import bayes
from floodfreq.atsite.curves import FrequencyCurve, order_of_tails
from floodfreq.atsite.extension.imputation import completed_records
from floodfreq.atsite.extension.relation import Relation
from floodfreq.atsite.large_floods import SmallFloods
from floodfreq.atsite.rating.posterior import rated_posterior
from floodfreq.atsite.sample_fits import SampleFitter
from floodfreq.atsite.samplers import DRAWS
from floodfreq.distributions.protocol import Distribution
from floodfreq.distributions.registry import distribution_named
from floodfreq.findings import Finding
from floodfreq.samples.flood_years import FloodYears
from floodfreq.samples.ratings import DrawnRatings, PossibleRecords, Ratings, RecordDraws

# The possible records that are made where the user gives none.
_RECORDS = 100
_POOLED_DRAWS = 3 * DRAWS


class UncertainFitter(SampleFitter):
    """As the fitter `at_face_value`, which it uses. Its other methods than Bayes's take the record as it stands.

    `drawn_ratings` gathers the posterior of the ratings' factors, by distribution.
    """

    def __init__(
        self, at_face_value: SampleFitter, errors: Ratings | RecordDraws | None, relation: Relation | None = None
    ) -> None:
        plain = at_face_value
        super().__init__(plain.years, plain.settings, plain.area_km2, plain.learnt, plain.shared_error)
        self.at_face_value = at_face_value
        self.errors = errors
        self.relation = relation
        self.drawn_ratings: dict[str, DrawnRatings] = {}
        self._rated: dict[str, bayes.Posterior] = {}
        self._curves: dict[str, FrequencyCurve] = {}
        self._fitters: dict[str, list[SampleFitter]] = {}

    def posterior_curve(self, name: str) -> FrequencyCurve:
        if name not in self._curves:
            if self.relation is not None:
                own = [fitter.years for fitter in self._fitters_of_records(name)] if self.errors else [self.years]
                own *= math.ceil(_RECORDS / len(own))
                records = completed_records(
                    own, self.relation, self.settings.seed, distribution_named(name).of_logarithms
                )
                self._pool(name, [self.fitter_of(record) for record in records])
            elif isinstance(self.errors, Ratings):
                self._fit_with_ratings(name, self.errors)
            else:
                self._pool(name, self._fitters_of_records(name))
            if (ess := self._posteriors[name].ess) < bayes.MIN_EFFECTIVE_SAMPLES:
                self.findings.append(Finding("not_converged.few_samples", model=name, samples=ess))
        return self._curves[name]

    def _pool(self, name: str, fitters: Sequence[SampleFitter]) -> None:
        self._posteriors[name], curve = pooled_fit(self, fitters, name, _POOLED_DRAWS)
        self._curves[name] = curve.of_draws(order_of_tails(curve.draws))

    def _rated_posterior(self, name: str, ratings: Ratings) -> bayes.Posterior:
        if name not in self._rated:
            self._rated[name], self.drawn_ratings[name] = rated_posterior(
                self.at_face_value.posterior(name),
                self.years,
                self.censored_below(name),
                ratings,
                self._prior(name),
                self.settings.seed,
            )
        return self._rated[name]

    def _fit_with_ratings(self, name: str, ratings: Ratings) -> None:
        self._posteriors[name] = self._rated_posterior(name, ratings)
        gauged_years = self.years.years[self.years.is_gauged]
        threshold = self.censored_below(name) or 1.0
        true_thresholds = self.drawn_ratings[name].true_floods(gauged_years, np.full(gauged_years.size, threshold))
        self._curves[name] = self._curve_of(name, true_thresholds.mean(axis=1) / threshold)

    def possible_records(self, name: str) -> PossibleRecords:
        """The user's draws, or those that the ratings' posterior gives under this distribution."""
        if isinstance(self.errors, RecordDraws):
            return self.errors
        if self.errors is None:
            raise ValueError("an exact rating gives no other records")
        self._rated_posterior(name, self.errors)
        log_factors = self.drawn_ratings[name].log_factors
        # Evenly spread in the order of their sums, which leaves less noise than a random choice.
        step = len(log_factors) // _RECORDS
        kept = np.argsort(log_factors.sum(axis=1), kind="stable")[step // 2 :: step]
        return DrawnRatings(self.errors, log_factors[kept])

    def _fitters_of_records(self, name: str) -> list[SampleFitter]:
        if name not in self._fitters:
            records = true_records(self.years, self.possible_records(name))
            self._fitters[name] = [self.fitter_of(record) for record in records]
        return self._fitters[name]

    def levels_by_record(self, names: Sequence[str], periods: Floats) -> Floats:
        """Return periods × possible records: each one's most probable floods, averaged over these distributions."""
        curves = [modal_curve(self, self._fitters_of_records(name), name) for name in names]
        return np.mean([curve.level_draws(periods) for curve in curves], axis=0)

    @cached_property
    def with_exact_rating(self) -> SampleFitter:
        """Kept, so that several models share its fits."""
        return self.at_face_value if self.relation is None else UncertainFitter(self.at_face_value, None, self.relation)


def true_records(years: FloodYears, possible: PossibleRecords) -> list[FloodYears]:
    names = ("lower", "upper", "threshold", "ceiling", "stated")
    columns = {name: possible.true_floods(years.years, getattr(years, name)) for name in names}
    # Rounding must not turn a flood of known size into one between two bounds.
    columns["upper"] = np.where(years.is_exact, columns["lower"], columns["upper"])
    return [
        replace(years, **{name: values[draw] for name, values in columns.items()})
        for draw in range(len(columns["lower"]))
    ]


def pooled_fit(
    own: SampleFitter, fitters: Sequence[SampleFitter], name: str, count: int
) -> tuple[bayes.Posterior, FrequencyCurve]:
    """At least `count` draws, equally many from each fitter's posterior and in the fitters' order.

    `own` has the record as it stands, which gives the chance of a dry year.
    """
    each = math.ceil(count / len(fitters))
    # Each posterior's draws are in the order of their tails, so evenly spaced ones leave little noise.
    offsets = (np.random.default_rng([own.settings.seed, 8]).permutation(len(fitters)) + 0.5) / len(fitters)
    curves = []
    for fitter, offset in zip(fitters, offsets, strict=True):
        kept: Ints = ((np.arange(each) + offset) * DRAWS / each).astype(int)
        curves.append(fitter.posterior_curve(name).of_draws(kept))
    draws = Distribution.joined([curve.draws for curve in curves])
    curve = replace(
        own.curve_with(draws), small_floods=SmallFloods.joined([curve.small_floods for curve in curves], each)
    )
    ess = sum(min(fitter.posterior(name).ess, each) for fitter in fitters)
    return bayes.Posterior(draws, ess, "pooled"), curve


def modal_curve(own: SampleFitter, fitters: Sequence[SampleFitter], name: str) -> FrequencyCurve:
    """Its draws are the modes of the fitters' posteriors."""
    modes = Distribution.joined([fitter.mode(name) for fitter in fitters])
    share = own.curve_with(modes).flow_share
    return FrequencyCurve(modes, np.array([share]), share)
