"""Draws of a whole curve, kept in six bytes each.

A draw is kept as its position within the interval at a few return periods: −1 at the lower bound and 1 at the upper
one, on a logarithmic scale. A position changes slowly with the return period, so it can be interpolated. A curve
whose bounds are later moved, as by the region or by the other durations, takes its draws along.
"""

import functools

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from floodfreq.arrays import Floats
from floodfreq.distributions.gumbel_scale import gumbel_variate
from floodfreq.scoring.calibration import central_probabilities

DRAWS = 500
ANCHOR_PERIODS = np.array([1.1, 2.0, 10.0, 100.0, 1000.0, 1e5])
# A byte holds this many times the inverse hyperbolic sine of a position, which reaches 12 half-widths.
_STEPS = 40
# Putting draws in order and matching them to the bounds disturb each other, less in each round.
_ROUNDS = 5


def is_anchor(periods: Floats) -> NDArray[np.bool_]:
    return (periods[:, None] == ANCHOR_PERIODS).any(axis=1)


def anchors_within(periods: Floats) -> Floats:
    """`periods` are in rising order."""
    return periods[is_anchor(periods)]


def kept_draws(count: int) -> NDArray[np.intp]:
    """Which of a model's draws are kept: `DRAWS` of them, evenly spaced."""
    return np.linspace(0, count - 1, min(count, DRAWS)).astype(np.intp)


@functools.cache
def normal_scores(factors: int) -> Floats:
    """Factors × `DRAWS` independent standard normal values, evenly spread, for a model that has no draws of its own."""
    ordered = ndtri((np.arange(DRAWS) + 0.5) / DRAWS)
    scores = np.random.default_rng(0).permuted(np.tile(ordered, (factors, 1)), axis=1)
    scores.setflags(write=False)
    return scores


def positions_of(floods: Floats, bounds: Floats, offset: float) -> NDArray[np.int8]:
    """Anchors × kept draws, from `floods` as anchors × draws and the lower and upper `bounds` at each anchor."""
    middle, half_width = _middle_and_half_width(bounds, offset)
    logs = np.log1p(floods[:, kept_draws(floods.shape[1])] / offset)
    positions = (logs - middle[:, None]) / np.maximum(half_width, 1e-9)[:, None]
    return _in_bytes(positions)


def with_further_error(positions: NDArray[np.int8], shares: Floats, interval: float) -> NDArray[np.int8]:
    """With an independent normal error that makes up these `shares` of the half-width at the anchors."""
    further = normal_scores(1)[:, : positions.shape[1]] / ndtri((1 + interval) / 2)
    shares = shares.clip(-1, 1)[:, None]
    return _in_bytes(np.sqrt(1 - shares**2) * np.sinh(positions / _STEPS) + shares * further)


def _in_bytes(positions: Floats) -> NDArray[np.int8]:
    return np.rint(np.nan_to_num(_STEPS * np.arcsinh(positions))).clip(-127, 127).astype(np.int8)


def whole_curves(
    periods: Floats, bounds: Floats, interval: float, positions: NDArray[np.int8] | None, offset: float
) -> Floats:
    """The floods of draws × periods. None falls with the return period, and their quantiles are the `bounds`."""
    middle, half_width = _middle_and_half_width(bounds, offset)
    if positions is None:
        logs = _normal_errors(periods, half_width)
    else:
        logs = _at_all_periods(np.sinh(positions / _STEPS), periods) * half_width
    for _ in range(_ROUNDS):
        lower, upper = np.quantile(logs, central_probabilities(interval), axis=0)
        stretch = 2 * half_width / np.maximum(upper - lower, 1e-12)
        logs = rising_outwards(middle + stretch * (logs - (lower + upper) / 2), periods)
    return offset * np.expm1(np.maximum(logs, 0))


def _middle_and_half_width(bounds: Floats, offset: float) -> tuple[Floats, Floats]:
    lower, upper = np.log1p(bounds / offset)
    return (lower + upper) / 2, (upper - lower) / 2


def _at_all_periods(positions: Floats, periods: Floats) -> Floats:
    """Straight in the Gumbel variate between the anchors, and level beyond them."""
    anchors = gumbel_variate(1 / anchors_within(periods))
    weights = [np.interp(gumbel_variate(1 / periods), anchors, unit) for unit in np.eye(anchors.size)]
    return positions.T @ np.array(weights)


def _normal_errors(periods: Floats, half_width: Floats) -> Floats:
    """All floods share the error of the median flood. What more they have is an independent error of the growth."""
    of_median = np.minimum(np.interp(2.0, periods, half_width), half_width)
    of_growth = np.sign(periods - 2.0) * np.sqrt(half_width**2 - of_median**2)
    return normal_scores(2).T @ np.array([of_median, of_growth])


def rising_outwards(logs: Floats, periods: Floats) -> Floats:
    """Makes each row rise with the return period, in place: outwards from the median flood, which is known best."""
    median = min(int(np.searchsorted(periods, 2.0)), periods.size - 1)
    logs[:, median:] = np.maximum.accumulate(logs[:, median:], axis=1)
    logs[:, median::-1] = np.minimum.accumulate(logs[:, median::-1], axis=1)
    return logs
