"""`qrt`: the quantile regression technique, with a GAM for each at-site return level (Barna 2024, section 4.3)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.distributions.gumbel_scale import gumbel_variate
from floodfreq.distributions.lognormal import Lognormal
from floodfreq.regional.core.curves import Curves, LognormalCurves
from floodfreq.regional.core.model import LogRegression
from floodfreq.regional.core.predictors import Predictor, predictor_matrix
from floodfreq.regional.core.region import STANDARD_PERIODS, Region, level_column
from floodfreq.regional.models.gam import GamSettings


@dataclass(frozen=True)
class FittedQrt:
    """Each duration has a regression for each of the `periods`."""

    predictors: tuple[Predictor, ...]
    periods: Floats
    regressions: Mapping[float, Sequence[LogRegression]]

    def predict(self, descriptors: pd.DataFrame) -> Mapping[float, Curves]:
        matrix = predictor_matrix(self.predictors, descriptors)
        return {duration: self._curves(regressions, matrix) for duration, regressions in self.regressions.items()}

    def _curves(self, regressions: Sequence[LogRegression], matrix: Floats) -> LognormalCurves:
        # Nothing ties the regressions together, so a rarer flood could come out smaller.
        levels = np.maximum.accumulate(
            np.exp(np.column_stack([regression.log_mean(matrix) for regression in regressions])), axis=1
        )
        knots, spreads = gumbel_variate(1 / self.periods), [regression.log_sd for regression in regressions]

        def at(variates: Floats) -> Lognormal:
            """Straight lines on Gumbel paper, between the fitted return periods and beyond them."""
            left = np.clip(np.searchsorted(knots, variates) - 1, 0, knots.size - 2)
            share = (variates - knots[left]) / (knots[left + 1] - knots[left])
            joined = levels[:, left] * (1 - share) + levels[:, left + 1] * share
            return Lognormal(np.log(np.maximum(joined, 0.02 * levels[:, :1])), np.interp(variates, knots, spreads))

        return LognormalCurves(at)

    def choices(self) -> list[tuple[float, str, float]]:
        return []


@dataclass(frozen=True)
class Qrt(GamSettings):
    name = "qrt"

    def fit(self, region: Region) -> FittedQrt:
        regressions = {}
        for duration, site_fits in region.site_fits.groupby("duration_h"):
            matrix = predictor_matrix(self.predictors, region.descriptors.loc[site_fits["station"]])
            levels = (site_fits[level_column(period)].to_numpy() for period in STANDARD_PERIODS)
            regressions[float(duration)] = tuple(self.regress(matrix, level, duration) for level in levels)
        return FittedQrt(self.predictors, STANDARD_PERIODS, regressions)
