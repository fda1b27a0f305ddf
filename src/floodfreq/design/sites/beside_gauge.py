"""A site on a gauged river: the gauge's floods carried to it, and the region's, weighed together.

With the weight w of the gauge,

    log Q = w · log Q(carried) + (1 − w) · log Q(region).

The error of the transfer vanishes at the gauge, where w is therefore 1. A site has one weight for all its durations and
return periods. docs/own-site.md has the equations, and benchmarks/river_pairs.py the evidence for the constants.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import ndtr, ndtri

from floodfreq.arrays import Floats
from floodfreq.curves.tabulated import TabulatedCurve
from floodfreq.design.sites.margins import at_variates, predictive_margins
from floodfreq.design.sites.transfer import Transfer
from floodfreq.distributions.gumbel_scale import gumbel_variate
from floodfreq.regional.core.curves import Levels

# The region has learnt from the gauge too, so the errors of the two go together, and the gauge's count double.
_CORRELATION = 0.6
_GAUGE_ERROR_TIMES = 2.0
# Distances in the log of the area. Within the first the gauge's curve is the site's own, whatever its sampling error.
# From the second on, that error counts in full.
_SAME_PLACE = 0.1
_ANOTHER_PLACE = 0.2
# The floods grow downstream by at least this power of the area, if the sd of the gauge's log median is under the limit.
_LEAST_EXPONENT = 0.1
_WELL_KNOWN_SD = 0.25
# At the same place they grow by at most this power. At another, they may exceed that by so much in the logarithm.
_MOST_EXPONENT = 1.5
_NO_LIMIT = 3.0
# Logarithms are taken of no less than this share of the 10-year flood, since a river may run dry.
_DRY_SHARE = 1e-3


@dataclass(frozen=True)
class LogCurves:
    """One site's log floods in l/s/km², and their sds to either side. Each is durations × periods."""

    logs: Floats
    below: Floats
    above: Floats

    @classmethod
    def of(cls, levels: Floats, interval: float, periods: Floats) -> Self:
        """`levels` is durations × the estimate and its two bounds × periods."""
        scale = float(np.nanmax(levels[:, 0, periods <= 10]))
        estimate, lower, upper = np.log(np.maximum(levels, max(_DRY_SHARE * scale, 1e-9))).swapaxes(0, 1)
        half_width = ndtri((1 + interval) / 2)
        return cls(estimate, (estimate - lower) / half_width, (upper - estimate) / half_width)

    def median_sd(self, periods: Floats) -> float:
        """That of the log median flood, over all durations."""
        return float(np.nanmean((self.below + self.above)[:, periods == 2]) / 2)


@dataclass(frozen=True)
class WeighedSite:
    """`log_design` has the logs of the design floods, and `weight` is the gauge's."""

    periods: Floats
    curves: LogCurves
    log_design: Floats
    weight: float

    def log_levels(self, probability: float) -> Floats:
        deviate = ndtri(probability)
        return _in_order(self.curves.logs + deviate * (self.curves.above if deviate > 0 else self.curves.below))


def weigh_site(
    region: LogCurves, durations: Floats, gauge: Mapping[float, TabulatedCurve], transfer: Transfer, periods: Floats
) -> WeighedSite:
    """`gauge` has its recommended curves in m³/s, at one or more of the region's `durations`."""
    own, is_gauged = _gauge_curves(gauge, region, durations, transfer, periods)
    gauge_sd = LogCurves(*(np.where(is_gauged, values, np.nan) for values in vars(own).values())).median_sd(periods)
    apartness = float(np.interp(transfer.distance, (_SAME_PLACE, _ANOTHER_PLACE), (0, 1)))
    region_variance = region.median_sd(periods) ** 2 + 1e-12
    gauge_variance = transfer.log_sd**2 + apartness * gauge_sd**2
    weight = region_variance / (region_variance + _GAUGE_ERROR_TIMES * gauge_variance)

    def joint_sd(of_gauge: Floats | float, of_region: Floats) -> Floats:
        first = weight * np.hypot(of_gauge, transfer.log_sd)
        second = (1 - weight) * of_region
        return np.sqrt(first**2 + second**2 + 2 * _CORRELATION * first * second)

    # These curves are per km², which takes 1 from each exponent.
    log_ratio = np.log(transfer.ratio)
    carried = own.logs + (transfer.exponent - 1) * log_ratio
    least = (_LEAST_EXPONENT - 1) * transfer.distance - 2 * apartness * max(gauge_sd - _WELL_KNOWN_SD, 0)
    most = (_MOST_EXPONENT - 1) * transfer.distance + apartness * _NO_LIMIT
    lowest, highest = (own.logs + change for change in sorted(np.sign(log_ratio) * np.array([least, most])))
    logs = _in_order(np.clip(weight * carried + (1 - weight) * region.logs, lowest, highest))
    # The gauge's recommended curve already allows for its own sampling error.
    margins = predictive_margins(periods, logs, joint_sd(0.0, region.above))
    curves = LogCurves(logs, joint_sd(own.below, region.below), joint_sd(own.above, region.above))
    return WeighedSite(periods, curves, _in_order(np.clip(logs + margins, lowest, highest)), weight)


