"""Tuning of XGBoost on one set of training stations, over the ranges of the floodGAM paper.

The paper tries a whole grid. A Latin hypercube covers the same ranges within a stated number of trials.
"""

from dataclasses import replace

import numpy as np
import xgboost

from floodfreq.arrays import Floats, Ints
from floodfreq.regional.core.inner_folds import shuffled_folds
from floodfreq.regional.engines.trees import TreeSettings
from floodfreq.regional.engines.xgboost_engine import parameters_of

MOST_ROUNDS = 999
PATIENCE = 25
_FOLDS = 5


def trial_settings(count: int, rng: np.random.Generator) -> list[TreeSettings]:
    shares = (rng.permuted(np.tile(np.arange(count), (4, 1)), axis=1) + rng.random((4, count))) / max(count, 1)
    return [
        TreeSettings(1 + int(10 * depth), 1.0 + int(5 * weight), round(0.1 + 0.9 * rows, 3), round(0.01 * 10**eta, 4))
        for depth, weight, rows, eta in shares.T.tolist()
    ]


def tune_trees(matrix: Floats, target: Floats, first: TreeSettings, trials: int, seed: int) -> TreeSettings:
    """The settings, with their number of rounds, that give the least cross-validated absolute error of the flood."""
    rng = np.random.default_rng(seed)
    folds = shuffled_folds(len(target), _FOLDS, rng)
    results = [
        _stop_early(matrix, target, folds, settings, seed) for settings in (first, *trial_settings(trials - 1, rng))
    ]
    return min(results, key=lambda result: result[0])[1]


def _stop_early(
    matrix: Floats, target: Floats, folds: Ints, settings: TreeSettings, seed: int
) -> tuple[float, TreeSettings]:
    """Grow the trees of all folds in step, until `PATIENCE` rounds bring no gain."""
    centred, runs = target - target.mean(), []
    for fold in np.unique(folds):
        held_out = folds == fold
        training, testing = (xgboost.DMatrix(matrix[rows], centred[rows], nthread=1) for rows in (~held_out, held_out))
        runs.append((xgboost.Booster(parameters_of(settings, seed), [training, testing]), training, testing, held_out))
    predicted, least, best = np.empty_like(target), np.inf, 0
    for done in range(MOST_ROUNDS):
        for booster, training, testing, held_out in runs:
            booster.update(training, done)
            predicted[held_out] = booster.predict(testing, validate_features=False)
        if (error := float(np.mean(np.abs(np.exp(predicted) - np.exp(centred))))) < least:
            least, best = error, done
        elif done - best >= PATIENCE:
            break
    return least, replace(settings, rounds=best + 1)
