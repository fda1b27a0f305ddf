"""`gam`: the generalised additive model of the median flood (Barna et al., floodGAM paper)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from floodfreq.arrays import Floats
from floodfreq.regional.additive import AdditiveModel
from floodfreq.regional.model import FittedByDuration, LogRegression, Region, require_spare_stations
from floodfreq.regional.predictors import Predictor
from floodfreq.scoring.calibration import central_probabilities

_CURVE_POINTS = 60


@dataclass(frozen=True)
class Gam:
    """`basis_sizes` overrides `basis_size` for the descriptors that it names."""

    predictors: tuple[Predictor, ...]
    seed: int = 0
    engine: str = "floodfreq"
    basis_size: int = 6
    basis_sizes: Mapping[str, int] = field(default_factory=dict)

    def fit(self, region: Region) -> FittedByDuration:
        return FittedByDuration.fit(region, self.predictors, self._regress)

    def _regress(self, matrix: Floats, floods: Floats, duration: float) -> LogRegression:
        require_spare_stations("gam", matrix, duration)
        sizes = [self.basis_sizes.get(p.descriptor, self.basis_size) for p in self.predictors]
        # With as many coefficients as stations the curves could pass through them all, and σ would be 0.
        affordable = max(2, 1 + len(floods) // (2 * len(sizes)))
        model = self._engine().fit(matrix, floods, [min(size, affordable) for size in sizes])
        return LogRegression.with_training_error(model, matrix, floods)

    def _engine(self) -> Any:
        if self.engine == "pygam":
            from floodfreq.regional.pygam_engine import PygamModel

            return PygamModel
        return AdditiveModel


def partial_responses(gam: Gam, region: Region, interval: float) -> pd.DataFrame:
    """How each descriptor moves the log of the median flood, over its range, fitted to all stations."""
    half_width = ndtri(central_probabilities(interval)[1])
    curves = []
    for duration, regression in gam.fit(region).regressions.items():
        model: Any = regression.log_mean
        for term, predictor in enumerate(gam.predictors):
            observed = region.descriptors[predictor.descriptor].to_numpy(dtype=float)
            # Even steps reach the long tail, and quantiles resolve the crowded end.
            shares = np.linspace(0, 1, _CURVE_POINTS // 2)
            values = np.union1d(np.quantile(observed, shares), observed.min() + shares[1:-1] * np.ptp(observed))
            effect, error = model.partial_response(term, predictor.apply(values))
            curve = {"duration_h": duration, "predictor": str(predictor), "value": values, "effect": effect}
            bounds = {"lower": effect - half_width * error, "upper": effect + half_width * error}
            curves.append(pd.DataFrame(curve | bounds))
    return pd.concat(curves, ignore_index=True)
