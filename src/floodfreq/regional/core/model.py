"""The two steps that every regional model offers, and the regression of the median flood that several share."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol, Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.distributions.lognormal import Lognormal
from floodfreq.errors import InputError, enumerate_some
from floodfreq.option_names import option
from floodfreq.regional.core.curves import Curves
from floodfreq.regional.core.growth import PooledGrowth, lmoment_ratios
from floodfreq.regional.core.predictors import Predictor, predictor_matrix
from floodfreq.regional.core.region import Region

SPARE_STATIONS = 3


class FittedModel(Protocol):
    def predict(self, descriptors: pd.DataFrame) -> Mapping[float, Curves]:
        """For each duration, the frequency curves of these sites."""

    def choices(self) -> list[tuple[float, str, float]]:
        """What the fit settled that is worth comparing between folds: the duration, a name and its value."""


class RegionalModel(Protocol):
    def fit(self, region: Region) -> FittedModel: ...


@dataclass(frozen=True)
class LogRegression:
    """The log of a flood as a function of the predictor matrix, and the sd of its error."""

    log_mean: Callable[[Floats], Floats]
    log_sd: float
    choices: Mapping[str, float] | None = None

    @classmethod
    def with_training_error(cls, log_mean: Callable[[Floats], Floats], matrix: Floats, floods: Floats) -> Self:
        """σ as the floodGAM paper has it: the sd of the training residuals on the log scale."""
        return cls(log_mean, float(np.std(np.log(floods) - log_mean(matrix), ddof=1)))

    def __call__(self, matrix: Floats) -> Lognormal:
        return Lognormal(self.log_mean(matrix), np.full(len(matrix), self.log_sd))


@dataclass(frozen=True)
class FittedByDuration:
    """For each duration a separate regression of the median flood, and the growth curve of all stations."""

    predictors: tuple[Predictor, ...]
    regressions: Mapping[float, LogRegression]
    growth: Mapping[float, PooledGrowth]

    @classmethod
    def fit(
        cls,
        region: Region,
        predictors: tuple[Predictor, ...],
        regress: Callable[[Floats, Floats, float], LogRegression],
        pools_lmoments: bool = False,
    ) -> Self:
        """Call `regress(predictor matrix, median floods, duration)` for each duration.

        A method that `pools_lmoments` does so even where the stations are fitted to their large floods.
        """
        regressions, growth = {}, {}
        for duration, floods in region.median_floods().items():
            matrix, at_duration = (
                predictor_matrix(predictors, region.descriptors.loc[floods.index]),
                region.at(duration),
            )
            regressions[duration] = regress(matrix, floods.to_numpy(), duration)
            ratios = lmoment_ratios(at_duration.maxima)
            if region.is_fitted_to_large_floods and not pools_lmoments:
                growth[duration] = PooledGrowth.of_large_floods(ratios["years"], at_duration.site_fits)
            else:
                growth[duration] = PooledGrowth.fit(ratios, at_duration.site_fits)
        return cls(predictors, regressions, growth)

    def predict(self, descriptors: pd.DataFrame) -> Mapping[float, Curves]:
        matrix = predictor_matrix(self.predictors, descriptors)
        return {duration: self.growth[duration].curves(fit(matrix)) for duration, fit in self.regressions.items()}

    def choices(self) -> list[tuple[float, str, float]]:
        return [(duration, *item) for duration, fit in self.regressions.items() for item in (fit.choices or {}).items()]


def require_spare_stations(model: str, predictors: Sequence[object], stations: int, where: str) -> None:
    """Refuse a regression that could pass through every station and so claim to have no error."""
    if stations < (needed := len(predictors) + SPARE_STATIONS):
        raise InputError(
            f"The model {model} has {len(predictors)} predictors ({enumerate_some(predictors, 8)}) but only {stations} "
            f"stations to learn from {where}; it needs {needed}. List fewer under {option('regional.predictors')}, "
            f"set that to auto, or take the model out of {option('regional.models')}."
        )
