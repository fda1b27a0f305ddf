"""Thin-plate regression splines of one variable (Wood 2017, as in R's mgcv)."""

import functools
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.linalg import lapack

from floodfreq.arrays import Floats

# More knots change a basis of this size by next to nothing, and cost their square.
MAX_KNOTS = 400


@dataclass(frozen=True)
class ThinPlateBasis:
    """Columns that average zero over the training sites: a straight line, then the curved ones.

    The curved columns are scaled so that wiggliness, ∫f″², is proportional to the sum of their squared
    coefficients. The line is the penalty's null space.
    """

    centre: float
    width: float
    knots: Floats
    weights: Floats
    offsets: Floats

    @classmethod
    def build(cls, values: Floats, size: int) -> tuple[Self, Floats]:
        """A basis of `size` functions, and its columns at the `values`. The model's intercept is one of the `size`."""
        centre, width = float(values.mean()), float(values.std()) or 1.0
        standard = (values - centre) / width
        knots, places = np.unique(standard, return_inverse=True)
        is_thinned = knots.size > MAX_KNOTS
        if is_thinned:
            knots = knots[np.linspace(0, knots.size - 1, MAX_KNOTS).round().astype(int)]
        size = min(size, knots.size)
        if size < 3:
            return cls(centre, width, knots, np.empty((knots.size, 0)), np.empty(0)), standard[:, None]
        distances = _cubic_distances(knots, knots)
        eigenvalues, eigenvectors = _leading_eigenpairs(distances, size)
        # Weights must be orthogonal to straight lines, which makes the spline linear beyond its knots.
        lines = eigenvectors.T @ np.column_stack([np.ones_like(knots), knots])
        allowed = np.linalg.qr(lines, mode="complete")[0][:, 2:]
        wiggliness, rotation = np.linalg.eigh(allowed.T * eigenvalues @ allowed)
        # Knots that nearly coincide leave directions with nothing in them but rounding error.
        distinct = wiggliness > 1e-12 * np.abs(eigenvalues).max()
        weights = eigenvectors @ allowed @ (rotation[:, distinct] / np.sqrt(wiggliness[distinct]))
        curves = _cubic_distances(standard, knots) @ weights if is_thinned else (distances @ weights)[places]
        offsets = curves.mean(axis=0)
        return cls(centre, width, knots, weights, offsets), np.column_stack([standard, curves - offsets])

    @property
    def columns(self) -> int:
        return 1 + self.offsets.size

    def __call__(self, values: Floats) -> Floats:
        standard = (values - self.centre) / self.width
        return np.column_stack([standard, _cubic_distances(standard, self.knots) @ self.weights - self.offsets])


def _cubic_distances(values: Floats, knots: Floats) -> Floats:
    distances = values[:, None] - knots
    squares = distances * distances
    # In place, since fresh memory costs more than the arithmetic.
    return np.multiply(np.abs(distances, out=distances), squares, out=distances)


def _leading_eigenpairs(matrix: Floats, count: int) -> tuple[Floats, Floats]:
    """The eigenpairs of largest magnitude.

    The eigenvalues fall with the fourth power of their rank, so a few rounds of subspace iteration reach
    them at a tenth of the cost of a full decomposition.
    """
    size, width = len(matrix), 2 * count + 4
    if size <= 2 * width:
        subspace: Floats = np.eye(size)
    else:
        subspace = _cosines(size, width)
        for _ in range(2):
            # The matrix is symmetric, and this way round the product comes in the order that LAPACK works in.
            factors, reflectors, _, _ = lapack.dgeqrf((subspace.T @ matrix @ matrix).T, overwrite_a=True)
            subspace = lapack.dorgqr(factors, reflectors, overwrite_a=True)[0]
    values, vectors = np.linalg.eigh(subspace.T @ matrix @ subspace)
    leading = np.argsort(-np.abs(values))[:count]
    return values[leading], subspace @ vectors[:, leading]


@functools.lru_cache(maxsize=64)
def _cosines(size: int, count: int) -> Floats:
    return np.cos(np.pi * np.outer(np.arange(size) + 0.5, np.arange(count)) / size)
