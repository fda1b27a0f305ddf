"""Scores of a predictive distribution (Barna et al., floodGAM paper, table 3). Smaller is better.

Each score of a single value gets the point forecast that minimises it. Ranking models by RMSE on
their medians, say, would reward the wrong thing.
"""

from typing import Protocol

import numpy as np

from floodfreq.arrays import Floats

METRICS = ("rmse", "mae", "mape", "mre", "crps")


class Forecast(Protocol):
    """A predictive distribution of a positive quantity, at each of several sites."""

    def quantile(self, probability: float) -> Floats: ...
    def cdf(self, value: Floats) -> Floats: ...
    def mean(self) -> Floats: ...
    def weighted_median(self, power: float) -> Floats: ...
    def crps(self, observed: Floats) -> Floats: ...


def site_losses(forecast: Forecast, observed: Floats) -> dict[str, Floats]:
    """Each site's loss under each metric: squared error for `rmse`, per cent for `mape` and `mre`."""
    return {
        "rmse": (observed - forecast.mean()) ** 2,
        "mae": np.abs(observed - forecast.quantile(0.5)),
        "mape": 100 * np.abs(forecast.weighted_median(-1) / observed - 1),
        "mre": 100 * np.abs(observed / forecast.weighted_median(1) - 1),
        "crps": forecast.crps(observed),
    }


def quantile_loss(level: Floats, observed: Floats, return_period: Floats) -> Floats:
    """(y − z)(τ − 1[y ≤ z]) with τ = 1 − 1/T, whose mean is least at the true T-year level z."""
    return (observed - level) * (1 - 1 / return_period - (observed <= level))


def mean_score(metric: str, losses: Floats) -> float:
    """The score over all sites."""
    mean = float(np.mean(losses))
    return mean**0.5 if metric == "rmse" else mean


def integrated_quadratic_distance(grid: Floats, first_cdf: Floats, second_cdf: Floats) -> float:
    """IQD = ∫(F₁ − F₂)² dy, in the unit of the grid (Barna 2024, equation 2.12)."""
    return float(np.trapezoid((first_cdf - second_cdf) ** 2, grid))
