"""Descriptors on even scales. No floods are looked at."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy.special import ndtri

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.regional.predictors import skewness

_KNOTS = 100
# A site this many sds beyond all the stations is as far as any model of them can speak for.
_REACH = 2.0


class Features(NamedTuple):
    """Sites × descriptors on two scales, sites × 3 for the place, and the predictors of each expert."""

    powers: Floats
    ranks: Floats
    points: Floats
    listed: tuple[Floats, ...] = ()

    def rows(self, rows: Mask | Ints) -> "Features":
        return Features(self.powers[rows], self.ranks[rows], self.points[rows], tuple(own[rows] for own in self.listed))


def _raised(values: Floats, power: float, shift: float) -> Floats:
    if power == 1:
        return values
    return np.sqrt(np.maximum(values, 0)) if power else np.log(np.maximum(values + shift, 1e-300))


@dataclass(frozen=True)
class Scale:
    """The identity, square root or logarithm of one descriptor, whichever is most symmetric, and its normal scores."""

    power: float
    shift: float
    centre: float
    width: float
    knots: Floats
    scores: Floats

    @classmethod
    def fit(cls, values: Floats) -> Self:
        options = [(1.0, 0.0)]
        if np.ptp(values) > 0 and 0 <= 3 * values.min() < values.max():
            options += [(0.5, 0.0), (0.0, 0.0 if values.min() > 0 else 0.3 * float(values.mean()))]
        power, shift = min(options, key=lambda own: abs(skewness(_raised(values, *own)))) if options[1:] else options[0]
        raised = _raised(values, power, shift)
        centre, width = float(raised.mean()), float(raised.std()) if np.ptp(values) > 0 else np.inf
        knots, counts = np.unique((raised - centre) / width, return_counts=True)
        scores = ndtri((np.cumsum(counts) - counts / 2) / counts.sum())
        kept = np.unique(np.searchsorted(scores, np.linspace(scores[0], scores[-1], _KNOTS)).clip(max=knots.size - 1))
        return cls(power, shift, centre, width, knots[kept], scores[kept])

    def __call__(self, values: Floats) -> tuple[Floats, Floats]:
        standard = (_raised(values, self.power, self.shift) - self.centre) / self.width
        standard = np.clip(standard, self.knots[0] - _REACH, self.knots[-1] + _REACH)
        beyond = standard - np.clip(standard, self.knots[0], self.knots[-1])
        return standard, np.interp(standard, self.knots, self.scores) + beyond


def features_of(scales: tuple[Scale, ...], matrix: Floats, points: Floats) -> Features:
    powers, ranks = zip(*(scale(column) for scale, column in zip(scales, matrix.T, strict=True)), strict=True)
    return Features(np.column_stack(powers), np.column_stack(ranks), points)


def bends(standard: Floats) -> Floats:
    """A hyperbola, which with a line makes a curve that has one bend and straight ends."""
    return np.sqrt(standard * standard + 0.5) - 1.13
