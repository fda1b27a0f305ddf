"""One Markov chain of a QDF posterior, with reversible jumps between the two models if asked.

The likelihood is costly, so a sweep proposes a whole new state from a surrogate of the posterior, and only then looks
at the floods. The deltas take several steps under the surrogate, and the GEV is drawn afresh about its regression on
them. The sweep is accepted by the ratio of the posterior to the surrogate. The chain thus has the exact posterior,
however poor the surrogate is.
"""

import math
from typing import NamedTuple

from floodfreq.arrays import Floats, Ints
from floodfreq.atsite.qdf.adjustment import Adjustment
from floodfreq.atsite.qdf.density import (
    QdfPrior,
    log_first_prior,
    log_growth,
    log_posterior,
    log_second_prior,
    log_t_density,
)
from floodfreq.atsite.qdf.model import Sample
from floodfreq.compiled import kernel

# A row of a chain has the coordinates of a state, and then those of its variate z.
STATE = 5
ROW = STATE + 3
GEV_FREEDOM = 7
# The kinds of step of the deltas.
FIRST, SECOND, BOTH, FRESH_SECOND, JUMP = range(5)
# A new Δ2 is proposed below Δ1 by an exponential distance in logs, with this mean: about what the priors expect.
BIRTH_DISTANCE = 2.0
# Only a random walk finds its way back from where the posterior is far above the surrogate.
_LOCAL_EVERY = 6


class Surrogate(NamedTuple):
    """The deltas have their prior, times a t distribution of their natural coordinates g about the estimates.

    The GEV's three coordinates are centre + shear · (g − estimates) + spread · z, for a standard t variate z.
    """

    delta_precision: Floats
    delta_freedom: float
    centre: Floats
    shear: Floats
    spread: Floats


class Noise(NamedTuple):
    """The random numbers of a chain, with a row for each sweep.

    Each step of the deltas has a kind, a length, and the log of a uniform number that decides on it. A fresh Δ2 lies
    that length below Δ1. The sweep as a whole has three t `variates` and its own `log_uniforms`.
    """

    kinds: Ints
    lengths: Floats
    step_log_uniforms: Floats
    variates: Floats
    log_uniforms: Floats


@kernel(inline=True)
def _log_birth_density(log_delta1: float, log_delta2: float) -> float:
    return (log_delta2 - log_delta1) / BIRTH_DISTANCE - math.log(BIRTH_DISTANCE)


@kernel(inline=True)
def _step(kind: int, length: float, first: float, second: float) -> tuple[float, float, float]:
    """The proposed log deltas, and the log of the ratio of the chances of the way back and of the way there."""
    has_second = second > -math.inf
    if kind == JUMP and has_second:
        return first, -math.inf, _log_birth_density(first, second)
    if kind == JUMP:
        return first, first - length, -_log_birth_density(first, first - length)
    if kind == FRESH_SECOND and has_second:
        return first, first - length, _log_birth_density(first, second) - _log_birth_density(first, first - length)
    if kind == FRESH_SECOND:
        return first, second, 0.0
    return first + length * (kind != SECOND), second + length * (kind != FIRST), 0.0


@kernel(inline=True)
def _walk_deltas(
    state: Floats,
    steps: int,
    sweep: int,
    noise: Noise,
    surrogate: Surrogate,
    prior: QdfPrior,
    estimates: Floats,
    durations: Floats,
) -> tuple[float, float, float]:
    """Moves the deltas of `state`. Returns g − estimates, and the fall of the surrogate's log density."""
    precision, freedom = surrogate.delta_precision, surrogate.delta_freedom
    first_gap = log_growth(state[3], durations) - estimates[3]
    second_gap = log_growth(state[4], durations) - estimates[4]
    second_prior = log_second_prior(prior, state[4])
    start = log_first_prior(prior, state[3]) + second_prior + log_t_density(precision, freedom, first_gap, second_gap)
    value = start
    for step in range(steps):
        first, second, correction = _step(noise.kinds[sweep, step], noise.lengths[sweep, step], state[3], state[4])
        if not second < first or (first == state[3] and second == state[4]):
            continue
        new_first_gap, new_second_gap, new_second_prior = first_gap, second_gap, second_prior
        if first != state[3]:
            new_first_gap = log_growth(first, durations) - estimates[3]
        if second != state[4]:
            new_second_gap = log_growth(second, durations) - estimates[4]
            new_second_prior = log_second_prior(prior, second)
        new_value = log_first_prior(prior, first) + new_second_prior
        new_value += log_t_density(precision, freedom, new_first_gap, new_second_gap)
        if noise.step_log_uniforms[sweep, step] < new_value - value + correction:
            state[3], state[4], value = first, second, new_value
            first_gap, second_gap, second_prior = new_first_gap, new_second_gap, new_second_prior
    return first_gap, second_gap, start - value


@kernel(inline=True)
def _log_variate_density(row: Floats) -> float:
    squares = row[STATE] ** 2 + row[STATE + 1] ** 2 + row[STATE + 2] ** 2
    return -(GEV_FREEDOM + 3) / 2 * math.log(1 + squares / GEV_FREEDOM)


@kernel(allocates=False)
def run_chain(
    sample: Sample,
    adjustment: Adjustment,
    prior: QdfPrior,
    surrogate: Surrogate,
    noise: Noise,
    natural: Floats,
    rows: Floats,
) -> None:
    """Fill in the `rows` after the first, one for each sweep. `natural` is room for five numbers."""
    value = log_posterior(rows[0], sample, adjustment, prior, natural)
    for sweep in range(rows.shape[0] - 1):
        current, proposal = rows[sweep], rows[sweep + 1]
        proposal[3], proposal[4] = current[3], current[4]
        is_local = sweep % _LOCAL_EVERY == 0
        steps = 1 if is_local else noise.kinds.shape[1]
        first_gap, second_gap, correction = _walk_deltas(
            proposal, steps, sweep, noise, surrogate, prior, adjustment.centre, sample.durations
        )
        for axis in range(3):
            proposal[STATE + axis] = noise.variates[sweep, axis] + (current[STATE + axis] if is_local else 0.0)
            proposal[axis] = surrogate.centre[axis]
            proposal[axis] += surrogate.shear[axis, 0] * first_gap + surrogate.shear[axis, 1] * second_gap
            for other in range(axis + 1):
                proposal[axis] += surrogate.spread[axis, other] * proposal[STATE + other]
        if not is_local:
            correction += _log_variate_density(current) - _log_variate_density(proposal)
        proposed = log_posterior(proposal, sample, adjustment, prior, natural)
        if noise.log_uniforms[sweep] < proposed - value + correction:
            value = proposed
        else:
            for column in range(ROW):
                proposal[column] = current[column]
