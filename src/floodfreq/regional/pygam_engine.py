"""The second GAM engine: pygam's P-splines, with one smoothing parameter chosen by GCV."""

import contextlib
import io
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pygam
from pygam.terms import TermList
from pygam.utils import b_spline_basis

from floodfreq.arrays import Floats

_SMOOTHING_GRID = np.logspace(-3, 3, 7)


@dataclass(frozen=True)
class PygamModel:
    """The interface of `AdditiveModel`."""

    edges: Floats
    sizes: tuple[int, ...]
    offsets: Floats
    coefficients: Floats
    covariance: Floats
    intercept: float

    @classmethod
    def fit(cls, matrix: Floats, response: Floats, basis_sizes: Sequence[int], log_link: bool = True) -> Self:
        # Penalties are not free of scale, so the response is brought to order 1.
        centre = float(np.mean(np.log(response) if log_link else response))
        response = response / np.exp(centre) if log_link else response - centre
        terms = [pygam.s(j, n_splines=size, spline_order=min(3, size - 1)) for j, size in enumerate(basis_sizes)]
        gam = pygam.GAM(TermList(*terms), distribution="normal", link="log" if log_link else "identity")
        # The search tries, and talks about, smoothing values that do not converge.
        with warnings.catch_warnings(action="ignore"), contextlib.redirect_stdout(io.StringIO()):
            gam.gridsearch(matrix, response, lam=_SMOOTHING_GRID, progress=False)
        edges, sizes = np.array([term.edge_knots_ for term in list(gam.terms)[:-1]]), tuple(basis_sizes)
        offsets = np.hstack([_basis(*own).mean(axis=0) for own in zip(matrix.T, edges, sizes, strict=True)])
        slopes, covariance = gam.coef_[:-1], gam.statistics_["cov"][:-1, :-1]
        return cls(edges, sizes, offsets, slopes, covariance, float(centre + gam.coef_[-1] + offsets @ slopes))

    def __call__(self, matrix: Floats) -> Floats:
        return self.intercept + np.sum([self.partial_response(*own)[0] for own in enumerate(matrix.T)], axis=0)

    def partial_response(self, term: int, values: Floats) -> tuple[Floats, Floats]:
        own = slice(sum(self.sizes[:term]), sum(self.sizes[: term + 1]))
        columns = _basis(values, self.edges[term], self.sizes[term]) - self.offsets[own]
        variance = np.sum(columns @ self.covariance[own, own] * columns, axis=1)
        return columns @ self.coefficients[own], np.sqrt(np.maximum(variance, 0))


def _basis(values: Floats, edges: Floats, size: int) -> Floats:
    return b_spline_basis(values, edges, size, min(3, size - 1), sparse=False, periodic=False, verbose=False)
