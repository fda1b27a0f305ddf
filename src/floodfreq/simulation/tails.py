"""One shape for the storm depths of all seasons, under a prior from the world's rain gauges.

A season's few dozen storms say little of their tail, yet the season that happens to get the heaviest decides the
1,000-year flood. Each season keeps its own threshold and rate, and its scale keeps its mean depth.
The likeliest scale would not: where the record's tail is lighter than the prior's, it makes every storm deeper.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import logsumexp, softmax

from floodfreq.arrays import Floats
from floodfreq.distributions.pareto import Pareto

# Papalexiou and Koutsoyiannis (2013) found a mean of 0.114 and an sd of 0.045 in 15,137 daily records. The sd is
# widened, since storms here are catchment means over a low threshold.
PRIOR_MEAN = 0.114
PRIOR_SD = 0.08
_SHAPES = np.linspace(-0.295, 0.505, 81)
# Each log scale's distance from the one that gives the season's mean excess, in standard errors.
_OFFSETS = np.linspace(-6, 6, 49)
_LEAST_PRECISION = 0.2


@dataclass(frozen=True)
class SharedTail:
    """The posterior `weights` of a grid of shapes, and each season's storms."""

    thresholds: dict[str, float]
    weights: Floats
    mean_excesses: dict[str, float]
    counts: dict[str, int]

    @classmethod
    def fit(cls, depths: Mapping[str, Floats], thresholds: Mapping[str, float]) -> Self:
        shapes = _SHAPES[:, None, None]
        mean_excesses = {}
        counts = {}
        log_weights = -0.5 * ((_SHAPES - PRIOR_MEAN) / PRIOR_SD) ** 2
        for season, season_depths in depths.items():
            excesses = season_depths - thresholds[season]
            grid = excesses.mean() * (1 - _SHAPES[:, None]) * np.exp(_OFFSETS / np.sqrt(excesses.size))
            inside = 1 + shapes * excesses / grid[..., None]
            terms = np.where(inside > 0, -(1 + 1 / shapes) * np.log(np.maximum(inside, 1e-300)), -1e6)
            log_weights += logsumexp(terms.sum(axis=2) - excesses.size * np.log(grid), axis=1)
            mean_excesses[season] = float(excesses.mean())
            counts[season] = excesses.size
        return cls(dict(thresholds), softmax(log_weights), mean_excesses, counts)

    def mean(self) -> dict[str, Pareto]:
        shape = float(self.weights @ _SHAPES)
        return {season: self._pareto(season, excess, shape) for season, excess in self.mean_excesses.items()}

    def draw(self, share: float, rng: np.random.Generator) -> dict[str, Pareto]:
        """With the shape at this quantile, so that a few draws can cover its range evenly."""
        shape = _SHAPES[min(int(np.searchsorted(np.cumsum(self.weights), share)), _SHAPES.size - 1)]
        # The excesses have the coefficient of variation 1/√(1 − 2ξ).
        variation = 1 / np.sqrt(max(1 - 2 * shape, _LEAST_PRECISION))
        return {
            season: self._pareto(season, excess * rng.lognormal(0, variation / np.sqrt(self.counts[season])), shape)
            for season, excess in self.mean_excesses.items()
        }

    def _pareto(self, season: str, mean_excess: float, shape: float) -> Pareto:
        return Pareto(self.thresholds[season], np.array(mean_excess * (1 - shape)), np.array(shape))
