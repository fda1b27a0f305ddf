"""A linear function of the predictors, and two ways to fit one to floods."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.regional.engines.reml import UNPENALISED, fit_penalised


@dataclass(frozen=True)
class Line:
    centre: Floats
    intercept: float
    slopes: Floats

    @classmethod
    def fit(cls, matrix: Floats, response: Floats, log_link: bool = False) -> Self:
        """Least squares. With `log_link`, the line is the log of the response's mean."""
        centre = matrix.mean(axis=0)
        # A predictor that is constant among the training stations gets no weight.
        width = np.where(np.ptp(matrix, axis=0) > 0, matrix.std(axis=0), np.inf)
        design = np.column_stack([np.ones(len(matrix)), (matrix - centre) / width])
        coefficients = fit_penalised(design, response, np.full(design.shape[1], UNPENALISED), log_link).coefficients
        return cls(centre, float(coefficients[0]), coefficients[1:] / width)

    def __call__(self, matrix: Floats) -> Floats:
        return self.intercept + (matrix - self.centre) @ self.slopes


def prediction_sd(residuals: Floats, predictors: int) -> float:
    """The typical error of a least-squares line at a new site: the unbiased variance, plus that of the line."""
    size, parameters = len(residuals), predictors + 1
    return float(np.sqrt(residuals @ residuals / (size - parameters) * (1 + parameters / size)))
