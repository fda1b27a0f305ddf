"""Draws from a posterior of a few parameters. Importance sampling is fast and nearly always enough."""

import functools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import chdtri, ndtri

from floodfreq.arrays import Floats
from floodfreq.atsite.posterior_density import PLAIN, Target, log_densities, walk
from floodfreq.compiled import uncompiled
from floodfreq.scoring.convergence import chain_sample_size, weighted_sample_size

DRAWS = 4000
_PILOT_DRAWS = 600
_MOST_PILOTS = 10
_PROPOSAL_BITS = 12
# Tails heavier than the posterior's keep the importance weights bounded.
_DEGREES_OF_FREEDOM = 5
# The root of x⁵ = x + 1. Multiples of its inverse powers fill four dimensions evenly (a Kronecker sequence).
_EVEN_FILL = 1.1673039782614187
_CHAINS = 4
_THINNINGS = (10, 40, 160)
_STEPS_A_ROUND = 25
_WARM_UP_ROUNDS = 4
_MOST_ROUNDS = 60
_ACCEPTED_SHARE = 0.25
# Of the correlation of a chain's place with its start.
_FORGOTTEN = 0.2

# Of each row of points.
LogDensity = Callable[[Floats], Floats]


class Proposal(NamedTuple):
    """A multivariate t distribution. `spread` is a square root of its scale matrix."""

    centre: Floats
    spread: Floats

    @classmethod
    def around(cls, points: Floats, weights: Floats) -> "Proposal":
        centre = weights @ points
        return cls(centre, np.linalg.cholesky((points - centre).T * weights @ (points - centre)))


class Draws(NamedTuple):
    """Equally weighted points, and their effective number."""

    points: Floats
    ess: float


def _with_log_density(draws: Floats) -> tuple[Floats, Floats]:
    return draws, -(_DEGREES_OF_FREEDOM + draws.shape[1]) / 2 * np.log1p(np.sum(draws**2, axis=1) / _DEGREES_OF_FREEDOM)


@functools.lru_cache(maxsize=4)
def _random_draws(seed: int, count: int, size: int = 3) -> tuple[Floats, Floats]:
    """Standard multivariate t draws and their log density. All fits share them, which saves time and
    keeps Monte Carlo noise out of the comparison of one duration with the next."""
    rng, degrees = np.random.default_rng([seed, count]), _DEGREES_OF_FREEDOM
    return _with_log_density(rng.standard_normal((count, size)) / np.sqrt(rng.chisquare(degrees, (count, 1)) / degrees))


@functools.cache
def _even_points(count: int) -> tuple[Floats, Floats]:
    shares = (0.5 + np.arange(1, count + 1)[:, None] * _EVEN_FILL ** -np.arange(1.0, 5.0)) % 1
    radii = np.sqrt(_DEGREES_OF_FREEDOM / chdtri(_DEGREES_OF_FREEDOM, shares[:, 3:]))
    return _with_log_density(ndtri(shares[:, :3]) * radii)


@functools.lru_cache(maxsize=6)
def _even_draws(seed: int, count: int) -> tuple[Floats, Floats]:
    """The same from evenly spread points, which have less error than random ones. The seed turns them."""
    points, log_density = _even_points(count)
    return points @ np.linalg.qr(np.random.default_rng(seed).standard_normal((3, 3))).Q, log_density


def _weighted(target: Target, proposal: Proposal, standard: tuple[Floats, Floats]) -> tuple[Floats, Floats]:
    return _weighted_by(functools.partial(log_densities, *target), proposal, standard)


def _weighted_by(density: LogDensity, proposal: Proposal, standard: tuple[Floats, Floats]) -> tuple[Floats, Floats]:
    points = proposal.centre + standard[0] @ proposal.spread.T
    log_weights = density(points) - standard[1]
    weights = np.exp(log_weights - log_weights.max()) if np.isfinite(log_weights.max()) else np.eye(1, len(points))[0]
    return points, weights / weights.sum()


def _resampled(points: Floats, weights: Floats) -> Draws:
    kept = np.searchsorted(np.cumsum(weights), (np.arange(DRAWS) + 0.5) / DRAWS)
    # The size is that of the draws as kept, repeats counted, which is a little below that of the weights.
    return Draws(points[kept], weighted_sample_size(np.bincount(kept).astype(float)))


def plain_importance_sample(target: Target, at_mode: Proposal, seed: int) -> Draws:
    """The posterior is skewed, so a pilot run moves the proposal from the mode to the mean."""
    wider = Proposal(at_mode.centre, 1.2 * at_mode.spread)
    points, weights = _weighted(target, wider, _random_draws(seed, _PILOT_DRAWS))
    proposal = Proposal.around(points, weights) if weighted_sample_size(weights) > 30 else at_mode
    return _resampled(*_weighted(target, proposal, _random_draws(seed, DRAWS)))


