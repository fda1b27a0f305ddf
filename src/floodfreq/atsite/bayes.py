"""The posterior of any distribution, with priors on its median as in Barna (2024), sections 2.1.3 and 4.3.1."""

import contextlib
import math
from dataclasses import dataclass
from typing import Generic, cast

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite import samplers
from floodfreq.atsite.likelihood import Objective, compiled_likelihood
from floodfreq.atsite.observations import Fitted, Observations, Scaling
from floodfreq.atsite.posterior_density import PLAIN, ScaledPrior, Target
from floodfreq.atsite.samplers import Proposal
from floodfreq.compiled import as_argument
from floodfreq.distributions.gev import NORDIC_PRIOR
from floodfreq.distributions.protocol import Distribution
from floodfreq.distributions.shape_prior import ShapePrior

MIN_EFFECTIVE_SAMPLES = 1000


@dataclass(frozen=True)
class Prior:
    """Normal priors on η (in the sample's unit, above zero) and β. Without a `shape`, the distribution's own holds.

    The default is flat in η and log σ, so that results scale with the unit of discharge.
    """

    median_mean: float = 0.0
    median_sd: float = math.inf
    beta_sd: float = math.inf
    shape: ShapePrior | None = None


def published_prior(sample_m3s: Floats, area_km2: float) -> Prior:
    """The prior of Barna (2024), which is stated in l/s/km², converted to m³/s."""
    m3s_per_lskm2 = area_km2 / 1000
    mean, sd = (1500, 1500) if np.median(sample_m3s) > 1000 * m3s_per_lskm2 else (400, 1000)
    return Prior(mean * m3s_per_lskm2, sd * m3s_per_lskm2, beta_sd=100, shape=NORDIC_PRIOR)


@dataclass(frozen=True)
class Posterior(Generic[Fitted]):
    """Equally weighted draws, their effective number, and the sampler that made them."""

    draws: Fitted
    ess: float
    sampler: str


def sample_posterior(
    distribution: type[Fitted],
    floods: Floats | Observations,
    prior: Prior,
    seed: int,
    min_ess: float = MIN_EFFECTIVE_SAMPLES,
) -> Posterior[Fitted]:
    """Draw from the posterior given positive annual maxima, and any years that are known by their bounds.

    Where importance sampling falls short of `min_ess` effective draws, Metropolis chains take over.
    """
    observations = floods if isinstance(floods, Observations) else Observations(np.sort(floods))
    target, scaling = posterior_target(distribution, observations, prior)
    start = _normal_approximation(Objective(distribution, target.prior.shape, bounds=target.bounds), target.sample)
    if target.bound_rate == PLAIN:
        draws = samplers.plain_importance_sample(target, start, seed)
    else:
        start = samplers.anchored_proposal(target, start, seed)
        draws = samplers.anchored_importance_sample(target, start, seed, min_ess)
    sampler = "importance"
    if draws.ess < min_ess:
        draws, sampler = samplers.metropolis(target, start, seed, min_ess), "metropolis"
    return Posterior(cast(Fitted, scaling.at_points(target.plain(draws.points))), draws.ess, sampler)


def posterior_mode(distribution: type[Distribution], observations: Observations, prior: Prior) -> Distribution:
    """As one draw. Only the prior of the shape counts."""
    target, scaling = posterior_target(distribution, observations, prior)
    objective = Objective(distribution, target.prior.shape, bounds=target.bounds)
    return scaling.at_points(objective.best_point(target.sample, (target.prior.shape.centre,))[None])


def posterior_target(
    distribution: type[Distribution], observations: Observations, prior: Prior
) -> tuple[Target, Scaling]:
    scaling = Scaling.of(distribution, observations.exact)
    scaled = scaling.observations(observations)
    scaled_prior = _scaled_prior(prior, prior.shape or distribution.shape_prior_given(observations.exact), scaling)
    # The published prior keeps the sampler that gives the published studies their numbers.
    is_plain = scaled_prior.shape == NORDIC_PRIOR
    target = Target(
        compiled_likelihood(distribution),
        distribution.compiled_cdf(),
        as_argument(distribution.standard_median, "(float64,)"),
        scaled_prior,
        scaled.exact,
        scaled.bounds,
        PLAIN if is_plain else float(distribution.bound_rate),
    )
    return target, scaling


def _scaled_prior(prior: Prior, shape: ShapePrior, scaling: Scaling) -> ScaledPrior:
    if scaling.distribution.of_logarithms:
        return ScaledPrior(shape)
    mean, sd = prior.median_mean / scaling.unit, prior.median_sd / scaling.unit
    return ScaledPrior(shape, has_size=True, size_mean=mean, size_sd=sd, beta_sd=float(prior.beta_sd))


def _normal_approximation(objective: Objective, sample: Floats) -> Proposal:
    mode = objective.best_point(sample, (objective.shape_prior.centre,))
    _, curvature = objective.derivatives(sample, mode)
    with contextlib.suppress(np.linalg.LinAlgError):
        if np.isfinite(spread := np.linalg.cholesky(np.linalg.inv(curvature))).all():
            return Proposal(mode, spread)
    shape_sd = min(0.5 / math.sqrt(sample.size), objective.shape_prior.sd)
    return Proposal(mode, np.diag([math.exp(mode[1]) / math.sqrt(sample.size), 1 / math.sqrt(sample.size), shape_sd]))
