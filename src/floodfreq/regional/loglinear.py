"""`loglinear`: the median flood as the exponential of a linear function of the predictors.

With the predictors of the `norway` study this is NVE's RFFA_2018. Like the results of the floodGAM paper,
and unlike its equation 2, it has a Gaussian response with a log link.
"""

from dataclasses import dataclass

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.regional.model import FittedByDuration, LogRegression, Region, require_spare_stations
from floodfreq.regional.predictors import Predictor
from floodfreq.regional.reml import UNPENALISED, fit_log_link


@dataclass(frozen=True)
class LogLinear:
    predictors: tuple[Predictor, ...]
    seed: int = 0

    def fit(self, region: Region) -> FittedByDuration:
        return FittedByDuration.fit(region, self.predictors, _regress)


def _regress(matrix: Floats, floods: Floats, duration: float) -> LogRegression:
    require_spare_stations("loglinear", matrix, duration)
    centre = matrix.mean(axis=0)
    # A predictor that is constant among the training stations gets no weight.
    width = np.where(np.ptp(matrix, axis=0) > 0, matrix.std(axis=0), np.inf)

    def design(sites: Floats) -> Floats:
        return np.column_stack([np.ones(len(sites)), (sites - centre) / width])

    coefficients = fit_log_link(design(matrix), floods, np.full(matrix.shape[1] + 1, UNPENALISED)).coefficients
    return LogRegression.with_training_error(lambda sites: design(sites) @ coefficients, matrix, floods)
