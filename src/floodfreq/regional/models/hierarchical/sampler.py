"""The posterior of the hierarchical model: a warm-up that fits the surrogate, then several chains."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.regional.models.hierarchical.likelihood import Floods
from floodfreq.regional.models.hierarchical.priors import Priors
from floodfreq.regional.models.hierarchical.state import Data, State
from floodfreq.regional.models.hierarchical.steps import run_chain
from floodfreq.regional.models.hierarchical.surrogate import first_guess, refit
from floodfreq.scoring.convergence import LARGEST_RHAT, chain_sample_size, split_rhat

CHAINS = 4
_ADAPTATIONS = 7
_ADAPTATION_LENGTH = 12
_WARM_UP = 60
_SITE_DRAWS = 1000


@dataclass(frozen=True)
class Posterior:
    """`regressions` is chains × iterations × 3 × (coefficients, then the site effects' sd).

    `sites` is draws × 3 × sites. A coefficient is 0 while its descriptor is left out.
    """

    regressions: Floats
    sites: Floats

    @property
    def inclusions(self) -> Floats:
        return (self.regressions[..., :-1] != 0).astype(float)

    @cached_property
    def inclusion_errors(self) -> Floats:
        """The Monte Carlo standard error of each inclusion probability."""
        inclusions = self.inclusions
        return inclusions.std(axis=(0, 1)) / np.sqrt(np.maximum(_each(chain_sample_size, inclusions), 1))

    @cached_property
    def sample_sizes(self) -> Floats:
        return _each(chain_sample_size, self.regressions)

    @cached_property
    def rhats(self) -> Floats:
        return _each(split_rhat, self.regressions)

    @cached_property
    def largest_rhat(self) -> float:
        """A descriptor that is hardly ever included has too few values for an R-hat, and too few to matter."""
        return float(np.nanmax(np.where(np.mean(self.regressions != 0, axis=(0, 1)) > 0.1, self.rhats, np.nan)))


def _each(measure: Callable[[Floats], float], draws: Floats) -> Floats:
    return np.array([[measure(draws[..., row, column]) for column in range(draws.shape[-1])] for row in range(3)])


def sample_posterior(
    samples: Sequence[Floats], design: Floats, priors: Priors, seed: int, iterations: int, largest_error: float = 1.0
) -> Posterior:
    """`design` is sites × standardised descriptors.

    The chains double their `iterations`, up to five times, until they agree and the Monte Carlo error of every
    inclusion probability is at most `largest_error`.
    """
    longest_first = np.argsort([-sample.size for sample in samples], kind="stable")
    floods = Floods.of([samples[site] for site in longest_first], priors.relative)
    data = Data(floods, np.vstack([np.ones(len(design)), design[longest_first].T]).copy())
    rng, (point, surrogate) = np.random.default_rng(seed), first_guess(data)
    state = _start(data, point, np.ones((3, len(data.design)), bool), point.std(axis=1) + 0.1)
    # Over a narrower range than this, the fit would mistake its own noise for curvature, and later trap the chains.
    # The more sites, the more a wider range's small bias adds up.
    information = np.median(np.diagonal(surrogate.precision, axis1=1, axis2=2), axis=0)
    least_sd = min(0.8, 4 / np.sqrt(len(samples))) / np.sqrt(information)
    for _ in range(_ADAPTATIONS):
        surrogate = refit(data, surrogate, state._replace(effect_sd=np.maximum(state.effect_sd, least_sd)), rng)
        run_chain(data, surrogate, priors, state, _ADAPTATION_LENGTH, _ADAPTATION_LENGTH, rng)
    # Each chain starts from its own random descriptors and sds, so that R-hat can tell if they fail to meet.
    states = [
        _start(data, state.sites, rng.random(state.included.shape) < 0.5, state.effect_sd * rng.lognormal(0, 0.5, 3))
        for _ in range(CHAINS)
    ]
    for state in states:
        # The regression moves first, or its wild start would drag the sites away.
        run_chain(data, surrogate, priors, state, _WARM_UP, _WARM_UP, rng, held_for=2)
    regressions = np.empty((CHAINS, 0, 3, len(data.design) + 1))
    for _ in range(6):
        length = regressions.shape[1] or iterations
        thinning = max(1, length * CHAINS // _SITE_DRAWS)
        new, sites = zip(
            *(run_chain(data, surrogate, priors, chain, length, thinning, rng) for chain in states), strict=True
        )
        regressions = np.concatenate([regressions, np.stack(new)], axis=1)
        posterior = Posterior(regressions, np.concatenate(sites)[..., np.argsort(longest_first)])
        if posterior.largest_rhat <= LARGEST_RHAT and (
            largest_error >= 1 or posterior.inclusion_errors.max() <= largest_error
        ):
            break
    return posterior


def _start(data: Data, sites: Floats, included: np.ndarray, effect_sd: Floats) -> State:
    coefficients = np.zeros(included.shape)
    coefficients[:, 0], included[:, 0] = sites.mean(axis=1), True
    return State(sites.copy(), coefficients @ data.design, np.zeros(sites.shape[1]), coefficients, included, effect_sd)