def anchored_proposal(target: Target, at_mode: Proposal, seed: int) -> Proposal:
    """From the normal approximation in plain coordinates, by pilot runs that go on until one is efficient."""
    pilot = _even_draws(seed, _PILOT_DRAWS)
    # A mode at the very edge of the support can leave nearly every draw outside it.
    for shrinking in 0.2 ** np.arange(12):
        wider = Proposal(at_mode.centre, 1.2 * shrinking * at_mode.spread)
        points, weights = _weighted(target._replace(bound_rate=PLAIN), wider, pilot)
        if np.count_nonzero(weights) > 60:
            break
    points, weights = target.anchored(points[weights > 0]), weights[weights > 0]
    for _ in range(_MOST_PILOTS):
        if weighted_sample_size(weights) > _PILOT_DRAWS / 3:
            break
        points, weights = _weighted(target, Proposal.around(points, _tempered(weights)), pilot)
    proposal = Proposal.around(points, _tempered(weights))
    # With bounds, the mode's curvature comes from finite differences, which magnify the last digits. Those differ
    # between compiled and uncompiled work, and must not reach the draws.
    return Proposal(*map(_rounded, proposal)) if target.bounds.counts.size else proposal


def _rounded(values: Floats) -> Floats:
    fractions, exponents = np.frexp(values)
    return np.ldexp(np.rint(np.ldexp(fractions, _PROPOSAL_BITS)), exponents - _PROPOSAL_BITS)


def _tempered(weights: Floats) -> Floats:
    """Flattened until enough points count to give a covariance."""
    for _ in range(30):
        if weighted_sample_size(weights) > 40:
            break
        weights = weights**0.7
    return weights / weights.sum()


def anchored_importance_sample(target: Target, proposal: Proposal, seed: int, min_ess: float) -> Draws:
    """The draws come in the order of their upper tails, so that resampling and thinning add next to no error there."""
    for count in (DRAWS, 4 * DRAWS):
        points, weights = _weighted(target, proposal, _even_draws(seed, count))
        # The further the largest flood lies below the top of a distribution, the heavier is that tail.
        order = np.argsort(points[:, 1])
        draws = _resampled(points[order], weights[order])
        if draws.ess >= min_ess:
            break
        proposal = Proposal.around(points, _tempered(weights))
    return draws


def adaptive_importance_sample(density: LogDensity, proposal: Proposal, seed: int) -> Draws:
    """For any few parameters. Each run moves the proposal and draws more, until half the kept draws count."""
    for count in (2000, 2000, 2 * DRAWS, 2 * DRAWS, 6 * DRAWS, 20 * DRAWS):
        points, weights = _weighted_by(density, proposal, _random_draws(seed, count, proposal.centre.size))
        if (draws := _resampled(points, weights)).ess >= DRAWS / 2:
            break
        proposal = Proposal.around(points, _tempered(weights))
    return draws


def walked_apart(density: LogDensity, points: Floats, seed: int) -> Draws:
    """For more parameters than importance sampling can take. Each of its draws starts a Metropolis chain.

    The chains are taken as independent once they have forgotten where they began.
    """
    rng = np.random.default_rng([seed, 2])
    size, values = points.shape[1], density(points)
    step = 2.4 / np.sqrt(size)
    memory, starts = 1.0, points
    for round_number in range(_MOST_ROUNDS):
        spread = np.linalg.cholesky(np.cov(points.T) + 1e-4 * np.eye(size))
        for _ in range(_STEPS_A_ROUND):
            proposals = points + step * rng.standard_normal(points.shape) @ spread.T
            proposed = density(proposals)
            is_accepted = -rng.standard_exponential(len(points)) < proposed - values
            points, values = np.where(is_accepted[:, None], proposals, points), np.where(is_accepted, proposed, values)
            step *= np.exp(is_accepted.mean() - _ACCEPTED_SHARE)
        # The first rounds may still have to spread a few distinct points over the posterior.
        if round_number < _WARM_UP_ROUNDS:
            starts = points
            continue
        memory = max(np.corrcoef(starts[:, axis], points[:, axis])[0, 1] for axis in range(size))
        if memory < _FORGOTTEN:
            break
    return Draws(points, len(points) * (1 - memory) ** 4)


def metropolis(target: Target, start: Proposal, seed: int, min_ess: float) -> Draws:
    """Random-walk chains that learn their step in a warm-up and lengthen until they hold enough."""
    rng, spread = np.random.default_rng(seed), start.spread

    def run(starts: Floats, step_spread: Floats, length: int) -> Floats:
        # Mixed step sizes serve both the neck and the mouth of a short record's funnel.
        sizes = 1.4 * rng.choice([0.3, 1.0, 1.0, 2.5], (_CHAINS, length, 1))
        steps = sizes * rng.standard_normal((_CHAINS, length, 3)) @ step_spread.T
        with uncompiled(False):
            return walk(*target, starts.copy(), steps, -rng.standard_exponential((_CHAINS, length)))

    chains = np.tile(start.centre, (_CHAINS, 1, 1))
    for _ in range(3):
        chains = run(chains[:, -1], spread, 1000)
        spread = np.linalg.cholesky(np.cov(chains.reshape(-1, 3).T) + 0.01 * spread @ spread.T)
    for thinning in _THINNINGS:
        chains = run(chains[:, -1], spread, thinning * DRAWS // _CHAINS)[:, ::thinning]
        ess = min(chain_sample_size(chains[:, :, axis]) for axis in range(3))
        if ess >= min_ess:
            break
    return Draws(chains.reshape(-1, 3), ess)
