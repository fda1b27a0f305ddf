"""Missing descriptors, filled in from the known ones. No floods are looked at.

The descriptors' normal scores are taken as jointly normal, and a gap gets its conditional mean: with C their
covariance, E[missing | known] = C(missing, known) C(known, known)⁻¹ known.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.regional.models.ensemble.features import normal_scores

# The correlations are shrunk towards none, as if there were so many more stations.
_INDEPENDENT_STATIONS = 3
_ROUNDS = 5


def patterns_of(is_missing: Mask) -> Iterator[tuple[Mask, Ints]]:
    """Each distinct row that has a gap, and where it occurs."""
    patterns, which = np.unique(is_missing, axis=0, return_inverse=True)
    for index in np.flatnonzero(patterns.any(axis=1)):
        yield patterns[index], np.flatnonzero(which == index)


def _conditional(scores: Floats, covariance: Floats) -> tuple[Floats, Floats]:
    """The scores with their gaps filled, and the summed covariance of the errors in doing so."""
    filled = scores.copy()
    errors = np.zeros_like(covariance)
    for missing, rows in patterns_of(np.isnan(scores)):
        across = covariance[np.ix_(~missing, missing)]
        slopes = np.linalg.solve(covariance[np.ix_(~missing, ~missing)], across)
        filled[np.ix_(rows, missing)] = scores[np.ix_(rows, ~missing)] @ slopes
        errors[np.ix_(missing, missing)] += rows.size * (covariance[np.ix_(missing, missing)] - across.T @ slopes)
    return filled, errors


@dataclass(frozen=True)
class Filler:
    """`scales` has each column's `normal_scores`."""

    columns: tuple[str, ...]
    scales: tuple[tuple[Floats, Floats], ...]
    covariance: Floats

    @classmethod
    def fit(cls, stations: pd.DataFrame) -> Self:
        """By the EM algorithm (Dempster and others 1977), since the stations may have gaps of their own."""
        scales = tuple(normal_scores(column[np.isfinite(column)]) for column in stations.to_numpy(dtype=float).T)
        covariance = identity = np.eye(len(scales))
        scores = cls(tuple(stations.columns), scales, identity).scores(stations.to_numpy(dtype=float))
        for _ in range(_ROUNDS if np.isnan(scores).any() else 1):
            filled, errors = _conditional(scores, covariance)
            sums = filled.T @ filled + errors + _INDEPENDENT_STATIONS * identity
            covariance = sums / (len(scores) + _INDEPENDENT_STATIONS)
        return cls(tuple(stations.columns), scales, covariance)

    def values(self, sites: pd.DataFrame) -> Floats:
        return sites.reindex(columns=list(self.columns)).to_numpy(dtype=float)

    def scores(self, values: Floats) -> Floats:
        scores = np.column_stack([np.interp(row, *scale) for row, scale in zip(values.T, self.scales, strict=True)])
        return np.where(np.isnan(values), np.nan, scores)

    def filled(self, values: Floats) -> Floats:
        if not np.isnan(values).any():
            return values
        scores = _conditional(self.scores(values), self.covariance)[0]
        guesses = [np.interp(row, levels, knots) for row, (knots, levels) in zip(scores.T, self.scales, strict=True)]
        return np.where(np.isnan(values), np.column_stack(guesses), values)

    @property
    def typical(self) -> Floats:
        """The stations' median of each column."""
        return np.array([np.interp(0.0, levels, knots) for knots, levels in self.scales])
