"""`xgboost`: boosted trees on the log of the median flood (floodGAM paper, equations 3 to 5)."""

import math
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.regional.core.inner_folds import held_out_predictions, shuffled_folds
from floodfreq.regional.core.model import FittedByDuration, LogRegression
from floodfreq.regional.core.predictors import Predictor
from floodfreq.regional.core.region import Region
from floodfreq.regional.engines.boosted_trees import Forest
from floodfreq.regional.engines.trees import TreeSettings

_INNER_FOLDS = 5
_INNER_LEARNING_RATE = 0.1


@dataclass(frozen=True)
class Boosting:
    """`by_duration` replaces `trees` at the durations that it names. With `tune`, these are tried first."""

    predictors: tuple[Predictor, ...]
    seed: int = 0
    trees: Mapping[str, Any] = field(default_factory=dict)
    by_duration: Mapping[float, Mapping[str, Any]] = field(default_factory=dict)
    tune: bool = False
    tuning_trials: int = 20
    engine: str = "floodfreq"

    def fit(self, region: Region) -> FittedByDuration:
        return FittedByDuration.fit(region, self.predictors, self._regress)

    def _regress(self, matrix: Floats, floods: Floats, duration: float) -> LogRegression:
        settings, target = TreeSettings(**self.by_duration.get(duration, self.trees)), np.log(floods)
        if self.tune:
            from floodfreq.regional.engines.tuning import tune_trees

            settings = tune_trees(matrix, target, settings, self.tuning_trials, self.seed)
        trees = self._trees(matrix, target, settings)
        return LogRegression(trees, self._error_sd(matrix, target, settings), asdict(settings) if self.tune else None)

    def _trees(self, matrix: Floats, target: Floats, settings: TreeSettings) -> Callable[[Floats], Floats]:
        if self.engine == "xgboost":
            from floodfreq.regional.engines.xgboost_engine import XgboostTrees

            return XgboostTrees.fit(matrix, target, settings, self.seed).saved()
        return Forest.fit(matrix, target, settings, self.seed)

    def _error_sd(self, matrix: Floats, target: Floats, settings: TreeSettings) -> float:
        """Trees fit their training data almost exactly, so σ comes from folds within the training stations.

        Fewer, longer steps of the same total length make these extra fits cheap.
        """
        eta = max(settings.eta, _INNER_LEARNING_RATE)
        quick = replace(settings, eta=eta, rounds=math.ceil(settings.rounds * settings.eta / eta))
        folds = shuffled_folds(len(target), _INNER_FOLDS, np.random.default_rng(self.seed))
        predicted = held_out_predictions(lambda x, y: self._trees(x, y, quick), matrix, target, folds)
        return float(np.sqrt(np.mean((target - predicted) ** 2)))
