"""Boosted trees by the XGBoost library, with exact splits and squared error."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import xgboost

from floodfreq.arrays import Floats, Mask
from floodfreq.regional.engines.trees import Replicates, TreeSettings


def parameters_of(settings: TreeSettings, seed: int) -> dict[str, Any]:
    return {
        "max_depth": settings.max_depth,
        "min_child_weight": settings.min_child_weight,
        "subsample": settings.subsample,
        "eta": settings.eta,
        "tree_method": "exact",
        "base_score": 0.0,
        "nthread": 1,
        "seed": seed,
    }


@dataclass(frozen=True)
class XgboostTrees:
    booster: xgboost.Booster
    mean: float

    @classmethod
    def fit(cls, matrix: Floats, target: Floats, settings: TreeSettings, seed: int) -> Self:
        # Trees work in single precision; a centred target keeps them free of the unit of discharge.
        mean = float(target.mean())
        data = xgboost.DMatrix(matrix, target - mean, nthread=1)
        return cls(xgboost.train(parameters_of(settings, seed), data, settings.rounds), mean)

    def __call__(self, matrix: Floats) -> Floats:
        return self.mean + self.booster.inplace_predict(matrix).astype(float)

    def saved(self) -> "SavedTrees":
        return SavedTrees(np.frombuffer(self.booster.save_raw("ubj"), np.uint8), self.mean)

    def gains(self) -> Floats:
        totals = self.booster.get_score(importance_type="total_gain")
        return np.array([totals.get(f"f{column}", 0.0) for column in range(self.booster.num_features())])


@dataclass(frozen=True)
class SavedTrees:
    """`model` has the bytes of XGBoost's own model format, which its later versions read."""

    model: np.ndarray
    mean: float

    def __call__(self, matrix: Floats) -> Floats:
        booster = xgboost.Booster({"nthread": 1}, model_file=bytearray(self.model))
        return XgboostTrees(booster, self.mean)(matrix)


def boost_by_xgboost(
    matrix: Floats, target: Floats, counts: Floats, settings: TreeSettings, seed: int, may_use: Mask | None = None
) -> Replicates:
    """As `boost_stumps`, one fit at a time."""
    predictions, gains = np.empty(counts.shape), np.zeros((len(counts), matrix.shape[1]))
    for index, row_counts in enumerate(counts):
        rows, columns = np.arange(len(target)).repeat(row_counts.astype(int)), np.arange(matrix.shape[1])
        columns = columns if may_use is None else columns[may_use[index]]
        fit = XgboostTrees.fit(matrix[np.ix_(rows, columns)], target[rows], settings, seed + index)
        predictions[index], gains[index, columns] = fit(matrix[:, columns]), fit.gains()
    return Replicates(predictions, gains)
