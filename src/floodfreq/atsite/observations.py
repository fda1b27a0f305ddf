"""The floods of one station and duration as a likelihood takes them: exact values, and years known by their bounds.

A year whose flood lay between two bounds adds log(F(upper) − F(lower)) (Stedinger and Cohn 1986).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, Self, TypeVar

import numpy as np

from floodfreq.arrays import Floats, Mask
from floodfreq.compiled import kernel
from floodfreq.distributions.protocol import Distribution
from floodfreq.samples.flood_years import FloodYears

Cdf = Callable[[float, float], float]
Fitted = TypeVar("Fitted", bound=Distribution)


class Bounds(NamedTuple):
    """`counts` years had a flood between `lower` and `upper`, either of which may be infinite.

    The distribution is that of years with flow. Where the years may have had none, `dry_odds` are the odds on that.
    """

    lower: Floats
    upper: Floats
    counts: Floats
    dry_odds: Floats


NO_BOUNDS = Bounds(*np.empty((4, 0)))


@dataclass(frozen=True)
class Observations:
    """`exact` are the positive floods of known size, in rising order."""

    exact: Floats
    bounds: Bounds = NO_BOUNDS

    @classmethod
    def of(cls, years: FloodYears, among: Mask | bool = True) -> Self:
        """Of all the years, or of some of them."""
        exact = np.sort(years.lower[among & years.is_exact & (years.lower > 0)])
        is_bounded = among & ~years.is_exact
        if not is_bounded.any():
            return cls(exact)
        wet = np.mean(years.upper[years.is_gauged] > 0)
        # An ungauged year below a threshold may have been dry. A gauged one that is censored is known to have flowed.
        may_be_dry = ~years.is_gauged & (years.lower == 0)
        rows = np.column_stack([years.lower, years.upper, may_be_dry * (1 - wet) / wet])[is_bounded]
        rows, counts = np.unique(rows, axis=0, return_counts=True)
        lower, upper, dry_odds = rows.T.copy()
        return cls(exact, Bounds(np.where(lower > 0, lower, -np.inf), upper, counts.astype(float), dry_odds))

    def censored_below(self, threshold: float) -> Self:
        """With the exact floods below the threshold known as no more than that."""
        if not (count := int(np.searchsorted(self.exact, threshold))):
            return self
        row = (-np.inf, threshold, float(count), 0.0)
        return type(self)(self.exact[count:], Bounds(*map(np.append, self.bounds, row)))

    @property
    def is_censored(self) -> bool:
        return self.bounds.counts.size > 0


@dataclass(frozen=True)
class Scaling:
    """The fits work on (x − offset)/unit, which is of order 1, where x is the flood or its logarithm."""

    distribution: type[Distribution]
    offset: float
    unit: float

    @classmethod
    def of(cls, distribution: type[Distribution], floods: Floats) -> Self:
        median = float(np.median(floods))
        return (
            cls(distribution, math.log10(median), 1.0) if distribution.of_logarithms else cls(distribution, 0, median)
        )

    def values(self, floods: Floats) -> Floats:
        return (self.distribution.on_axis(floods) - self.offset) / self.unit

    def observations(self, observations: Observations) -> Observations:
        bounds = observations.bounds
        scaled_bounds = bounds._replace(lower=self.values(bounds.lower), upper=self.values(bounds.upper))
        return Observations(self.values(observations.exact), scaled_bounds)

    def restore(self, scaled: Fitted) -> Fitted:
        return type(scaled)(self.offset + self.unit * scaled.median, self.unit * scaled.scale, scaled.shape)

    def at_points(self, points: Floats) -> Distribution:
        """From rows of the scaled location, the log of the scaled scale, and the shape."""
        locations, log_scales, shapes = points.T
        return self.restore(self.distribution.from_location(locations, np.exp(log_scales), shapes.copy()))

    def points_of(self, fitted: Distribution) -> Floats:
        """The inverse of `at_points`."""
        return np.column_stack(
            [(fitted.location - self.offset) / self.unit, np.log(fitted.scale / self.unit), fitted.shape]
        )


def _log_probability_in_numpy(cdf: Any, bounds: Bounds, location: Floats, scale: Floats, shape: Floats) -> Any:
    total = 0.0
    for lower, upper, count, dry_odds in zip(*bounds, strict=True):
        below_lower = cdf((lower - location) / scale, shape) if lower > -math.inf else 0.0
        below_upper = cdf((upper - location) / scale, shape) if upper < math.inf else 1.0
        total += count * np.log(np.maximum(dry_odds + below_upper - below_lower, 0.0))
    return total


@kernel(inline=True, in_numpy=_log_probability_in_numpy)
def log_probability_of_bounds(cdf: Cdf, bounds: Bounds, location: float, scale: float, shape: float) -> float:
    total = 0.0
    for row in range(bounds.counts.size):
        lower, upper = bounds.lower[row], bounds.upper[row]
        below_lower = cdf((lower - location) / scale, shape) if lower > -math.inf else 0.0
        below_upper = cdf((upper - location) / scale, shape) if upper < math.inf else 1.0
        probability = bounds.dry_odds[row] + below_upper - below_lower
        if not probability > 0.0:
            return -math.inf
        total += bounds.counts[row] * math.log(probability)
    return total
