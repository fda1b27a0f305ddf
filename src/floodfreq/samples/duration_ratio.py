"""The ratio of a short duration's T-year flood to a longer one's, from the years that have both.

The two durations see the same floods, so a few shared years tell their ratio far better than two separate fits do.
Both samples are ranked, and the log ratio of each rank is a line in its Gumbel variate y:

    log ratio(y) = mean + slope · (y − the mean variate).

The constants were chosen on Norwegian and American records. benchmarks/duration_ratios.py judges the result.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.distributions.empirical import plotting_exceedances
from floodfreq.distributions.gumbel_scale import GUMBEL_MEDIAN, gumbel_variate

FEWEST_SHARED_YEARS = 3
# Large floods are sharper. At most rivers the slope is about this share of the mean,
_USUAL_SLOPE = 0.07
# and that counts as so many years.
_BORROWED_YEARS = 20
# The ratio stays level beyond these Gumbel variates: the 1.07-year flood and the 200-year one.
_REACH = (-1.0, 5.3)
# However the line runs, a third of the mean remains.
_LEAST_SHARE = 1 / 3
# The ratio's error, in standard errors of the yearly log ratios: at the median flood, and for each variate above it.
_ERROR_AT_MEDIAN = 1.4
_ERROR_A_VARIATE = 0.45
# A few years can agree by chance. Two more are counted, whose sd is half the mean.
_DOUBTING_YEARS = 2


@dataclass(frozen=True)
class DurationRatio:
    """`error` is the standard error of the mean log ratio of the shared `years`."""

    mean: float
    slope: float
    mean_variate: float
    error: float
    years: int

    @classmethod
    def fit(cls, shorter: Floats, longer: Floats) -> Self | None:
        """From the maxima of the same years, with NaN where one is unknown. None if too few have flow in both."""
        is_shared = (shorter > 0) & (longer > 0)
        if (years := int(is_shared.sum())) < FEWEST_SHARED_YEARS:
            return None
        shorter, longer = shorter[is_shared], longer[is_shared]
        by_rank = np.log(np.sort(shorter) / np.sort(longer))
        variates = gumbel_variate(plotting_exceedances(years))
        centred = variates - variates.mean()
        mean = max(float(by_rank.mean()), 0.0)
        own_slope = by_rank @ centred / (centred @ centred)
        slope = (years * own_slope + _BORROWED_YEARS * _USUAL_SLOPE * mean) / (years + _BORROWED_YEARS)
        squares = years * np.log(shorter / longer).var() + _DOUBTING_YEARS * (mean / 2) ** 2
        error = np.sqrt(squares / (years - 1 + _DOUBTING_YEARS) / years)
        return cls(mean, float(slope), float(variates.mean()), float(error), years)

    def log_ratio(self, variates: Floats) -> Floats:
        line = self.mean + self.slope * (np.clip(variates, *_REACH) - self.mean_variate)
        return np.maximum(line, _LEAST_SHARE * self.mean)

    def log_error(self, variates: Floats) -> Floats:
        """The sd of `log_ratio`."""
        above_median = np.clip(variates, GUMBEL_MEDIAN, _REACH[1]) - GUMBEL_MEDIAN
        return self.error * (_ERROR_AT_MEDIAN + _ERROR_A_VARIATE * above_median)
