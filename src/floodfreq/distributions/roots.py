"""The level with a given exceedance probability, for many distributions at once."""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from floodfreq.arrays import Floats, Ints

_MOST_WIDENINGS = 60
# On the normal scale, on which the search is nearly linear.
_TOLERANCE = 1e-5
_NO_BRACKET = -1


def solve_each(
    exceedance: Callable[[Floats, Ints], Floats], target: float | Floats, low: Floats, high: Floats
) -> Floats:
    """Where each element's falling exceedance meets its target. `low` and `high` are first guesses.

    `exceedance` takes the values of the elements that are still sought, and their places in the flattened arrays.
    """
    from scipy.optimize.elementwise import find_root

    shape = np.broadcast_shapes(np.shape(target), low.shape, high.shape)
    scores, low, high = (np.broadcast_to(values, shape).flatten() for values in (ndtri(target), low, high))

    def gap(values: Floats, places: Ints) -> Floats:
        places = places.astype(int)
        return ndtri(np.clip(exceedance(values, places), 1e-15, 1 - 1e-15)) - scores[places]

    roots, sought = np.empty(low.size), np.arange(low.size)
    for _ in range(_MOST_WIDENINGS):
        if not sought.size:
            break
        found = find_root(gap, (low[sought], high[sought]), args=(sought,), tolerances={"fatol": _TOLERANCE})
        is_missed = found.status == _NO_BRACKET
        roots[sought] = np.where(is_missed, high[sought], found.x)
        sought, is_above = sought[is_missed], found.f_bracket[1][is_missed] > 0
        width = 2 * (high[sought] - low[sought]) + 1e-6
        low[sought] -= width * ~is_above
        high[sought] += width * is_above
    return roots.reshape(shape)


def solve_exceedance(
    exceedance: Callable[[Floats], Floats], target: float | Floats, low: Floats, high: Floats
) -> Floats:
    """As `solve_each`, for an `exceedance` that can only take all the elements together."""
    values = np.array(np.broadcast_arrays(high, low, target)[0], order="C")

    def of_some(tried: Floats, places: Ints) -> Floats:
        values.flat[places] = tried
        return exceedance(values).ravel()[places]

    return solve_each(of_some, target, low, high)
