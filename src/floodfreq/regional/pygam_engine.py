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

from floodfreq.arrays import Floats

_SMOOTHING_GRID = np.logspace(-3, 3, 7)


@dataclass(frozen=True)
class PygamModel:
    """The interface of `AdditiveModel`."""

    gam: pygam.GAM
    training: Floats
    centre: float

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
        return cls(gam, matrix, centre)

    def __call__(self, matrix: Floats) -> Floats:
        return self.gam.link.link(self.gam.predict_mu(matrix), self.gam.distribution) + self.centre

    def partial_response(self, term: int, values: Floats) -> tuple[Floats, Floats]:
        sites = np.repeat(self.training[:1], len(values), axis=0)
        sites[:, term] = values
        spline, own = self.gam.terms[term], self.gam.terms.get_coef_indices(term)
        columns = spline.build_columns(sites).toarray() - spline.build_columns(self.training).toarray().mean(0)
        variance = np.sum(columns @ self.gam.statistics_["cov"][np.ix_(own, own)] * columns, axis=1)
        return columns @ self.gam.coef_[own], np.sqrt(np.maximum(variance, 0))
