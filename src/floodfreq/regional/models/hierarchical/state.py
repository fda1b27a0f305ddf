"""What the sampler's steps share: the data, the state of a chain, and the surrogate of each site's likelihood.

The surrogate is a normal approximation g(θ) = exp(bᵀθ − θᵀPθ/2). Steps are proposed as if it were the likelihood, and
accepted by the ratio of the remainders L/g, so the chain targets the exact posterior however poor the surrogate is.
"""

import math
from typing import NamedTuple

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.compiled import kernel
from floodfreq.regional.models.hierarchical.priors import site_log_likelihood


class Data(NamedTuple):
    """The floods of site s are `floods[starts[s]:starts[s + 1]]`. `design` is columns × sites, with ones first."""

    floods: Floats
    starts: Ints
    design: Floats
    relative: bool


class Surrogate(NamedTuple):
    """Sites × 3 for b, and sites × 3 × 3 for P."""

    linear: Floats
    precision: Floats


class State(NamedTuple):
    """`sites` and `fixed` are 3 × sites: the parameters, and their linear part. The others have a row a parameter."""

    sites: Floats
    fixed: Floats
    remainders: Floats
    coefficients: Floats
    included: Mask
    effect_sd: Floats


@kernel(inline=True)
def log_remainder(data: Data, surrogate: Surrogate, site: int, mu: float, kappa: float, shape: float) -> float:
    point, log_surrogate = (mu, kappa, shape), 0.0
    for row in range(3):
        log_surrogate += surrogate.linear[site, row] * point[row]
        for column in range(3):
            log_surrogate -= 0.5 * point[row] * surrogate.precision[site, row, column] * point[column]
    floods = data.floods[data.starts[site] : data.starts[site + 1]]
    return site_log_likelihood(floods, data.relative, mu, kappa, shape) - log_surrogate


@kernel(inline=True)
def factorise(matrix: Floats, vector: Floats, size: int) -> float:
    """In place: the lower Cholesky factor L of the leading block, and L⁻¹·vector. Returns log|L|."""
    determinant, log_determinant = 1.0, 0.0
    for row in range(size):
        for column in range(row + 1):
            value = matrix[row, column]
            for inner in range(column):
                value -= matrix[row, inner] * matrix[column, inner]
            matrix[row, column] = value / matrix[column, column] if column < row else math.sqrt(value)
        for inner in range(row):
            vector[row] -= matrix[row, inner] * vector[inner]
        vector[row] /= matrix[row, row]
        determinant *= matrix[row, row]
        if not 1e-100 < determinant < 1e100:
            determinant, log_determinant = 1.0, log_determinant + math.log(determinant)
    return log_determinant + math.log(determinant)


@kernel(inline=True)
def back_substitute(factor: Floats, vector: Floats, size: int) -> None:
    """In place: L⁻ᵀ·vector. After `factorise` and added standard normal noise, this is a draw."""
    for row in range(size - 1, -1, -1):
        for inner in range(row + 1, size):
            vector[row] -= factor[inner, row] * vector[inner]
        vector[row] /= factor[row, row]
