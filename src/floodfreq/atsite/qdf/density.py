"""The priors of the QDF models, and their log posterior density.

A state is log η_d and log σ_d at the shortest fitted duration, ξ, log Δ1 and log Δ2. The last is −inf in Javelle's
model.
"""

import math
from typing import NamedTuple

from floodfreq.arrays import Floats
from floodfreq.atsite.qdf.adjustment import Adjustment
from floodfreq.atsite.qdf.model import Sample, independent_log_likelihood
from floodfreq.compiled import kernel
from floodfreq.distributions.gev import NORDIC_PRIOR, Gev
from floodfreq.distributions.shape_prior import ShapePrior, log_prior_density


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


@kernel(inline=True)
def log_growth(log_delta: float, durations: Floats) -> float:
    """A Δ's natural coordinate."""
    delta = math.exp(log_delta)
    return math.log((1 + durations[-1] * delta) / (1 + durations[0] * delta))


@kernel(inline=True)
def log_first_prior(prior: QdfPrior, log_delta1: float) -> float:
    """The term of Δ1 in the prior of the deltas. Neither it nor the next holds Δ2 below Δ1."""
    return -0.5 * ((log_delta1 - prior.log_delta_mean) / prior.log_delta_sd) ** 2 if log_delta1 < 50.0 else -math.inf


@kernel(inline=True)
def log_second_prior(prior: QdfPrior, log_delta2: float) -> float:
    """The term of Δ2, with the share of Δ1's normal distribution that lies above it."""
    if log_delta2 == -math.inf:
        return 0.0
    z = (log_delta2 - prior.log_delta_mean) / prior.log_delta_sd
    above = 0.5 * math.erfc(z / math.sqrt(2.0))
    return -0.5 * z * z - math.log(above * prior.log_delta_sd * math.sqrt(2 * math.pi))


@kernel(inline=True)
def log_t_density(precision: Floats, freedom: float, first: float, second: float) -> float:
    """Of the two deltas' natural coordinates, less their estimates. In Javelle's model the second has no precision."""
    distance = precision[0, 0] * first**2 + 2 * precision[0, 1] * first * second + precision[1, 1] * second**2
    dimensions = 1 + (precision[1, 1] > 0)
    return -(freedom + dimensions) / 2 * math.log(1 + distance / freedom)


@kernel(inline=True)
def _log_size_prior(state: Floats, prior: QdfPrior, shortest: float, unit: float) -> float:
    if prior.median_sd == math.inf:
        return state[0]
    median = unit * math.exp(state[0]) * (1 + shortest * math.exp(state[3]))
    beta = state[1] - state[0] + math.log1p(shortest * math.exp(state[4]))
    return math.log(median) - 0.5 * (
        ((median - prior.median_mean) / prior.median_sd) ** 2 + (beta / prior.beta_sd) ** 2
    )


@kernel(allocates=False)
def log_posterior(state: Floats, sample: Sample, adjustment: Adjustment, prior: QdfPrior, natural: Floats) -> float:
    """Up to a constant that the two models share. `natural` is room for five numbers."""
    value = log_prior_density(prior.shape, state[2]) + log_first_prior(prior, state[3])
    if not (state[4] < state[3] and value > -math.inf):
        return -math.inf
    value += log_second_prior(prior, state[4]) + _log_size_prior(state, prior, sample.durations[0], sample.unit)
    centre, stretch = adjustment.centre, adjustment.stretch
    first = log_growth(state[3], sample.durations) - centre[3]
    second = log_growth(state[4], sample.durations) - centre[4]
    value += log_t_density(adjustment.delta_precision, adjustment.degrees_of_freedom, first, second)
    for row in range(5):
        natural[row] = centre[row] + stretch[row, 3] * first + stretch[row, 4] * second
        for column in range(3):
            natural[row] += stretch[row, column] * (state[column] - centre[column])
    likelihood = independent_log_likelihood(sample.floods, sample.starts, sample.durations, natural)
    return value + adjustment.power * likelihood
