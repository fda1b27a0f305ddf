"""`index_flood`: a log-linear regression of the median flood, times a regional growth curve by L-moments.

This is the method of practice (Hosking and Wallis 1997), with the median as the index flood.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.regional.core.curves import Curves
from floodfreq.regional.core.growth import PooledGrowth, grown_curves, lmoment_ratios
from floodfreq.regional.core.model import FittedByDuration, LogRegression, require_spare_stations
from floodfreq.regional.core.predictors import Predictor, predictor_matrix
from floodfreq.regional.core.region import SUBREGION, Region
from floodfreq.regional.engines.linear import Line, prediction_sd

FEWEST_POOLED = 5


@dataclass(frozen=True)
class FittedIndexFlood:
    """A site outside the subregions of `growth` gets the growth curve of all stations."""

    whole: FittedByDuration
    growth: Mapping[float, Mapping[str, PooledGrowth]]

    def predict(self, descriptors: pd.DataFrame) -> Mapping[float, Curves]:
        matrix, curves = predictor_matrix(self.whole.predictors, descriptors), {}
        names = descriptors.get(SUBREGION, [""] * len(descriptors))
        for duration, regression in self.whole.regressions.items():
            pooled = self.whole.growth[duration]
            site_growth = [self.growth[duration].get(name, pooled) for name in names]
            beta, shape = (
                np.array([growth.beta for growth in site_growth]),
                np.array([growth.shape for growth in site_growth]),
            )
            curves[duration] = grown_curves(regression(matrix), beta, shape, pooled.error)
        return curves

    def choices(self) -> list[tuple[float, str, float]]:
        return []


@dataclass(frozen=True)
class IndexFlood:
    predictors: tuple[Predictor, ...]
    seed: int = 0

    def fit(self, region: Region) -> FittedIndexFlood:
        growth: dict[float, dict[str, PooledGrowth]] = {duration: {} for duration in region.durations}
        for name, part in region.subregions().items():
            for duration in part.durations:
                if len((at_duration := part.at(duration)).site_fits) >= FEWEST_POOLED:
                    growth[duration][name] = PooledGrowth.fit(lmoment_ratios(at_duration.maxima), at_duration.site_fits)
        return FittedIndexFlood(
            FittedByDuration.fit(region, self.predictors, self._regress, pools_lmoments=True), growth
        )

    def _regress(self, matrix: Floats, floods: Floats, duration: float) -> LogRegression:
        require_spare_stations("index_flood", self.predictors, len(floods), f"at {duration:g} h")
        line = Line.fit(matrix, np.log(floods))
        return LogRegression(line, prediction_sd(np.log(floods) - line(matrix), len(self.predictors)))
