"""How the sharpness of a storm depends on its depth.

Deep storms are mostly long and even, and sharp ones are mostly showers. A deep storm with a shower's pattern would give
floods that the river never has. So depth and sharpness are joined by a Gaussian copula, whose correlation all seasons
share.
"""

from collections.abc import Iterable

import numpy as np
from scipy.special import ndtr, ndtri

from floodfreq.arrays import Floats
from floodfreq.scoring.stationarity import ranks_of

# About the time in which the reservoirs of small catchments respond.
_SHARP_HOURS = 6
_STRONGEST = 0.9


def sharpness(rain: Floats) -> Floats:
    """Of patterns × hourly shares: the share of each storm that falls in its wettest hours."""
    return np.lib.stride_tricks.sliding_window_view(rain, _SHARP_HOURS, axis=1).sum(axis=2).max(axis=1).round(9)


def _normal_scores(values: Floats) -> Floats:
    return ndtri((ranks_of(values) - 0.5) / values.size)


def depth_correlation(seasons: Iterable[tuple[Floats, Floats]]) -> float:
    """From each season's depths and patterns. It is 0 where all storms are equally sharp, as from daily rain."""
    scores = [(_normal_scores(depths), _normal_scores(sharpness(rain))) for depths, rain in seasons]
    of_depth, of_sharpness = np.hstack(scores)
    correlation = of_depth @ of_sharpness / max(np.linalg.norm(of_depth) * np.linalg.norm(of_sharpness), 1e-12)
    return float(np.clip(correlation, -_STRONGEST, _STRONGEST))


def redrawn_correlation(correlation: float, storms: int, rng: np.random.Generator) -> float:
    """With its sampling error, by Fisher's transformation."""
    return float(np.tanh(np.arctanh(correlation) + rng.normal() / np.sqrt(max(storms - 3, 1))))


def sharpness_quantiles(depth_quantiles: Floats, uniforms: Floats, correlation: float) -> Floats:
    if not correlation:
        return uniforms
    scores = correlation * ndtri(depth_quantiles) + np.sqrt(1 - correlation**2) * ndtri(uniforms)
    return np.minimum(ndtr(scores), np.nextafter(1, 0))
