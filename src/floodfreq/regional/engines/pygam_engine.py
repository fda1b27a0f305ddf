"""The second GAM engine: pygam's P-splines, with one smoothing parameter chosen by GCV.

pygam is an extra. Only fitting needs it, so a stored model predicts without it.
"""

import contextlib
import io
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.interpolate import BSpline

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
        import pygam
        from pygam.terms import TermList

        # Penalties are not free of scale, so the response is brought to order 1.
        centre = float(np.mean(np.log(response) if log_link else response))
        response = response / np.exp(centre) if log_link else response - centre
        terms = [pygam.s(j, n_splines=size, spline_order=min(3, size - 1)) for j, size in enumerate(basis_sizes)]
        gam = pygam.GAM(TermList(*terms), distribution="normal", link="log" if log_link else "identity")
        # The search tries, and talks about, smoothing values that do not converge.
        with warnings.catch_warnings(action="ignore"), contextlib.redirect_stdout(io.StringIO()):
            gam.gridsearch(matrix, response, lam=_SMOOTHING_GRID, progress=False)
        edges, sizes = np.array([term.edge_knots_ for term in list(gam.terms)[:-1]]), tuple(basis_sizes)
        offsets = np.hstack([_basis(*spline).mean(axis=0) for spline in zip(matrix.T, edges, sizes, strict=True)])
        slopes, covariance = gam.coef_[:-1], gam.statistics_["cov"][:-1, :-1]
        return cls(edges, sizes, offsets, slopes, covariance, float(centre + gam.coef_[-1] + offsets @ slopes))

    def __call__(self, matrix: Floats) -> Floats:
        return self.intercept + np.sum(
            [self.partial_response(*term_values)[0] for term_values in enumerate(matrix.T)], axis=0
        )

    def partial_response(self, term: int, values: Floats) -> tuple[Floats, Floats]:
        term_columns = slice(sum(self.sizes[:term]), sum(self.sizes[: term + 1]))
        columns = _basis(values, self.edges[term], self.sizes[term]) - self.offsets[term_columns]
        variance = np.sum(columns @ self.covariance[term_columns, term_columns] * columns, axis=1)
        return columns @ self.coefficients[term_columns], np.sqrt(np.maximum(variance, 0))


def _basis(values: Floats, edges: Floats, size: int) -> Floats:
    """Values × `size` B-splines on even knots between the edges, and straight beyond them."""
    degree = min(3, size - 1)
    splines = BSpline(np.arange(-degree, size + 1) / (size - degree), np.eye(size), degree)
    scaled = (values - edges.min()) / (np.ptp(edges) or 1)
    inside = np.clip(scaled, 0, 1)
    return splines(inside) + splines(inside, nu=1) * (scaled - inside)[:, None]
