"""`loglinear`: the median flood as the exponential of a linear function of the predictors.

With the predictors of the `norway` study this is NVE's RFFA_2018. Like the results of the floodGAM paper,
and unlike its equation 2, it has a Gaussian response with a log link.
"""

from dataclasses import dataclass

from floodfreq.arrays import Floats
from floodfreq.regional.core.model import FittedByDuration, LogRegression, require_spare_stations
from floodfreq.regional.core.predictors import Predictor
from floodfreq.regional.core.region import Region
from floodfreq.regional.engines.linear import Line


@dataclass(frozen=True)
class LogLinear:
    predictors: tuple[Predictor, ...]
    seed: int = 0

    def fit(self, region: Region) -> FittedByDuration:
        return FittedByDuration.fit(region, self.predictors, self.regress)

    def regress(self, matrix: Floats, floods: Floats, duration: float) -> LogRegression:
        require_spare_stations("loglinear", self.predictors, len(floods), f"at {duration:g} h")
        return LogRegression.with_training_error(Line.fit(matrix, floods, log_link=True), matrix, floods)
