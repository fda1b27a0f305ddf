"""An additive model of thin-plate splines: floodfreq's own GAM engine."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.regional.engines.reml import UNPENALISED, PenalisedFit, fit_penalised
from floodfreq.regional.engines.splines import ThinPlateBasis


@dataclass(frozen=True)
class AdditiveModel:
    """log E[y] = α + Σ sⱼ(xⱼ) (floodGAM paper, equation 1), or the same for E[y] without `log_link`."""

    bases: tuple[ThinPlateBasis, ...]
    solution: PenalisedFit

    @classmethod
    def fit(cls, matrix: Floats, response: Floats, basis_sizes: Sequence[int], log_link: bool = True) -> Self:
        predictors = np.asarray(matrix.T, dtype=float)
        terms = [built_term(x.tobytes(), size) for x, size in zip(predictors, basis_sizes, strict=True)]
        bases = tuple(basis for basis, _ in terms)
        design = _design(len(matrix), [columns for _, columns in terms])
        # The line of each term has a penalty of its own, so that a useless term can vanish altogether.
        groups = [UNPENALISED]
        for basis in bases:
            line = max(groups) + 1
            groups += [line] + [line + 1] * (basis.columns - 1)
        return cls(bases, fit_penalised(design, response, np.array(groups), log_link))

    def __call__(self, matrix: Floats) -> Floats:
        """The linear predictor."""
        terms = [basis(values) for basis, values in zip(self.bases, matrix.T, strict=True)]
        return _design(len(matrix), terms) @ self.solution.coefficients

    def partial_response(self, term: int, values: Floats) -> tuple[Floats, Floats]:
        """One term on the log scale, centred on the training sites, and its standard error."""
        first = 1 + sum(basis.columns for basis in self.bases[:term])
        term_columns = slice(first, first + self.bases[term].columns)
        columns = self.bases[term](values)
        variance = np.sum(columns @ self.solution.covariance[term_columns, term_columns] * columns, axis=1)
        return columns @ self.solution.coefficients[term_columns], np.sqrt(np.maximum(variance, 0))


@functools.lru_cache(maxsize=32)
def built_term(values: bytes, size: int) -> tuple[ThinPlateBasis, Floats]:
    """Kept, since the same stations are fitted at each duration and return period."""
    return ThinPlateBasis.build(np.frombuffer(values), size)


def _design(sites: int, terms: list[Floats]) -> Floats:
    return np.column_stack([np.ones(sites), *terms])
