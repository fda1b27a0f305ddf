"""One Markov chain of a QDF posterior, with reversible jumps between the two models if asked.

A state is log η_d and log σ_d at the shortest fitted duration, ξ, log Δ1 and log Δ2; the last is −inf in Javelle's
model. A move of the deltas drags the first three along by their regression on them. That is a shear, so it
needs no Jacobian.
"""

import math
from typing import NamedTuple

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite.qdf.adjustment import Adjustment
from floodfreq.atsite.qdf.model import Sample, independent_log_likelihood
from floodfreq.compiled import kernel
from floodfreq.distributions.gev import NORDIC_PRIOR, Gev
from floodfreq.distributions.shape_prior import ShapePrior, log_prior_density

NORMALS = 6
UNIFORMS = 9
# A new Δ2 is proposed below Δ1 by an exponential distance in logs, with this mean: about what the priors expect.
_BIRTH_DISTANCE = 2.0
_LONGEST_STEP = 5.0


class QdfPrior(NamedTuple):
    """log Δ2 is normal, and log Δ1 the same normal truncated below at log Δ2. Each model has probability ½.

    With a finite `median_sd`, η and β of the peak are normal. Otherwise η_d and log σ_d are flat at the shortest
    fitted duration, where the data can always determine them.
    """

    log_delta_mean: float
    log_delta_sd: float
    shape: ShapePrior
    median_mean: float = 0.0
    median_sd: float = math.inf
    beta_sd: float = math.inf


# Paper I, section 3.3, in m³/s. Its text truncates Δ2 instead of Δ1; its results come from the form here.
PUBLISHED_PRIOR = QdfPrior(0.0, 5.0, NORDIC_PRIOR, 40.0, 100.0, 100.0)
# The flood halves at a duration 1/Δ of 100 h, and with probability 0.95 between 2 and 5,000 h.
DEFAULT_PRIOR = QdfPrior(math.log(0.01), 2.0, Gev.shape_prior)


class Moves(NamedTuple):
    """`spread` scales steps of the first three coordinates, and `shear` drags them. Steps of the log deltas are of
    random length from `shortest_step` up, since their posterior can be a narrow peak or a long plateau."""

    spread: Floats
    shear: Floats
    shortest_step: float
    jumps: bool


@kernel(inline=True)
def log_growth(log_delta: float, durations: Floats) -> float:
    """A Δ's natural coordinate."""
    delta = math.exp(log_delta)
    return math.log1p((durations[-1] - durations[0]) * delta / (1 + durations[0] * delta))


@kernel
def _log_prior(state: Floats, prior: QdfPrior, shortest: float, unit: float) -> float:
    if not state[4] < state[3] < 50.0:
        return -math.inf
    first = (state[3] - prior.log_delta_mean) / prior.log_delta_sd
    value = log_prior_density(prior.shape, state[2]) - 0.5 * first * first
    if state[4] > -math.inf:
        second = (state[4] - prior.log_delta_mean) / prior.log_delta_sd
        above = 0.5 * math.erfc(second / math.sqrt(2.0))
        value -= 0.5 * second * second + math.log(above * prior.log_delta_sd * math.sqrt(2 * math.pi))
    if prior.median_sd == math.inf:
        return value + state[0]
    median = unit * math.exp(state[0]) * (1 + shortest * math.exp(state[3]))
    beta = state[1] - state[0] + math.log1p(shortest * math.exp(state[4]))
    return (
        value
        + math.log(median)
        - 0.5 * (((median - prior.median_mean) / prior.median_sd) ** 2 + (beta / prior.beta_sd) ** 2)
    )


@kernel
def log_posterior(state: Floats, sample: Sample, adjustment: Adjustment, prior: QdfPrior, scratch: Floats) -> float:
    """Up to a constant that the two models share. `scratch` has room for five numbers."""
    value = _log_prior(state, prior, sample.durations[0], sample.unit)
    if not value > -math.inf:
        return -math.inf
    centre, stretch = adjustment.centre, adjustment.stretch
    first, second = log_growth(state[3], sample.durations), log_growth(state[4], sample.durations)
    first, second, precision = first - centre[3], second - centre[4], adjustment.delta_precision
    distance = precision[0, 0] * first**2 + 2 * precision[0, 1] * first * second + precision[1, 1] * second**2
    dimensions, freedom = 1 + (precision[1, 1] > 0), adjustment.degrees_of_freedom
    value -= (freedom + dimensions) / 2 * math.log1p(distance / freedom)
    for row in range(5):
        moved = centre[row] + stretch[row, 3] * first + stretch[row, 4] * second
        for column in range(3):
            moved += stretch[row, column] * (state[column] - centre[column])
        scratch[row] = moved
    return value + adjustment.power * independent_log_likelihood(
        sample.floods, sample.starts, sample.durations, scratch
    )


@kernel(inline=True)
def _log_birth_density(state: Floats) -> float:
    return (state[4] - state[3]) / _BIRTH_DISTANCE - math.log(_BIRTH_DISTANCE)


@kernel
def run_chain(
    start: Floats,
    sample: Sample,
    adjustment: Adjustment,
    prior: QdfPrior,
    moves: Moves,
    normals: Floats,
    uniforms: Floats,
) -> Floats:
    """The state after each sweep, for one row of random numbers a sweep."""
    states, current, proposal, scratch = np.empty((normals.shape[0], 5)), start.copy(), start.copy(), np.empty(5)
    current_value, durations = log_posterior(current, sample, adjustment, prior, scratch), sample.durations
    log_steps = math.log(_LONGEST_STEP / moves.shortest_step)
    for sweep in range(normals.shape[0]):
        # The moves: the GEV, Δ1, Δ2, both deltas together, and a jump.
        for move in range(5):
            has_second = current[4] > -math.inf
            if (2 <= move <= 3 and not has_second) or (move == 4 and not moves.jumps):
                continue
            for axis in range(5):
                proposal[axis] = current[axis]
            correction = 0.0
            if move == 0:
                for axis in range(3):
                    for other in range(axis + 1):
                        proposal[axis] += moves.spread[axis, other] * normals[sweep, other]
            elif move == 2 and sweep % 2:
                # A fresh Δ2 crosses the plateau in one move.
                proposal[4] = current[3] + _BIRTH_DISTANCE * math.log(uniforms[sweep, 6])
                correction = _log_birth_density(current) - _log_birth_density(proposal)
            elif move < 4:
                step = normals[sweep, 2 + move] * moves.shortest_step * math.exp(log_steps * uniforms[sweep, 4 + move])
                proposal[3] += step if move != 2 else 0.0
                proposal[4] += step if move != 1 else 0.0
            elif has_second:
                proposal[4], correction = -math.inf, _log_birth_density(current)
            else:
                proposal[4] = current[3] + _BIRTH_DISTANCE * math.log(uniforms[sweep, 8])
                correction = -_log_birth_density(proposal)
            for delta in range(2):
                if proposal[3 + delta] != current[3 + delta]:
                    change = log_growth(proposal[3 + delta], durations) - log_growth(current[3 + delta], durations)
                    for axis in range(3):
                        proposal[axis] += moves.shear[axis, delta] * change
            value = log_posterior(proposal, sample, adjustment, prior, scratch)
            if math.log(uniforms[sweep, move]) < value - current_value + correction:
                current, proposal, current_value = proposal, current, value
        for axis in range(5):
            states[sweep, axis] = current[axis]
    return states
