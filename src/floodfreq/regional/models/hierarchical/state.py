"""What the sampler's steps share: the data, the state of a chain, and the surrogate of each site's likelihood.

The surrogate is a normal approximation g(θ) = exp(bᵀθ − θᵀPθ/2). Steps are proposed as if it were the likelihood, and
accepted by the ratio of the remainders L/g, so the chain targets the exact posterior however poor the surrogate is.
"""

import math
from typing import NamedTuple

import numpy as np

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.compiled import kernel
from floodfreq.regional.models.hierarchical.likelihood import Floods, fill_log_likelihoods


class Data(NamedTuple):
    """`design` is columns × sites, with ones first."""

    floods: Floods
    design: Floats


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

    def copy(self) -> "State":
        return State._make(values.copy() for values in self)


class Room(NamedTuple):
    """Arrays for the steps to work in. Kernels that make none of their own are quicker, to compile and to run."""

    trial: State
    values: Floats
    variances: Floats
    weights: Floats
    weighted: Floats
    equations: Floats
    trial_equations: Floats
    factor: Floats
    vector: Floats
    chosen: Ints

    @classmethod
    def for_state(cls, state: State) -> "Room":
        columns = max(state.included.shape[1], 3)
        by_site = np.empty((4, state.remainders.size))
        matrices = np.empty((3, columns + 1, columns))
        return cls._make([state.copy(), *by_site, *matrices, np.empty(columns), np.empty(columns, np.int64)])


@kernel(allocates=False)
def fill_log_remainders(floods: Floods, surrogate: Surrogate, parameters: Floats, results: Floats) -> None:
    """log L/g of each site, from 3 × sites."""
    fill_log_likelihoods(floods, parameters, results)
    for site in range(results.size):
        log_surrogate = 0.0
        for row in range(3):
            slope = surrogate.linear[site, row]
            for column in range(3):
                slope -= 0.5 * surrogate.precision[site, row, column] * parameters[column, site]
            log_surrogate += slope * parameters[row, site]
        results[site] -= log_surrogate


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
