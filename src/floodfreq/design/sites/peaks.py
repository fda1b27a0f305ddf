"""Instantaneous peaks at sites whose daily floods are predicted, by the regression of `peak_from_daily`."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import ndtri

from floodfreq.arrays import Floats
from floodfreq.atsite.daily_peaks import regression_centre, regression_ratios
from floodfreq.curves.tabulated import GRID_PERIODS
from floodfreq.design.sites.margins import predictive_margins
from floodfreq.distributions.empirical import plotting_exceedances
from floodfreq.regional.core.curves import Levels

# The regression wants a record, for which the predicted curve stands in at so many plotting positions.
_YEARS = 40
# The errors are skewed, and it is their upper side that sets the design flood.
_UPPER_SHARE = 0.9


@dataclass(frozen=True)
class Peaks:
    """The `daily` floods times an uncertain ratio. `centres` has each site's `regression_centre`."""

    daily: Levels
    centres: Floats

    @classmethod
    def of(cls, daily: Levels, areas_km2: Floats) -> Self:
        records = daily.levels(1 / plotting_exceedances(_YEARS)) * areas_km2[:, None] / 1000
        return cls(daily, np.array([regression_centre(*site) for site in zip(records, areas_km2, strict=True)]))

    def _ratios(self, periods: Floats, probability: float) -> Floats:
        deviate = np.array([ndtri(probability)])
        return np.array([regression_ratios(centre, periods, deviate)[:, 0] for centre in self.centres])

    def levels(self, periods: Floats, probability: float = 0.5) -> Floats:
        """The errors of the daily flood and of the ratio are taken as independent."""
        estimates = self.daily.levels(periods)
        ratios = self._ratios(periods, 0.5)
        bounds = self.daily.levels(periods, probability)
        margins = np.hypot(np.log(bounds / estimates), np.log(self._ratios(periods, probability) / ratios))
        return np.maximum(ratios * estimates * np.exp(np.sign(probability - 0.5) * margins), bounds)

    def predictive_levels(self, periods: Floats) -> Floats:
        """The daily design flood times the ratio, with the further margin that the ratio's error calls for."""
        further = np.zeros((len(self.centres), GRID_PERIODS.size))
        curves: Levels
        for sign, curves in ((1, self), (-1, self.daily)):
            logs = np.log(curves.levels(GRID_PERIODS))
            sds = (np.log(curves.levels(GRID_PERIODS, _UPPER_SHARE)) - logs) / ndtri(_UPPER_SHARE)
            further += sign * predictive_margins(GRID_PERIODS, logs, sds)
        margins = np.array([np.interp(np.log(periods), np.log(GRID_PERIODS), site) for site in further])
        return self.daily.predictive_levels(periods) * np.maximum(self._ratios(periods, 0.5) * np.exp(margins), 1)
