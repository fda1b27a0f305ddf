"""The posterior of the median-parameterised GEV (Barna 2024, sections 2.1.3 and 4.3.1).

Importance sampling around the mode is fast and nearly always enough. Where its effective sample size
falls short, Metropolis chains take over. Both work in location, log scale and shape, whose Jacobian to
the median η, β = log(σ/η) and ξ is 1.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite.likelihood import PRIOR_ON_SHAPE, best_point, derivatives, log_shape_prior
from floodfreq.compiled import kernel
from floodfreq.distributions.gev import Gev, location_of, log_likelihood
from floodfreq.scoring.convergence import chain_sample_size, weighted_sample_size

MIN_EFFECTIVE_SAMPLES = 1000
DRAWS = 4000
_PILOT_DRAWS = 600
# Tails heavier than the posterior's keep the importance weights bounded.
_PROPOSAL_DEGREES_OF_FREEDOM = 5
_CHAINS = 4
_THINNINGS = (10, 40, 160)


@dataclass(frozen=True)
class Prior:
    """Normal priors on η (in the sample's unit, above zero) and β. ξ always has 0.5 − ξ ~ Beta(6, 9).

    The default is flat in η and log σ, so that results scale with the unit of discharge.
    """

    median_mean: float = 0.0
    median_sd: float = math.inf
    beta_sd: float = math.inf


@dataclass(frozen=True)
class RegionalPrior:
    """Normal priors on log η (in the sample's unit), β and ξ, in place of all those."""

    means: Floats
    sds: Floats


def published_prior(sample_m3s: Floats, area_km2: float) -> Prior:
    """The prior of Barna (2024), which is stated in l/s/km², converted to m³/s."""
    m3s_per_lskm2 = area_km2 / 1000
    mean, sd = (1500, 1500) if np.median(sample_m3s) > 1000 * m3s_per_lskm2 else (400, 1000)
    return Prior(mean * m3s_per_lskm2, sd * m3s_per_lskm2, beta_sd=100)


@dataclass(frozen=True)
class Posterior:
    """Equally weighted draws, their effective number, and the sampler that made them."""

    draws: Gev
    ess: float
    sampler: str


def sample_posterior(
    sample: Floats, prior: Prior | RegionalPrior, seed: int, min_ess: float = MIN_EFFECTIVE_SAMPLES
) -> Posterior:
    """Draw from the posterior given positive annual maxima."""
    unit = float(np.median(sample))
    scaled = sample / unit
    if isinstance(prior, RegionalPrior):
        settings = (True, np.array([prior.means - (math.log(unit), 0, 0), prior.sds]))
        mode, spread = _start_from_both(scaled, settings[1])
    else:
        settings = (False, np.array([[prior.median_mean / unit, 0, 0], [prior.median_sd / unit, prior.beta_sd, 1]]))
        mode = best_point(scaled, (0.1,), PRIOR_ON_SHAPE)
        spread = _spread_at_mode(scaled, mode)
    points, ess = _importance_sample(scaled, settings, mode, spread, seed)
    sampler = "importance"
    if ess < min_ess:
        points, ess = _metropolis(scaled, settings, mode, spread, seed, min_ess)
        sampler = "metropolis"
    draws = Gev.from_location(unit * points[:, 0], unit * np.exp(points[:, 1]), points[:, 2])
    return Posterior(draws, ess, sampler)


# Whether the prior is regional, and its means and sds.
_Settings = tuple[bool, Floats]


@kernel
def _log_posterior(sample: Floats, prior: _Settings, point: Floats) -> float:
    location, log_scale, shape = point[0], point[1], point[2]
    is_regional, normal = prior
    value = -0.5 * ((shape - normal[0, 2]) / normal[1, 2]) ** 2 if is_regional else log_shape_prior(shape)
    scale = math.exp(log_scale)
    median = location - location_of(0.0, scale, shape)
    if not (value > -math.inf and median > 0.0):
        return -math.inf
    beta = log_scale - math.log(median)
    size = math.log(median) if is_regional else median
    value -= 0.5 * (((size - normal[0, 0]) / normal[1, 0]) ** 2 + ((beta - normal[0, 1]) / normal[1, 1]) ** 2)
    value -= size if is_regional else 0.0  # from the density of log η to that of η
    return value + log_likelihood(sample, location, scale, shape)


@kernel
def _log_posteriors(sample: Floats, prior: _Settings, points: Floats) -> Floats:
    values = np.empty(points.shape[0])
    for row in range(points.shape[0]):
        values[row] = _log_posterior(sample, prior, points[row])
    return values


def _start_from_both(sample: Floats, normal: Floats) -> tuple[Floats, Floats]:
    """A rough centre and spread where the sample, whose median is 1, may be too short to have a mode of its own.

    The centre is a Gumbel distribution, whose support holds any sample.
    """
    (log_median, beta, _), precision = normal[0], 1 / normal[1] ** 2
    own = sample.size * np.array([0.5 * math.exp(-2 * beta), 1.0, 1.0])
    own_beta = math.log(0.78 * sample.std() + 0.2 * math.exp(beta))
    log_median, beta = (precision[:2] * (log_median, beta) + own[:2] * (0, own_beta)) / (precision + own)[:2]
    median, scale = math.exp(log_median), math.exp(log_median + beta)
    centre = np.array([location_of(median, scale, 0.0), math.log(scale), 0.0])
    return centre, np.diag(np.array([median, 1.0, 1.5]) / np.sqrt(precision + own))


def _spread_at_mode(sample: Floats, mode: Floats) -> Floats:
    """A square root of the covariance of the normal approximation."""
    gradient, curvature = np.empty(3), np.empty((3, 3))
    derivatives(sample, mode, PRIOR_ON_SHAPE, gradient, curvature)
    try:
        return np.linalg.cholesky(np.linalg.inv(curvature))
    except np.linalg.LinAlgError:
        return np.diag([math.exp(mode[1]), 1.0, 0.5]) / math.sqrt(sample.size)


@functools.lru_cache(maxsize=4)
def _student_draws(seed: int, count: int) -> tuple[Floats, Floats]:
    """Standard multivariate t draws and their log density. All fits share them, which saves time and
    keeps Monte Carlo noise out of the comparison of one duration with the next."""
    rng = np.random.default_rng([seed, count])
    degrees = _PROPOSAL_DEGREES_OF_FREEDOM
    draws = rng.standard_normal((count, 3)) / np.sqrt(rng.chisquare(degrees, (count, 1)) / degrees)
    return draws, -(degrees + 3) / 2 * np.log1p(np.sum(draws**2, axis=1) / degrees)


def _weighted_proposals(
    sample: Floats, prior: _Settings, centre: Floats, spread: Floats, seed: int, count: int
) -> tuple[Floats, Floats]:
    standard, log_density = _student_draws(seed, count)
    points = centre + standard @ spread.T
    log_weights = _log_posteriors(sample, prior, points) - log_density
    weights = np.exp(log_weights - log_weights.max()) if np.isfinite(log_weights.max()) else np.eye(1, count)[0]
    return points, weights / weights.sum()


def _importance_sample(
    sample: Floats, prior: _Settings, centre: Floats, spread: Floats, seed: int
) -> tuple[Floats, float]:
    # The posterior is skewed, so a pilot run moves the proposal from the mode to the mean.
    points, weights = _weighted_proposals(sample, prior, centre, 1.2 * spread, seed, _PILOT_DRAWS)
    if weighted_sample_size(weights) > 30:
        centre = weights @ points
        spread = np.linalg.cholesky((points - centre).T * weights @ (points - centre))
    points, weights = _weighted_proposals(sample, prior, centre, spread, seed, DRAWS)
    kept = np.searchsorted(np.cumsum(weights), (np.arange(DRAWS) + 0.5) / DRAWS)
    # The size is that of the draws as kept, repeats counted, which is a little below that of the weights.
    return points[kept], weighted_sample_size(np.bincount(kept).astype(float))


@kernel
def _walk(sample: Floats, prior: _Settings, start: Floats, steps: Floats, log_uniforms: Floats) -> Floats:
    chain, current, proposal = np.empty_like(steps), start.copy(), start.copy()
    current_value = _log_posterior(sample, prior, current)
    for step in range(steps.shape[0]):
        for axis in range(3):
            proposal[axis] = current[axis] + steps[step, axis]
        value = _log_posterior(sample, prior, proposal)
        if log_uniforms[step] < value - current_value:
            current, proposal, current_value = proposal, current, value
        for axis in range(3):
            chain[step, axis] = current[axis]
    return chain


def _metropolis(
    sample: Floats, prior: _Settings, mode: Floats, spread: Floats, seed: int, min_ess: float
) -> tuple[Floats, float]:
    """Random-walk chains that learn their step in a warm-up and lengthen until they hold enough."""
    rng = np.random.default_rng(seed)

    def run(starts: Floats, step_spread: Floats, length: int) -> Floats:
        # Mixed step sizes serve both the neck and the mouth of a short record's funnel.
        sizes = 1.4 * rng.choice([0.3, 1.0, 1.0, 2.5], (_CHAINS, length, 1))
        steps = sizes * rng.standard_normal((_CHAINS, length, 3)) @ step_spread.T
        log_uniforms = -rng.standard_exponential((_CHAINS, length))
        return np.stack([_walk(sample, prior, *chain) for chain in zip(starts, steps, log_uniforms, strict=True)])

    chains = np.tile(mode, (_CHAINS, 1, 1))
    for _ in range(3):
        chains = run(chains[:, -1], spread, 1000)
        spread = np.linalg.cholesky(np.cov(chains.reshape(-1, 3).T) + 0.01 * spread @ spread.T)
    for thinning in _THINNINGS:
        chains = run(chains[:, -1], spread, thinning * DRAWS // _CHAINS)[:, ::thinning]
        ess = min(chain_sample_size(chains[:, :, axis]) for axis in range(3))
        if ess >= min_ess:
            break
    return chains.reshape(-1, 3), ess
