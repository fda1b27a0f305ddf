"""From a gauge to a site on its river, by the ratio of their areas."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtri

from floodfreq.arrays import Floats
from floodfreq.curves.tabulated import ESTIMATE, TabulatedCurve
from floodfreq.curves.widening import with_shared_factor
from floodfreq.design.sites.margins import predictive_margins
from floodfreq.distributions.gumbel_scale import gumbel_variate

# The error of the log flood where the areas differ by a factor of e. benchmarks/river_pairs.py finds 0.45 between whole
# records, which counts the site's own sampling error too, and 0.25 in shared years, which hides some of the true error.
LOG_SD = 0.4
# Factors between the two areas. No pair of gauges that is further apart than the second has been checked.
DOUBTFUL_FACTOR = 2.0
LARGEST_FACTOR = 5.0
# The last parts of the `source` of a site's design floods.
TRANSFER = "transfer"
REGRESSION = "regression"
# Files round their areas.
_ROUNDING = 1.001


@dataclass(frozen=True)
class Transfer:
    """Q(site) = Q(gauge) · (A(site)/A(gauge))^b, with the areas A and the exponent b."""

    gauge_area_km2: float
    site_area_km2: float
    exponent: float

    @property
    def ratio(self) -> float:
        return self.site_area_km2 / self.gauge_area_km2

    @property
    def factor(self) -> float:
        return self.ratio**self.exponent

    @property
    def distance(self) -> float:
        """How far the site is from the gauge, as the absolute logarithm of the ratio."""
        return abs(math.log(self.ratio))

    @property
    def log_sd(self) -> float:
        """Each stretch of the river adds an error of its own, so the variance is in proportion to the distance."""
        return LOG_SD * math.sqrt(self.distance)

    @property
    def is_doubtful(self) -> bool:
        return self.distance > math.log(DOUBTFUL_FACTOR * _ROUNDING)

    @property
    def is_too_far(self) -> bool:
        return self.distance > math.log(LARGEST_FACTOR * _ROUNDING)

    @property
    def regression_weight(self) -> float:
        """2·|A(site) − A(gauge)|/A(gauge), and at most 1 (USGS report SIR 2016-5118, p. 45)."""
        return min(2 * abs(self.ratio - 1), 1.0)

    def cautions(self, station: str) -> list[str]:
        """On every flood that is carried from this gauge."""
        cautions = [f"carried from the gauge {station}"]
        if self.is_doubtful:
            cautions.append(f"its area and the gauge's differ by a factor of over {DOUBTFUL_FACTOR:g}")
        return cautions

    def carried(self, curve: TabulatedCurve) -> TabulatedCurve:
        """The gauge's curve at the site, with the error of the transfer in its interval and its draws."""
        scaled = replace(curve, levels=self.factor * curve.levels)
        return with_shared_factor(scaled, self.log_sd) if self.distance > 0 else scaled


@dataclass(frozen=True)
class Regression:
    """The user's own estimates at the site: `floods` in m³/s by return period, and the sd of their logarithm."""

    floods: Mapping[float, float]
    log_sd: float

    def weighed_with(self, carried: TabulatedCurve, weight: float) -> TabulatedCurve:
        """w·Q(regression) + (1 − w)·Q(carried), in flows as the USGS has it. The bounds are weighed likewise."""
        margin = self.log_sd * ndtri((1 + carried.interval) / 2)
        levels = np.outer(np.exp([0, -margin, margin]), self._along(carried))
        return replace(carried, levels=weight * levels + (1 - weight) * carried.levels)

    def _along(self, carried: TabulatedCurve) -> Floats:
        """At all the curve's return periods. Between and beyond the given ones, it follows the curve's shape."""
        periods = np.array(list(self.floods))
        floods = np.array(list(self.floods.values()))
        at_given = np.maximum(carried.levels_at(periods)[ESTIMATE], 1e-3 * floods)
        variates = gumbel_variate(1 / carried.periods)
        log_ratios = np.interp(variates, gumbel_variate(1 / periods), np.log(floods / at_given))
        following = np.exp(log_ratios) * carried.levels[ESTIMATE]
        # No flood may pass the given ones on either side of it.
        floor = np.r_[0, floods][np.searchsorted(periods, carried.periods, side="right")]
        ceiling = np.r_[floods, np.inf][np.searchsorted(periods, carried.periods)]
        return np.maximum.accumulate(np.clip(following, floor, ceiling))


def at_the_gauge(cautions: Iterable[str]) -> list[str]:
    """The gauge's own cautions, as a site lists them."""
    return [f"at the gauge: {text}" for text in cautions if text]


def predictive_floods(curve: TabulatedCurve, log_sd: float) -> Floats:
    """What a year's flood exceeds with the chance 1/T, if the curve's estimates share an error of this `log_sd`."""
    estimates = curve.levels[ESTIMATE]
    if not curve.is_dense or estimates[-1] <= 0:
        return np.full(estimates.size, np.nan)
    logs = np.log(np.maximum(estimates, 1e-6 * estimates[-1]))[None]
    return estimates * np.exp(predictive_margins(curve.periods, logs, np.full(logs.shape, log_sd))[0])
