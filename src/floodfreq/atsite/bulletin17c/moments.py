"""The expected moments algorithm (EMA) of Cohn, Lane and Baier (1997), on the log₁₀ floods.

A flood that is known by its bounds enters each moment with its expected value under the previous estimate. The
estimate is repeated until it stands still.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.atsite.bulletin17c.truncated import fill_moments
from floodfreq.compiled import kernel
from floodfreq.samples.flood_years import FloodYears

LOWEST_SKEW = -1.41
_TOLERANCE = 1e-10
_MOST_STEPS = 50_000
# PeakFQ's lower bound of a low outlier, 1e-6 ft³/s, in m³/s.
_LEAST_LOW_OUTLIER = 1e-6 * 0.3048**3


class Moments(NamedTuple):
    mean: float
    sd: float
    skew: float


class Groups(NamedTuple):
    """`counts` years share each pair of bounds, which may be infinite."""

    lower: Floats
    upper: Floats
    counts: Floats

    @classmethod
    def of(cls, lower: Floats, upper: Floats) -> Self:
        """From bounds in m³/s."""
        # As complex numbers the pairs sort far faster than as rows.
        pairs = np.empty(lower.size, dtype=complex)
        pairs.real, pairs.imag = lower, upper
        pairs, counts = np.unique(pairs, return_counts=True)
        with np.errstate(divide="ignore"):
            return cls(np.log10(pairs.real), np.log10(pairs.imag), counts.astype(float))


@dataclass(frozen=True)
class LogFloods:
    """The `exact` floods, the `intervals` of the other years, and the range that each year could have `perceived`."""

    exact: Floats
    intervals: Groups
    perceived: Groups

    @classmethod
    def of(cls, years: FloodYears, low_outlier_threshold: float) -> Self:
        """Floods below the threshold, in m³/s, are known as no more than that."""
        is_low = years.upper < low_outlier_threshold
        lower = np.where(is_low, min(_LEAST_LOW_OUTLIER, low_outlier_threshold / 1000), years.lower)
        upper = np.where(is_low, low_outlier_threshold, years.upper)
        thresholds = np.maximum(years.threshold, low_outlier_threshold)
        is_exact = lower == upper
        return cls(
            np.log10(lower[is_exact]),
            Groups.of(lower[~is_exact], upper[~is_exact]),
            Groups.of(thresholds, np.maximum(years.ceiling, thresholds)),
        )

    @property
    def years(self) -> int:
        return int(self.perceived.counts.sum())


def expected_moments(floods: LogFloods, regional_skew: float = 0.0, regional_years: float = 0.0) -> Moments | None:
    """The regional skew counts as so many years, and fixes the skew if they are infinite. None if it never settles."""
    mean, sd, skew, is_settled = _iterate(floods.exact, *floods.intervals, regional_skew, regional_years)
    return Moments(mean, sd, skew) if is_settled else None


@kernel
def _iterate(
    exact: Floats, lower: Floats, upper: Floats, counts: Floats, regional_skew: float, regional_years: float
) -> tuple[float, float, float, bool]:
    known, years = exact.size, exact.size + counts.sum()
    exact_mean = exact.mean()
    squares, cubes = ((exact - exact_mean) ** 2).sum(), ((exact - exact_mean) ** 3).sum()
    station_share = years / (years + regional_years)
    mean, sd, skew = exact_mean, math.sqrt(squares / (known - 1)), 0.0
    moments = np.empty(4)
    for _ in range(_MOST_STEPS):
        # The intervals' expected sums of the first three powers, about the previous mean.
        first = second = third = 0.0
        for row in range(counts.size):
            fill_moments((lower[row] - mean) / sd, (upper[row] - mean) / sd, skew, moments)
            first += counts[row] * moments[1] * sd
            second += counts[row] * moments[2] * sd**2
            third += counts[row] * moments[3] * sd**3
        step = (known * (exact_mean - mean) + first) / years
        third += step * (-3 * second + step * (3 * first - step * (years - known)))
        second += step * (-2 * first + step * (years - known))
        # Only the exact floods get the corrections for bias.
        gap = exact_mean - mean - step
        second += (squares + known * gap**2) * known / (known - 1)
        third += (cubes + 3 * gap * squares + known * gap**3) * known**2 / ((known - 1) * (known - 2))
        new_sd = math.sqrt(second / years)
        new_skew = max(station_share * third / (years * new_sd**3) + (1 - station_share) * regional_skew, LOWEST_SKEW)
        change = (abs(step) + abs(new_sd - sd)) / sd + abs(new_skew - skew)
        mean, sd, skew = mean + step, new_sd, new_skew
        if change < _TOLERANCE:
            return mean, sd, skew, True
    return mean, sd, skew, False
