"""The Markov chain: each iteration moves the sites one by one, and then the three regressions with all the sites."""

import math

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.compiled import kernel
from floodfreq.regional.models.hierarchical.priors import Priors
from floodfreq.regional.models.hierarchical.regression import move_regression
from floodfreq.regional.models.hierarchical.state import (
    Data,
    Room,
    State,
    Surrogate,
    back_substitute,
    factorise,
    fill_log_remainders,
)

_PLAIN_EVERY = 4


def run_chain(
    data: Data,
    surrogate: Surrogate,
    priors: Priors,
    state: State,
    iterations: int,
    thinning: int,
    rng: np.random.Generator,
    held_for: int = 0,
) -> tuple[Floats, Floats]:
    """Advance `state`. Returns iterations × 3 × (coefficients, then sd), and every `thinning`-th 3 × sites.

    The first `held_for` iterations move the regressions alone.
    """
    columns, sites = data.design.shape
    regressions = np.empty((iterations, 3, columns + 1))
    kept = np.empty((iterations // thinning, 3, sites))
    _iterate(data, surrogate, priors, state, Room.for_state(state), rng, held_for, thinning, regressions, kept)
    return regressions, kept


@kernel(allocates=False)
def _move_sites(data: Data, surrogate: Surrogate, state: State, room: Room, rng: np.random.Generator) -> None:
    """A fresh draw from each site's surrogate posterior, or a random step of that size."""
    factor, point, trial, log_ratios = room.factor, room.vector, room.trial, room.values
    for site in range(state.remainders.size):
        for row in range(3):
            for column in range(3):
                factor[row, column] = surrogate.precision[site, row, column]
            factor[row, row] += 1 / state.effect_sd[row] ** 2
            point[row] = surrogate.linear[site, row] + state.fixed[row, site] / state.effect_sd[row] ** 2
        factorise(factor, point, 3)
        # Only a random walk finds its way back from tails that are heavier than the surrogate's.
        walks, log_ratios[site] = rng.random() < 0.25, -state.remainders[site]
        for row in range(3):
            noise = rng.standard_normal()
            if walks:
                place = -point[row]
                for later in range(row, 3):
                    place += factor[later, row] * state.sites[later, site]
                noise += place
                log_ratios[site] -= 0.5 * (noise * noise - place * place)
            point[row] += noise
        back_substitute(factor, point, 3)
        for row in range(3):
            trial.sites[row, site] = point[row]
    fill_log_remainders(data.floods, surrogate, trial.sites, trial.remainders)
    for site in range(state.remainders.size):
        if math.log(rng.random()) < trial.remainders[site] + log_ratios[site]:
            state.remainders[site] = trial.remainders[site]
            for row in range(3):
                state.sites[row, site] = trial.sites[row, site]


@kernel(allocates=False)
def _log_acceptance(data: Data, surrogate: Surrogate, state: State, trial: State) -> float:
    """Of a move of all sites that is reversible under the surrogate. It fills in the trial's remainders."""
    fill_log_remainders(data.floods, surrogate, trial.sites, trial.remainders)
    rise = 0.0
    for site in range(state.remainders.size):
        rise += trial.remainders[site] - state.remainders[site]
    return rise


@kernel(allocates=False)
def _copy(source: State, target: State) -> None:
    for site in range(source.remainders.size):
        target.remainders[site] = source.remainders[site]
        for row in range(3):
            target.sites[row, site], target.fixed[row, site] = source.sites[row, site], source.fixed[row, site]
    for row in range(3):
        target.effect_sd[row] = source.effect_sd[row]
        for column in range(source.included.shape[1]):
            target.coefficients[row, column] = source.coefficients[row, column]
            target.included[row, column] = source.included[row, column]


@kernel
def _iterate(
    data: Data,
    surrogate: Surrogate,
    priors: Priors,
    state: State,
    room: Room,
    rng: np.random.Generator,
    held_for: int,
    thinning: int,
    regressions: Floats,
    kept: Floats,
) -> None:
    columns, sites = data.design.shape
    fill_log_remainders(data.floods, surrogate, state.sites, state.remainders)
    for iteration in range(regressions.shape[0]):
        is_held = iteration < held_for
        if not is_held:
            _move_sites(data, surrogate, state, room, rng)
        for step in range(6):
            row, is_plain = step // 2, step % 2 == 0
            # Plain steps are always accepted, and so keep the chain moving where the surrogate is poor.
            is_due = (is_held or iteration % _PLAIN_EVERY == 0) if is_plain else not is_held
            if is_due:
                _copy(state, room.trial)
                move_regression(data.design, surrogate, priors, room.trial, row, is_plain, room, rng)
                if is_plain or math.log(rng.random()) < _log_acceptance(data, surrogate, state, room.trial):
                    _copy(room.trial, state)
        for row in range(3):
            for column in range(columns):
                regressions[iteration, row, column] = state.coefficients[row, column]
            regressions[iteration, row, columns] = state.effect_sd[row]
            if (iteration + 1) % thinning == 0:
                for site in range(sites):
                    kept[iteration // thinning, row, site] = state.sites[row, site]
