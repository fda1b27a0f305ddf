"""Descriptors on even scales. No floods are looked at."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy.special import ndtri

from floodfreq.arrays import Floats
from floodfreq.regional.core.predictors import skewness
from floodfreq.regional.engines.kriging import Inputs

_KNOTS = 100
# A site this many sds beyond all the stations is as far as any model of them can speak for.
_REACH = 2.0


class Features(NamedTuple):
    """Sites × descriptors on two scales, sites × 3 for the place, and the predictors of each expert.

    The last columns of `ranks` may hold the place too.
    """

    powers: Floats
    ranks: Floats
    points: Floats
    listed: tuple[Floats, ...] = ()

    def inputs(self, on_ranks: bool = False) -> Inputs:
        return Inputs(self.ranks if on_ranks else self.powers, self.points)


def _raised(values: Floats, power: float, shift: float) -> Floats:
    """The values, their square root, or for the power 0 the log of the values plus `shift`."""
    if power == 1:
        return values
    return np.sqrt(np.maximum(values, 0)) if power else np.log(np.maximum(values + shift, 1e-300))


def normal_scores(values: Floats) -> tuple[Floats, Floats]:
    """Some of the values in rising order, and the normal deviates of their ranks."""
    knots, counts = np.unique(values, return_counts=True)
    scores = ndtri((np.cumsum(counts) - counts / 2) / counts.sum())
    kept = np.unique(np.searchsorted(scores, np.linspace(scores[0], scores[-1], _KNOTS)).clip(max=knots.size - 1))
    return knots[kept], scores[kept]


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
        power, shift = options[0]
        if len(options) > 1:
            power, shift = min(options, key=lambda option: abs(skewness(_raised(values, *option))))
        raised = _raised(values, power, shift)
        centre = float(raised.mean())
        width = float(raised.std()) if np.ptp(values) > 0 else np.inf
        return cls(power, shift, centre, width, *normal_scores((raised - centre) / width))

    def __call__(self, values: Floats) -> tuple[Floats, Floats]:
        """The standardised power, and the normal score. Beyond the stations' range the score goes on in a line."""
        standard = (_raised(values, self.power, self.shift) - self.centre) / self.width
        standard = np.clip(standard, self.knots[0] - _REACH, self.knots[-1] + _REACH)
        beyond = standard - np.clip(standard, self.knots[0], self.knots[-1])
        return standard, np.interp(standard, self.knots, self.scores) + beyond


def features_of(scales: tuple[Scale, ...], matrix: Floats, points: Floats) -> Features:
    powers, ranks = zip(*(scale(column) for scale, column in zip(scales, matrix.T, strict=True)), strict=True)
    return Features(np.column_stack(powers), np.column_stack(ranks), points)
