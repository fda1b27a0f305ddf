"""The level with a given exceedance probability, for many distributions at once."""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from floodfreq.arrays import Floats


def solve_exceedance(
    exceedance: Callable[[Floats], Floats], target: float | Floats, low: Floats, high: Floats
) -> Floats:
    """Where each element's falling `exceedance` meets the target. `low` and `high` are first guesses.

    The bracket is widened until it holds, and then closed by the Illinois rule on the normal scale.
    """

    def gap(values: Floats) -> Floats:
        return ndtri(np.clip(exceedance(values), 1e-15, 1 - 1e-15)) - ndtri(target)

    at_low, at_high = gap(low), gap(high)
    for _ in range(60):
        if not np.any((at_low < 0) | (at_high > 0)):
            break
        width = 2 * (high - low) + 1e-6
        low, high = low - width * (at_low < 0), high + width * (at_high > 0)
        at_low, at_high = gap(low), gap(high)
    other, at_other, best, at_best = low, at_low, high, at_high
    for _ in range(60):
        # One that has converged is left as it is, so that its result does not depend on the others.
        moving = np.abs(at_best) > 1e-5
        if not moving.any():
            break
        trial = best - moving * at_best * (best - other) / np.where(moving, at_best - at_other, 1)
        at_trial = gap(trial)
        crossed = at_trial * at_best < 0
        other, at_other = np.where(crossed, best, other), np.where(crossed, at_best, at_other / 2)
        best, at_best = trial, at_trial
    return best
