"""Any at-site model, fitted to the floods of one station at one duration."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite import bayes
from floodfreq.atsite.averaging import AveragedCurve
from floodfreq.atsite.bootstrap import estimate_with_bootstrap
from floodfreq.atsite.classical import Estimator, MaximumLikelihood, estimator_of, most_likely
from floodfreq.atsite.curves import Curve, FrequencyCurve, frequency_curve
from floodfreq.atsite.large_floods import SmallFloods, smallest_large_flood
from floodfreq.atsite.models import AVERAGED, BAYES, LIKELIHOOD, LMOMENTS, MODELS
from floodfreq.atsite.observations import Observations
from floodfreq.atsite.priors import contradicts_prior, fits_large_floods, flat_prior, likeliest_shape, prior_for
from floodfreq.atsite.settings import FEWEST_YEARS, FitSettings
from floodfreq.distributions.gev import Gev
from floodfreq.distributions.protocol import Distribution
from floodfreq.distributions.registry import distribution_named
from floodfreq.distributions.shape_prior import ShapePrior
from floodfreq.findings import Finding
from floodfreq.samples.flood_years import FloodYears, why_unfit

# A prior so narrow holds the shape still.
_HELD_SD = 1e-3
# A scale under this share of the usual gap between two floods describes none but the equal ones.
_COLLAPSED_SHARE = 0.01


@dataclass(frozen=True)
class SampleFit:
    """Only a Bayesian fit has a `posterior`, and only one by likelihood has Akaike's criterion."""

    curve: Curve
    posterior: bayes.Posterior | None = None
    aic: float = math.nan


