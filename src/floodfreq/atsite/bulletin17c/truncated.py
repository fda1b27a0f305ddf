"""The moments of a Pearson III variable that is known to lie in an interval."""

import math

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.compiled import kernel
from floodfreq.distributions.incomplete_gamma import log_gap
from floodfreq.distributions.pearson import log_density_at_mean, standard_tails

# The covariance of third moments needs the sixth.
ORDERS = 7
# Narrower intervals, in standard deviations, would lose their digits in differences.
_NARROW = 1e-3
_IMPOSSIBLE = 1e-200
_FAR = 1e4


def interval_moments(lower: Floats, upper: Floats, skew: Floats) -> Floats:
    """Along a new last axis: the probability that the standardised Z lies between the bounds, then E(Z) to E(Z⁶)."""
    arrays = np.broadcast_arrays(lower, upper, skew)
    return _each_interval(*(array.flatten() for array in arrays)).reshape(*arrays[0].shape, ORDERS)


@kernel
def _each_interval(lower: Floats, upper: Floats, skew: Floats) -> Floats:
    moments = np.empty((lower.size, ORDERS))
    for row in range(lower.size):
        fill_moments(lower[row], upper[row], skew[row], moments[row])
    return moments


@kernel
def fill_moments(lower: float, upper: float, skew: float, moments: Floats) -> None:
    """With k = skew/2, the density f satisfies d/dz[(1 + kz)·f] = −z·f. Integration by parts then gives

    E(Zⁿ⁺¹) = n·E(Zⁿ⁻¹) + n·k·E(Zⁿ) − [zⁿ·(1 + kz)·f] / P,

    which holds through a skew of 0. An interval outside the distribution's range counts as its nearer end.
    """
    lower, upper = min(max(lower, -_FAR), _FAR), min(max(upper, -_FAR), _FAR)
    below_lower, above_lower = standard_tails(lower, skew)
    below_upper, above_upper = standard_tails(upper, skew)
    probability = above_lower - above_upper if lower > 0 else below_upper - below_lower
    moments[0] = max(probability, 0.0)
    if probability < _IMPOSSIBLE or upper - lower < _NARROW:
        point = (lower + upper) / 2 if upper - lower < _NARROW else lower if lower > 0 else upper
        for order in range(1, moments.size):
            moments[order] = point**order
        return
    at_lower, at_upper = _edge_term(lower, skew) / probability, _edge_term(upper, skew) / probability
    before, moment = 0.0, 1.0
    for order in range(moments.size - 1):
        before, moment = moment, order * (before + skew / 2 * moment) + at_lower - at_upper
        moments[order + 1] = moment
        at_lower, at_upper = at_lower * lower, at_upper * upper


@kernel
def _edge_term(z: float, skew: float) -> float:
    """(1 + kz)·f(z)."""
    half_skew = math.copysign(max(abs(skew) / 2, 1e-12), skew)
    if half_skew * z <= -1.0:
        return 0.0
    return math.exp(log_density_at_mean(skew) - log_gap(half_skew * z) / half_skew**2)
