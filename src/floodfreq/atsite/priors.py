"""The prior that the settings ask for, and the test of whether a record contradicts it."""

import math
from collections.abc import Mapping
from dataclasses import replace

from floodfreq.arrays import Floats
from floodfreq.atsite import bayes
from floodfreq.atsite.large_floods import large_floods_prior
from floodfreq.atsite.likelihood import Objective
from floodfreq.atsite.models import MODELS
from floodfreq.atsite.observations import Observations, Scaling
from floodfreq.atsite.settings import FIXED, FLAT, LARGE, LEARNT, NORDIC, FitSettings, ShapeChoice
from floodfreq.distributions.gev import NORDIC_PRIOR
from floodfreq.distributions.protocol import Distribution
from floodfreq.distributions.registry import distribution_named
from floodfreq.distributions.shape_prior import ShapePrior

# The 95% point of χ² with one degree of freedom, and the ends of a normal prior's central 90%.
_SIGNIFICANT_DEVIANCE = 3.841
_PRIOR_REACH = 1.645


def shape_choice(name: str, settings: FitSettings) -> ShapeChoice:
    """What the settings ask of this distribution. `LEARNT` means its own prior and any shift that was learnt."""
    choice = settings.shape_prior
    if isinstance(choice, Mapping):
        choice = choice.get(name)
    elif isinstance(choice, tuple) and name not in ("gev", *(MODELS[model].distribution for model in settings.models)):
        # Shapes mean different things, so numbers meant for the GEV of `averaged` must not reach its other half.
        choice = None
    if choice is None:
        choice = NORDIC if settings.published_priors else LEARNT
    return FIXED if choice == NORDIC and name != "gev" else choice


def fits_large_floods(name: str, settings: FitSettings) -> bool:
    """Whether the Bayesian fit of this distribution censors the small floods. Other priors are meant for all floods."""
    if name != "gev":
        return False
    if settings.fit_to is not None:
        return settings.fit_to == LARGE
    return not settings.published_priors and shape_choice(name, settings) in (FIXED, LEARNT)


def flat_prior(distribution: type[Distribution]) -> ShapePrior:
    lowest, highest = distribution.flat_shapes or distribution.likelihood_shapes
    return ShapePrior(lowest=lowest, highest=highest)


def shape_prior_for(
    name: str, floods: Floats, settings: FitSettings, learnt_shift: float = 0.0, of_large_floods: bool = False
) -> ShapePrior:
    """`floods` are the positive gauged ones, before any is censored."""
    distribution, choice = distribution_named(name), shape_choice(name, settings)
    if not isinstance(choice, str):
        return ShapePrior.normal(*choice)
    if choice == FLAT:
        return flat_prior(distribution)
    if choice == NORDIC:
        return NORDIC_PRIOR
    prior = large_floods_prior(floods) if of_large_floods else distribution.shape_prior_given(floods)
    return prior._replace(centre=prior.centre + learnt_shift) if choice == LEARNT else prior


def prior_for(
    name: str, floods: Floats, area_km2: float | None, settings: FitSettings, learnt_shift: float = 0.0
) -> bayes.Prior:
    prior = bayes.Prior()
    if settings.published_priors and area_km2 is not None and name == "gev":
        prior = bayes.published_prior(floods, area_km2)
    shape = shape_prior_for(name, floods, settings, learnt_shift, fits_large_floods(name, settings))
    return replace(prior, shape=shape)


def _standardised(distribution: type[Distribution], observations: Observations) -> Observations:
    return Scaling.of(distribution, observations.exact).observations(observations)


def likeliest_shape(distribution: type[Distribution], observations: Observations, start: float) -> float:
    scaled = _standardised(distribution, observations)
    return float(Objective(distribution, bounds=scaled.bounds).best_point(scaled.exact, (start,))[2])


def contradicts_prior(distribution: type[Distribution], observations: Observations, prior: ShapePrior) -> bool:
    """Whether the prior thinks the most likely shape rare, and a likelihood-ratio test rejects the prior's centre."""
    if prior.sd == math.inf and not prior.low_power:
        return False
    scaled = _standardised(distribution, observations)
    point, best = Objective(distribution, bounds=scaled.bounds).highest_maximum(scaled.exact, (prior.centre,))
    lowest, highest = distribution.likelihood_shapes
    if abs(point[2] - prior.centre) < _PRIOR_REACH * prior.spread or not lowest < prior.centre < highest:
        return False
    held = Objective(distribution, fixed_shape=prior.centre, bounds=scaled.bounds)
    deviance = 2 * (best - held.highest_maximum(scaled.exact, (prior.centre,))[1])
    return bool(deviance > _SIGNIFICANT_DEVIANCE)
