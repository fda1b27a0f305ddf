"""`xgboost`: boosted trees on the log of the median flood (floodGAM paper, equations 3 to 5)."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import xgboost

from floodfreq.arrays import Floats
from floodfreq.regional.model import FittedByDuration, LogRegression, Region
from floodfreq.regional.predictors import Predictor
from floodfreq.regional.trees import TreeSettings

_INNER_FOLDS = 5
_INNER_LEARNING_RATE = 0.1


@dataclass(frozen=True)
class Boosting:
    """`by_duration` replaces `trees` at the durations that it names."""

    predictors: tuple[Predictor, ...]
    seed: int = 0
    trees: Mapping[str, float] = field(default_factory=dict)
    by_duration: Mapping[float, Mapping[str, float]] = field(default_factory=dict)

    def fit(self, region: Region) -> FittedByDuration:
        return FittedByDuration.fit(region, self.predictors, self._regress)

    def _regress(self, matrix: Floats, floods: Floats, duration: float) -> LogRegression:
        settings = TreeSettings(**self.by_duration.get(duration, self.trees))  # type: ignore[arg-type]
        target = np.log(floods)
        return LogRegression(self._train(matrix, target, settings), self._error_sd(matrix, target, settings))

    def _train(self, matrix: Floats, target: Floats, settings: TreeSettings) -> Callable[[Floats], Floats]:
        # Trees work in single precision; a centred target keeps them free of the unit of discharge.
        mean = target.mean()
        parameters = {
            "max_depth": settings.max_depth,
            "min_child_weight": settings.min_child_weight,
            "subsample": settings.subsample,
            "eta": settings.eta,
            "tree_method": "exact",
            "base_score": 0.0,
            "nthread": 1,
            "seed": self.seed,
        }
        booster = xgboost.train(parameters, xgboost.DMatrix(matrix, target - mean, nthread=1), settings.rounds)
        return lambda sites: mean + booster.inplace_predict(sites).astype(float)

    def _error_sd(self, matrix: Floats, target: Floats, settings: TreeSettings) -> float:
        """Trees fit their training data almost exactly, so σ comes from folds within the training stations.

        Fewer, longer steps of the same total length make these extra fits cheap.
        """
        eta = max(settings.eta, _INNER_LEARNING_RATE)
        quick = replace(settings, eta=eta, rounds=math.ceil(settings.rounds * settings.eta / eta))
        folds = np.random.default_rng(self.seed).permutation(len(target)) % _INNER_FOLDS
        errors = np.empty_like(target)
        for fold in np.unique(folds):
            held = folds == fold
            errors[held] = target[held] - self._train(matrix[~held], target[~held], quick)(matrix[held])
        return float(np.sqrt(np.mean(errors**2)))