class SampleFitter:
    """Fits each model once. `findings` gathers what it notices.

    The distribution is fitted to the years with flow. The area is needed for the published priors alone, and `learnt`
    has the shift of each distribution's prior that other stations gave. `shared_error` is the sd of the log of an
    unknown factor on all the floods.
    """

    def __init__(
        self,
        years: FloodYears,
        settings: FitSettings,
        area_km2: float | None = None,
        learnt: Mapping[str, float] | None = None,
        shared_error: float = 0.0,
    ) -> None:
        self.years, self.settings, self.area_km2, self.learnt = years, settings, area_km2, learnt or {}
        self.shared_error = shared_error
        self.observations = Observations.of(years)
        gauged = years.gauged_floods[years.gauged_floods > 0]
        # They show what kind of river this is.
        self._floods = np.sort(gauged if np.unique(gauged).size >= FEWEST_YEARS else self.observations.exact)
        self.findings: list[Finding] = []
        self._posteriors: dict[str, bayes.Posterior] = {}

    def fit(self, model: str) -> SampleFit | None:
        """None if the method has no answer for these floods. A finding then says why."""
        methods = {
            BAYES: self._by_bayes,
            LIKELIHOOD: self._by_likelihood,
            LMOMENTS: self._by_lmoments,
            AVERAGED: self._by_averaging,
        }
        return methods[MODELS[model].method](model)

    def fitter_of(self, years: FloodYears) -> "SampleFitter":
        """For another record that the station might have had."""
        return SampleFitter(years, self.settings, self.area_km2, self.learnt)

    def curve_with(self, draws: Distribution, estimate: Distribution | None = None) -> FrequencyCurve:
        curve = frequency_curve(self.years.upper[self.years.is_gauged], draws, estimate, self.settings.seed)
        return curve.with_shared_error(self.shared_error, self.settings.seed) if self.shared_error else curve

    @cached_property
    def _smallest_large_flood(self) -> float:
        """It is 0 where floods that are censored already, or known by their bounds, would leave too few."""
        threshold = smallest_large_flood(self._floods)
        is_unfit = why_unfit(self.observations.censored_below(threshold).exact, FEWEST_YEARS)
        return 0.0 if is_unfit else threshold

    def censored_below(self, name: str) -> float:
        """The threshold of the small floods in the Bayesian fit of this distribution, or 0 if it fits them all."""
        return self._smallest_large_flood if fits_large_floods(name, self.settings) else 0.0

    def posterior(self, name: str) -> bayes.Posterior:
        if name not in self._posteriors:
            self._posteriors[name] = self._draw(
                name, distribution_named(name), self._observations_for(name), self._prior(name)
            )
        return self._posteriors[name]

    def mode(self, name: str) -> Distribution:
        return bayes.posterior_mode(distribution_named(name), self._observations_for(name), self._prior(name))

    def posterior_curve(self, name: str) -> FrequencyCurve:
        return self._curve_of(name)

    def _curve_of(self, name: str, factors_at_threshold: Floats | float = 1.0) -> FrequencyCurve:
        draws = self.posterior(name).draws
        if (threshold := self.censored_below(name)) and isinstance(draws, Gev):
            small_floods = SmallFloods.fit(self._floods, threshold, draws, self.settings.seed, factors_at_threshold)
            return replace(self.curve_with(draws), small_floods=small_floods)
        return self.curve_with(draws)

    def _observations_for(self, name: str) -> Observations:
        return self.observations.censored_below(self.censored_below(name))

    def _prior(self, name: str) -> bayes.Prior:
        return prior_for(name, self._floods, self.area_km2, self.settings, self.learnt.get(name, 0.0))

    def _checked_curve(self, name: str) -> FrequencyCurve:
        """The `posterior_curve`, with findings on what it rests on."""
        is_new = name not in self._posteriors
        curve = self.posterior_curve(name)
        if is_new:
            if self.settings.published_priors and self.area_km2 is None:
                self.findings.append(Finding("default_prior"))
            if threshold := self.censored_below(name):
                count = np.sum(self._floods < threshold)
                self.findings.append(
                    Finding("small_floods", count=count, years=self._floods.size, threshold_m3s=threshold)
                )
            self._check_prior(name, float(curve.draws.shape.mean()))
        return curve

    def _check_prior(self, name: str, shape: float) -> None:
        distribution = distribution_named(name)
        prior = self._prior(name).shape or distribution.shape_prior
        if contradicts_prior(distribution, self._observations_for(name), prior):
            # Only the large floods can tell which way the rare ones err.
            large_floods = self.observations.censored_below(self._smallest_large_flood)
            likeliest = likeliest_shape(distribution, large_floods, prior.centre)
            self.findings.append(
                Finding(
                    "extreme_shape.against_prior",
                    model=name,
                    likeliest_shape=likeliest,
                    prior_shape=prior.centre,
                    shape=shape,
                )
            )

    def _draw(
        self, model: str, distribution: type[Distribution], observations: Observations, prior: bayes.Prior
    ) -> bayes.Posterior:
        posterior = bayes.sample_posterior(distribution, observations, prior, self.settings.seed)
        if posterior.ess < bayes.MIN_EFFECTIVE_SAMPLES:
            self.findings.append(Finding("not_converged.few_samples", model=model, samples=posterior.ess))
        return posterior

    def _has_collapsed(self, fitted: Distribution) -> bool:
        """With equal floods a likelihood can rise without end, as the distribution shrinks onto them."""
        gaps = np.diff(np.unique(fitted.on_axis(self.observations.exact)))
        return bool(np.median(fitted.scale) < _COLLAPSED_SHARE * np.median(gaps))

    def _by_bayes(self, model: str) -> SampleFit | None:
        curve = self._checked_curve(model)
        if self._has_collapsed(curve.draws):
            reason = "so many floods are equal that it shrinks onto them under this prior"
            self.findings.append(Finding("set_aside.unfit_for_model", model=model, reason=reason))
            return None
        return SampleFit(curve, self._posteriors[model])

    def _by_averaging(self, model: str) -> SampleFit:
        return SampleFit(AveragedCurve(tuple(map(self._checked_curve, MODELS[model].posteriors))))

    def _by_likelihood(self, model: str) -> SampleFit | None:
        name, _, fixed_shape = MODELS[model]
        estimator = MaximumLikelihood(distribution_named(name), fixed_shape)
        estimate, aic = most_likely(estimator, self.observations)
        lowest, highest = estimate.likelihood_shapes
        if self._has_collapsed(estimate) or not (estimate.fits_at_limit or lowest < estimate.shape < highest):
            self.findings.append(Finding("no_maximum", model=model, distribution=name))
            return None
        if self.observations.is_censored:
            # A bootstrap would have to invent the history too. The likelihood's own spread needs no such story.
            flat = flat_prior(estimator.distribution)
            shape_prior = flat if fixed_shape is None else ShapePrior.normal(fixed_shape, _HELD_SD)
            draws = self._draw(model, estimator.distribution, self.observations, bayes.Prior(shape=shape_prior)).draws
        else:
            estimate, draws = self._bootstrap(self.observations.exact, estimator)
        self._check_shape(model, estimate)
        return SampleFit(self.curve_with(draws, estimate), aic=aic)

    def _by_lmoments(self, model: str) -> SampleFit | None:
        floods = self.years.gauged_floods
        if not self.years.is_plain:
            self.findings.append(Finding("history_unused.lmoments", model=model))
            if reason := why_unfit(floods, self.settings.min_years):
                self.findings.append(Finding("set_aside.unfit_for_model", model=model, reason=reason))
                return None
        estimator = estimator_of(MODELS[model])
        estimate, draws = self._bootstrap(np.sort(floods[floods > 0]), estimator)
        self._check_shape(model, estimate)
        return SampleFit(self.curve_with(draws, estimate))

    def _bootstrap(self, floods: Floats, estimator: Estimator) -> tuple[Distribution, Distribution]:
        return estimate_with_bootstrap(floods, estimator, self.settings.bootstrap_samples, self.settings.seed)

    def _check_shape(self, model: str, estimate: Distribution) -> None:
        lowest, highest = estimate.plausible_shapes
        if not lowest <= estimate.shape <= highest:
            self.findings.append(Finding("extreme_shape.implausible", model=model, shape=float(estimate.shape)))
