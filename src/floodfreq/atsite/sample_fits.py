"""Any at-site model, fitted to the floods of one station at one duration."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite import bayes
from floodfreq.atsite.averaging import AveragedCurve
from floodfreq.atsite.classical import Estimator, MaximumLikelihood, estimate_with_bootstrap, estimator_of, most_likely
from floodfreq.atsite.curves import Curve, FrequencyCurve, frequency_curve
from floodfreq.atsite.models import AVERAGED, BAYES, LIKELIHOOD, LMOMENTS, MODELS
from floodfreq.atsite.observations import Observations
from floodfreq.atsite.priors import contradicting_shape, flat_prior, prior_for
from floodfreq.atsite.settings import FEWEST_YEARS, FitSettings
from floodfreq.distributions.protocol import Distribution
from floodfreq.distributions.registry import distribution_named
from floodfreq.distributions.shape_prior import ShapePrior
from floodfreq.errors import count_of
from floodfreq.findings import Finding
from floodfreq.samples.flood_years import FloodYears

# A prior so narrow holds the shape still.
_HELD_SD = 1e-3


@dataclass(frozen=True)
class SampleFit:
    """Only a Bayesian fit has a `posterior`, and only one by likelihood has Akaike's criterion."""

    curve: Curve
    posterior: bayes.Posterior | None = None
    aic: float = math.nan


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


class SampleFitter:
    """Fits each model once. `findings` gathers what it notices.

    The distribution is fitted to the years with flow. The area is needed for the published priors alone, and `learnt`
    has the shift of each distribution's prior that other stations gave.
    """

    def __init__(
        self,
        years: FloodYears,
        settings: FitSettings,
        area_km2: float | None = None,
        learnt: Mapping[str, float] | None = None,
    ) -> None:
        self.years, self.settings, self.area_km2, self.learnt = years, settings, area_km2, learnt or {}
        self.observations = Observations.of(years)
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

    def _curve(self, draws: Distribution, estimate: Distribution | None = None) -> FrequencyCurve:
        return frequency_curve(self.years.upper[self.years.is_gauged], draws, estimate, self.settings.seed)

    def posterior_curve(self, name: str) -> FrequencyCurve:
        if name not in self._posteriors:
            self._posteriors[name] = self._sample_posterior(name)
        return self._curve(self._posteriors[name].draws)

    def _sample_posterior(self, name: str) -> bayes.Posterior:
        distribution = distribution_named(name)
        gauged = self.years.gauged_floods[self.years.gauged_floods > 0]
        floods = gauged if np.unique(gauged).size >= FEWEST_YEARS else self.observations.exact
        prior = prior_for(name, np.sort(floods), self.area_km2, self.settings, self.learnt.get(name, 0.0))
        posterior = self._draw(name, distribution, prior)
        if self.settings.published_priors and self.area_km2 is None:
            self.findings.append(Finding("default_prior"))
        shape_prior = prior.shape or distribution.shape_prior
        if (shape := contradicting_shape(distribution, self.observations, shape_prior)) is not None:
            self.findings.append(
                Finding(
                    "extreme_shape.against_prior",
                    model=name,
                    likeliest_shape=shape,
                    prior_shape=shape_prior.centre,
                    shape=posterior.draws.shape.mean(),
                )
            )
        return posterior

    def _draw(self, model: str, distribution: type[Distribution], prior: bayes.Prior) -> bayes.Posterior:
        posterior = bayes.sample_posterior(distribution, self.observations, prior, self.settings.seed)
        if posterior.ess < bayes.MIN_EFFECTIVE_SAMPLES:
            self.findings.append(Finding("not_converged.few_samples", model=model, samples=posterior.ess))
        return posterior

    def _by_bayes(self, model: str) -> SampleFit:
        return SampleFit(self.posterior_curve(model), self._posteriors[model])

    def _by_averaging(self, model: str) -> SampleFit:
        return SampleFit(AveragedCurve(tuple(map(self.posterior_curve, MODELS[model].posteriors))))

    def _by_likelihood(self, model: str) -> SampleFit | None:
        name, _, fixed_shape = MODELS[model]
        estimator = MaximumLikelihood(distribution_named(name), fixed_shape)
        estimate, aic = most_likely(estimator, self.observations)
        lowest, highest = estimate.likelihood_shapes
        if not (estimate.fits_at_limit or lowest < estimate.shape < highest):
            self.findings.append(Finding("no_maximum", model=model, distribution=name))
            return None
        if self.observations.is_censored:
            # A bootstrap would have to invent the history too. The likelihood's own spread needs no such story.
            flat = flat_prior(estimator.distribution)
            shape_prior = flat if fixed_shape is None else ShapePrior.normal(fixed_shape, _HELD_SD)
            draws = self._draw(model, estimator.distribution, bayes.Prior(shape=shape_prior)).draws
        else:
            estimate, draws = self._bootstrap(self.observations.exact, estimator)
        self._check_shape(model, estimate)
        return SampleFit(self._curve(draws, estimate), aic=aic)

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
        return SampleFit(self._curve(draws, estimate))

    def _bootstrap(self, floods: Floats, estimator: Estimator) -> tuple[Distribution, Distribution]:
        return estimate_with_bootstrap(floods, estimator, self.settings.bootstrap_samples, self.settings.seed)

    def _check_shape(self, model: str, estimate: Distribution) -> None:
        lowest, highest = estimate.plausible_shapes
        if not lowest <= estimate.shape <= highest:
            self.findings.append(Finding("extreme_shape.implausible", model=model, shape=float(estimate.shape)))
