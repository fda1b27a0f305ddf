"""One shape for the storm depths of all seasons, under a prior from the world's rain gauges.

A season's few dozen storms say little of their tail, yet the season that happens to get the heaviest decides the
1,000-year flood. Each season keeps its own threshold, scale and rate.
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


@dataclass(frozen=True)
class SharedTail:
    """The posterior on a grid: `weights` of the shapes, and by season the shapes × scales and their weights."""

    thresholds: dict[str, float]
    weights: Floats
    scales: dict[str, tuple[Floats, Floats]]

    @classmethod
    def fit(cls, depths: Mapping[str, Floats], thresholds: Mapping[str, float]) -> Self:
        shapes, scales = _SHAPES[:, None, None], {}
        log_weights = -0.5 * ((_SHAPES - PRIOR_MEAN) / PRIOR_SD) ** 2
        for season, season_depths in depths.items():
            excesses = season_depths - thresholds[season]
            grid = excesses.mean() * (1 - _SHAPES[:, None]) * np.exp(_OFFSETS / np.sqrt(excesses.size))
            inside = 1 + shapes * excesses / grid[..., None]
            terms = np.where(inside > 0, -(1 + 1 / shapes) * np.log(np.maximum(inside, 1e-300)), -1e6)
            likelihoods = terms.sum(axis=2) - excesses.size * np.log(grid)
            log_weights += logsumexp(likelihoods, axis=1)
            scales[season] = grid, softmax(likelihoods, axis=1)
        return cls(dict(thresholds), softmax(log_weights), scales)

    def mean(self) -> dict[str, Pareto]:
        shape = self.weights @ _SHAPES
        return {
            season: Pareto(self.thresholds[season], self.weights @ np.sum(grid * weights, axis=1), shape)
            for season, (grid, weights) in self.scales.items()
        }

    def draw(self, share: float, rng: np.random.Generator) -> dict[str, Pareto]:
        """With the shape at this quantile, so that a few draws can cover its range evenly."""
        row = min(int(np.searchsorted(np.cumsum(self.weights), share)), _SHAPES.size - 1)
        return {
            season: Pareto(self.thresholds[season], rng.choice(grid[row], p=weights[row]), _SHAPES[row])
            for season, (grid, weights) in self.scales.items()
        }