def _gauge_curves(
    gauge: Mapping[float, TabulatedCurve], region: LogCurves, durations: Floats, transfer: Transfer, periods: Floats
) -> tuple[LogCurves, np.ndarray]:
    """At all the region's durations and periods, and where they are the gauge's own.

    Any other flood follows the nearest of those by the region's ratio, and has the larger of the two sds.
    """
    levels = np.full((durations.size, 3, periods.size), np.nan)
    for row, duration in enumerate(durations):
        if duration in gauge:
            levels[row] = 1000 * gauge[duration].levels_at(periods) / transfer.gauge_area_km2
    own = LogCurves.of(levels, next(iter(gauge.values())).interval, periods)
    is_gauged = np.isfinite(levels).all(axis=1)
    rows = _nearest(np.log1p(durations), is_gauged.any(axis=1))[:, None]
    columns = _nearest(np.log(periods), is_gauged[rows[:, 0]].all(axis=0))
    logs = region.logs + (own.logs - region.logs)[rows, columns]
    below, above = (
        np.where(is_gauged, of_gauge, np.maximum(of_gauge[rows, columns], of_region))
        for of_gauge, of_region in ((own.below, region.below), (own.above, region.above))
    )
    # A borrowed flood must not lift the gauge's own flood of a shorter duration.
    ceilings = np.minimum.accumulate(np.where(is_gauged, own.logs, np.inf), axis=0)
    return LogCurves(np.where(is_gauged, own.logs, np.minimum(logs, ceilings)), below, above), is_gauged


def _nearest(places: Floats, is_known: np.ndarray) -> np.ndarray:
    known = np.flatnonzero(is_known)
    return known[np.abs(places[:, None] - places[known]).argmin(axis=1)]


def _in_order(logs: Floats) -> Floats:
    """Durations × periods: none falls with the return period, or rises with the duration."""
    return np.maximum.accumulate(np.maximum.accumulate(logs, axis=1)[::-1], axis=0)[::-1]


def regional_log_curves(curves: Mapping[float, Levels], rows: Sequence[int], periods: Floats) -> list[LogCurves]:
    """Those of the sites in these rows."""
    probabilities = (0.5, ndtr(-1), ndtr(1))
    levels = np.array([[each.levels(periods, share)[rows] for share in probabilities] for each in curves.values()])
    return [LogCurves.of(levels[:, :, site], ndtr(1) - ndtr(-1), periods) for site in range(len(rows))]


@dataclass(frozen=True)
class WithGauges:
    """The `regional` curves of one duration, which has this `index`, with the `weighed` sites in their rows."""

    regional: Levels
    index: int
    weighed: Mapping[int, WeighedSite]

    def levels(self, periods: Floats, probability: float = 0.5) -> Floats:
        logs = [site.log_levels(probability)[self.index] for site in self.weighed.values()]
        return self._replaced(self.regional.levels(periods, probability), logs, periods)

    def predictive_levels(self, periods: Floats) -> Floats:
        logs = [site.log_design[self.index] for site in self.weighed.values()]
        return self._replaced(self.regional.predictive_levels(periods), logs, periods)

    def _replaced(self, levels: Floats, logs: list[Floats], periods: Floats) -> Floats:
        known = next(iter(self.weighed.values())).periods
        levels = levels.copy()
        levels[list(self.weighed)] = np.exp(at_variates(known, np.array(logs), gumbel_variate(1 / periods), True))
        return levels
