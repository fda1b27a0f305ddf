"""`prt`: the parameter regression technique, with a GAM for each GEV parameter (Barna 2024, section 4.3)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.regional.core.curves import Curves
from floodfreq.regional.core.growth import grown_curves, growth_error
from floodfreq.regional.core.model import LogRegression
from floodfreq.regional.core.predictors import Predictor, predictor_matrix
from floodfreq.regional.core.region import Region
from floodfreq.regional.models.gam import GamSettings


@dataclass(frozen=True)
class ParameterRegression:
    """β or ξ as a function of descriptors.

    Predictions stay within the stations' range: a spline extrapolates in a straight line, and a shape
    that no gauge has shown would multiply the rare floods many times over.
    """

    predictors: tuple[Predictor, ...]
    model: Callable[[Floats], Floats]
    lowest: float
    highest: float

    def __call__(self, descriptors: pd.DataFrame) -> Floats:
        return np.clip(self.model(predictor_matrix(self.predictors, descriptors)), self.lowest, self.highest)


@dataclass(frozen=True)
class ParameterFit:
    median: LogRegression
    beta: ParameterRegression
    shape: ParameterRegression
    error: Floats


@dataclass(frozen=True)
class FittedPrt:
    predictors: tuple[Predictor, ...]
    fits: Mapping[float, ParameterFit]

    def predict(self, descriptors: pd.DataFrame) -> Mapping[float, Curves]:
        matrix = predictor_matrix(self.predictors, descriptors)
        return {
            duration: grown_curves(fit.median(matrix), fit.beta(descriptors), fit.shape(descriptors), fit.error)
            for duration, fit in self.fits.items()
        }

    def choices(self) -> list[tuple[float, str, float]]:
        return []


@dataclass(frozen=True)
class Prt(GamSettings):
    """β and ξ take the median's predictors unless they are given their own."""

    name = "prt"
    beta_predictors: tuple[Predictor, ...] = ()
    xi_predictors: tuple[Predictor, ...] = ()

    def fit(self, region: Region) -> FittedPrt:
        fits = {}
        for duration, site_fits in region.site_fits.groupby("duration_h"):
            sites = region.descriptors.loc[site_fits["station"]]
            median = self.regress(predictor_matrix(self.predictors, sites), site_fits["median"].to_numpy(), duration)
            beta = self._parameter(
                self.beta_predictors or self.predictors, sites, site_fits["beta"].to_numpy(), duration
            )
            shape = self._parameter(self.xi_predictors or self.predictors, sites, site_fits["xi"].to_numpy(), duration)
            fits[float(duration)] = ParameterFit(
                median, beta, shape, growth_error(site_fits, beta(sites), shape(sites))
            )
        return FittedPrt(self.predictors, fits)

    def _parameter(
        self, predictors: tuple[Predictor, ...], sites: pd.DataFrame, values: Floats, duration: float
    ) -> ParameterRegression:
        sizes, matrix = [self.basis_size] * len(predictors), predictor_matrix(predictors, sites)
        model = self.smooth(predictors, sizes, matrix, values, duration, log_link=False)
        return ParameterRegression(predictors, model, float(values.min()), float(values.max()))
