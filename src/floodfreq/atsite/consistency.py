"""Making separately fitted durations consistent: no flood may rise with duration (Barna 2024, section 2.2.2).

Arrays have durations, shortest first, along their first axis.
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite.curves import FrequencyCurve
from floodfreq.atsite.settings import RETURN_PERIODS

_QUANTILES = np.arange(1, 100) / 100


@dataclass(frozen=True)
class ConsistentLevels:
    """Durations × return periods. `quantiles` has each duration's posterior quantile, where one was selected."""

    raw: Floats
    estimate: Floats
    lower: Floats
    upper: Floats
    quantiles: Floats


def isotonic(levels: Floats, weights: Floats | None = None) -> Floats:
    """The nearest levels, in least squares with any `weights` of the durations, that do not rise with duration.

    This keeps the order of whatever was ordered before: return periods, and bounds about their estimate.
    """
    rises = ~np.all(np.diff(levels, axis=0) <= 0, axis=0)
    if not rises.any():
        return levels
    from scipy.optimize import isotonic_regression

    ordered = levels.copy()
    ordered[:, rises] = np.column_stack(
        [isotonic_regression(column, weights=weights, increasing=False).x for column in levels[:, rises].T]
    )
    return ordered


def by_isotonic_regression(levels: Floats) -> ConsistentLevels:
    """`levels` is durations × (estimate, lower, upper) × return periods."""
    estimate, lower, upper = np.moveaxis(isotonic(levels), 1, 0)
    return ConsistentLevels(levels[:, 0], estimate, lower, upper, np.full(len(levels), np.nan))


def by_quantile_selection(
    curves: Sequence[FrequencyCurve], levels: Floats, periods: Floats, asked: Sequence[float]
) -> ConsistentLevels:
    """Each duration takes one posterior quantile for its whole curve, as near the median as consistency allows.

    The quantiles are chosen at the `asked` and the default return periods, which are all among the `periods`.
    Isotonic regression gives the bounds, and puts right any estimate that still rises with duration.
    """
    draws = np.sort([curve.level_draws(periods) for curve in curves])
    candidates = np.swapaxes(draws[..., (_QUANTILES * draws.shape[-1]).astype(int)], 1, 2)
    chosen = select_quantiles(candidates[..., np.isin(periods, [*asked, *RETURN_PERIODS])])
    medians = candidates[:, _QUANTILES.size // 2]
    by_regression = by_isotonic_regression(levels)
    if chosen is None:
        estimate = isotonic(medians)
        quantiles = by_regression.quantiles
    else:
        estimate = isotonic(candidates[np.arange(len(curves)), chosen])
        quantiles = _QUANTILES[chosen]
    lower = np.minimum(by_regression.lower, estimate)
    upper = np.maximum(by_regression.upper, estimate)
    return ConsistentLevels(medians, estimate, lower, upper, quantiles)


def select_quantiles(candidates: Floats) -> list[int] | None:
    """From durations × quantiles × return periods, the consistent choice with the least squared distance from the
    middle quantile, by dynamic programming along the durations."""
    distance = (np.arange(candidates.shape[1]) - candidates.shape[1] // 2) ** 2.0
    cost, origins = distance, []
    for shorter, longer in itertools.pairwise(candidates):
        reachable = np.where(np.all(shorter[:, None] >= longer[None], axis=2), cost[:, None], np.inf)
        origins.append(reachable.argmin(axis=0))
        cost = reachable.min(axis=0) + distance
    if not np.isfinite(cost.min()):
        return None
    chosen = [int(cost.argmin())]
    for origin in reversed(origins):
        chosen.insert(0, int(origin[chosen[0]]))
    return chosen
