"""`xgboost`: boosted trees on the log of the median flood (floodGAM paper, equations 3 to 5)."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.regional.folds import held_out_predictions, shuffled_folds
from floodfreq.regional.model import FittedByDuration, LogRegression
from floodfreq.regional.predictors import Predictor
from floodfreq.regional.region import Region
from floodfreq.regional.trees import TreeSettings
from floodfreq.regional.tuning import tune_trees
from floodfreq.regional.xgboost_engine import XgboostTrees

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

    def fit(self, region: Region) -> FittedByDuration:
        return FittedByDuration.fit(region, self.predictors, self._regress)

    def _regress(self, matrix: Floats, floods: Floats, duration: float) -> LogRegression:
        settings, target = TreeSettings(**self.by_duration.get(duration, self.trees)), np.log(floods)
        if self.tune:
            settings = tune_trees(matrix, target, settings, self.tuning_trials, self.seed)
        trees = XgboostTrees.fit(matrix, target, settings, self.seed).saved()
        return LogRegression(trees, self._error_sd(matrix, target, settings), asdict(settings) if self.tune else None)

    def _error_sd(self, matrix: Floats, target: Floats, settings: TreeSettings) -> float:
        """Trees fit their training data almost exactly, so σ comes from folds within the training stations.

        Fewer, longer steps of the same total length make these extra fits cheap.
        """
        eta = max(settings.eta, _INNER_LEARNING_RATE)
        quick = replace(settings, eta=eta, rounds=math.ceil(settings.rounds * settings.eta / eta))
        folds = shuffled_folds(len(target), _INNER_FOLDS, np.random.default_rng(self.seed))
        predicted = held_out_predictions(lambda x, y: XgboostTrees.fit(x, y, quick, self.seed), matrix, target, folds)
        return float(np.sqrt(np.mean((target - predicted) ** 2)))
