"""The searches that several methods share. SciPy's optimisers load on first use, which spares most jobs the time."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from floodfreq.arrays import Floats

# The lowest and highest value of each coordinate.
Bounds = Sequence[tuple[float, float]]


class Minimum(NamedTuple):
    """`slopes` is the objective's gradient there, or the Jacobian of the residuals."""

    point: Floats
    value: float
    slopes: Floats


def minimise(
    objective: Callable[[Floats], Any],
    start: ArrayLike,
    bounds: Bounds,
    *,
    gives_gradient: bool = False,
    most_steps: int = 15_000,
    tolerance: float = 1e7 * np.finfo(float).eps,
) -> Minimum:
    """By L-BFGS-B, until a step gains less than the share `tolerance`. The defaults are SciPy's.

    An objective that `gives_gradient` returns its value and its gradient.
    """
    from scipy import optimize

    options = {"maxiter": most_steps, "ftol": tolerance}
    result = optimize.minimize(objective, start, method="L-BFGS-B", jac=gives_gradient, bounds=bounds, options=options)
    return Minimum(result.x, float(result.fun), result.jac)


def minimise_squares(
    residuals: Callable[[Floats], Floats],
    start: ArrayLike,
    bounds: Bounds,
    jacobian: Callable[[Floats], Floats] | None = None,
) -> Minimum:
    """Least squares. Without a `jacobian` it takes finite differences."""
    from scipy import optimize

    result = optimize.least_squares(residuals, start, jacobian or "2-point", bounds=np.transpose(bounds))
    return Minimum(result.x, 2 * float(result.cost), result.jac)


def minimise_by_simplex(objective: Callable[[Floats], float], start: Floats, steps: Floats) -> Minimum:
    """By Nelder and Mead's method, for an objective that is infinite in places. `steps` size the first simplex."""
    from scipy import optimize

    options = {"initial_simplex": start + np.vstack([0 * steps, np.diag(steps)]), "xatol": 1e-5, "fatol": 1e-8}
    with np.errstate(invalid="ignore"):
        result = optimize.minimize(objective, start, method="Nelder-Mead", options=options | {"maxfev": 5000})
    return Minimum(result.x, float(result.fun), np.empty(0))
