"""An additive model of thin-plate splines: floodfreq's own GAM engine."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.regional.reml import UNPENALISED, PenalisedFit, fit_penalised
from floodfreq.regional.splines import ThinPlateBasis


@dataclass(frozen=True)
class AdditiveModel:
    """log E[y] = α + Σ sⱼ(xⱼ) (floodGAM paper, equation 1), or the same for E[y] without `log_link`."""

    bases: tuple[ThinPlateBasis, ...]
    solution: PenalisedFit

    @classmethod
    def fit(cls, matrix: Floats, response: Floats, basis_sizes: Sequence[int], log_link: bool = True) -> Self:
        bases = tuple(ThinPlateBasis.build(x, size) for x, size in zip(matrix.T, basis_sizes, strict=True))
        # The line of each term has a penalty of its own, so that a useless term can vanish altogether.
        groups = [UNPENALISED]
        for basis in bases:
            line = max(groups) + 1
            groups += [line] + [line + 1] * (basis.columns - 1)
        return cls(bases, fit_penalised(_design(bases, matrix), response, np.array(groups), log_link))

    def __call__(self, matrix: Floats) -> Floats:
        """The linear predictor."""
        return _design(self.bases, matrix) @ self.solution.coefficients

    def partial_response(self, term: int, values: Floats) -> tuple[Floats, Floats]:
        """One term on the log scale, centred on the training sites, and its standard error."""
        first = 1 + sum(basis.columns for basis in self.bases[:term])
        own = slice(first, first + self.bases[term].columns)
        columns = self.bases[term](values)
        variance = np.sum(columns @ self.solution.covariance[own, own] * columns, axis=1)
        return columns @ self.solution.coefficients[own], np.sqrt(np.maximum(variance, 0))


def _design(bases: Sequence[ThinPlateBasis], matrix: Floats) -> Floats:
    return np.column_stack([np.ones(len(matrix)), *(b(x) for b, x in zip(bases, matrix.T, strict=True))])
