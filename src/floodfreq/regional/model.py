"""What every regional model is given, and the two steps that it offers."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol, Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.distributions.lognormal import Lognormal
from floodfreq.errors import InputError
from floodfreq.regional.predictors import Predictor, predictor_matrix
from floodfreq.scoring.scores import Forecast


@dataclass(frozen=True)
class Region:
    """Gauged catchments.

    `descriptors` is indexed by station. `maxima` has `station`, `year`, `duration_h` and `discharge_lskm2`.
    """

    descriptors: pd.DataFrame
    maxima: pd.DataFrame

    def subset(self, stations: Sequence[str]) -> Self:
        return type(self)(self.descriptors.loc[stations], self.maxima[self.maxima["station"].isin(stations)])

    def median_floods(self) -> dict[float, pd.Series]:
        """For each duration, the sample median of each station's maxima, in l/s/km²."""
        medians = self.maxima.groupby(["duration_h", "station"])["discharge_lskm2"].median()
        return {float(duration): medians[duration] for duration in medians.index.unique("duration_h")}


class FittedModel(Protocol):
    def predict(self, descriptors: pd.DataFrame) -> Mapping[float, Forecast]:
        """For each duration, the distribution of the median flood at each site, in l/s/km²."""


class RegionalModel(Protocol):
    def fit(self, region: Region) -> FittedModel: ...


@dataclass(frozen=True)
class LogRegression:
    """The log of the median flood as a function of the predictor matrix, and the sd of its error."""

    log_mean: Callable[[Floats], Floats]
    log_sd: float

    @classmethod
    def with_training_error(cls, log_mean: Callable[[Floats], Floats], matrix: Floats, floods: Floats) -> Self:
        """σ as the floodGAM paper has it: the sd of the training residuals on the log scale."""
        return cls(log_mean, float(np.std(np.log(floods) - log_mean(matrix), ddof=1)))


@dataclass(frozen=True)
class FittedByDuration:
    """A separate regression for each duration, with lognormal errors."""

    predictors: tuple[Predictor, ...]
    regressions: Mapping[float, LogRegression]

    @classmethod
    def fit(
        cls,
        region: Region,
        predictors: tuple[Predictor, ...],
        regress: Callable[[Floats, Floats, float], LogRegression],
    ) -> Self:
        """Call `regress(predictor matrix, median floods, duration)` for each duration."""
        regressions = {}
        for duration, floods in region.median_floods().items():
            matrix = predictor_matrix(predictors, region.descriptors.loc[floods.index])
            regressions[duration] = regress(matrix, floods.to_numpy(), duration)
        return cls(predictors, regressions)

    def predict(self, descriptors: pd.DataFrame) -> dict[float, Lognormal]:
        matrix = predictor_matrix(self.predictors, descriptors)
        return {
            duration: Lognormal(fit.log_mean(matrix), np.full(len(matrix), fit.log_sd))
            for duration, fit in self.regressions.items()
        }


def require_spare_stations(model: str, matrix: Floats, duration: float) -> None:
    """Refuse a regression that could pass through every station and so claim to have no error."""
    stations, predictors = matrix.shape
    if stations < predictors + 3:
        raise InputError(
            f"The model {model} has {predictors} predictors but only {stations} stations to learn from at "
            f"{duration:g} h; it needs {predictors + 3}. List fewer under regional.{model}.predictors, or "
            "leave it out of regional.models."
        )
