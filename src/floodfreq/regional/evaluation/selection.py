"""Iterative input selection of descriptors (Galelli and Castelletti 2013), as the floodGAM paper sets it up.

Each step ranks all descriptors by their gain on the residuals of the model so far, tries the leading ones in turn,
and keeps the one that lowers the cross-validated error most. The stumps model the log of the median flood, on
which the GAM is additive too.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints
from floodfreq.regional.core.inner_folds import shuffled_folds
from floodfreq.regional.core.predictors import Predictor, predictor_matrix
from floodfreq.regional.core.region import Region
from floodfreq.regional.engines.trees import STUMPS, Replicates, TreeSettings

SELECTION_COLUMNS = ["duration_h", "fold", "order", "descriptor"]
_PUBLISHED_THRESHOLD_LSKM2 = 0.1
_ROUNDS_FOR_EACH_STATION = 4
_Columns = tuple[int, ...]
_Boost = Callable[..., Replicates]


@dataclass(frozen=True)
class Selection:
    """`as_published` judges by the absolute error in l/s/km², and never takes a descriptor back.

    The default judges by the error of the logarithm, which is free of scale and not ruled by the wettest stations,
    and ends by dropping any descriptor that later ones have made needless.
    """

    seed: int = 0
    as_published: bool = False
    engine: str = "floodfreq"
    bootstraps: int = 25
    tried: int = 15
    inner_folds: int = 10
    threshold_pct: float = 2.0
    stumps: Mapping[str, Any] = field(default_factory=dict)
    by_duration: Mapping[float, Mapping[str, Any]] = field(default_factory=dict)

    def select(self, matrix: Floats, floods: Floats, duration: float) -> list[int]:
        """The chosen columns, in order."""
        rng, target = np.random.default_rng(self.seed), np.log(floods)
        boost = self._booster(self._settings(duration, len(floods)), rng)
        folds = shuffled_folds(len(floods), self.inner_folds, rng)
        errors: dict[_Columns, float] = {}

        def best_of(trials: list[_Columns]) -> _Columns:
            if new := [trial for trial in dict.fromkeys(trials) if trial not in errors]:
                predicted = _held_out_predictions(boost, matrix, target, folds, new)
                misses = np.exp(predicted) - floods if self.as_published else predicted - target
                errors.update(zip(new, np.abs(misses).mean(axis=1), strict=True))
            return min(trials, key=errors.__getitem__)

        def is_better(fuller: _Columns, smaller: _Columns) -> bool:
            needed = _PUBLISHED_THRESHOLD_LSKM2 if self.as_published else self.threshold_pct / 100 * errors[fuller]
            return not smaller or errors[smaller] - errors[fuller] > needed

        chosen: _Columns = ()
        residuals = target
        while True:
            leading = self._leading(boost, matrix, residuals, rng)
            best = best_of([chosen if column in chosen else (*chosen, column) for column in leading])
            if not is_better(best, chosen):
                break
            chosen = best
            residuals = target - boost(matrix[:, chosen], target, np.ones((1, len(target)))).predictions[0]
        while len(chosen) > 1 and not self.as_published:
            best = best_of([tuple(other for other in chosen if other != column) for column in chosen])
            if is_better(chosen, best):
                break
            chosen = best
        return list(chosen)

    def _settings(self, duration: float, stations: int) -> TreeSettings:
        given = {key: value for key, value in self.by_duration.get(duration, self.stumps).items() if value is not None}
        # Many stumps on few stations fit noise, which hides the gain of a true descriptor.
        return replace(STUMPS, **{"rounds": min(STUMPS.rounds, _ROUNDS_FOR_EACH_STATION * stations)} | given)

    def _leading(self, boost: _Boost, matrix: Floats, residuals: Floats, rng: np.random.Generator) -> list[int]:
        size = len(residuals)
        counts = rng.multinomial(size, np.full(size, 1 / size), self.bootstraps).astype(float)
        gains = boost(matrix, residuals, counts).gains
        shares = np.sum(gains / np.maximum(gains.sum(axis=1, keepdims=True), 1e-300), axis=0)
        return np.argsort(-shares, kind="stable")[: self.tried].tolist()

    def _booster(self, settings: TreeSettings, rng: np.random.Generator) -> _Boost:
        engine: Any
        if self.engine == "xgboost":
            from floodfreq.regional.engines.xgboost_engine import boost_by_xgboost as engine
        else:
            from floodfreq.regional.engines.stumps import boost_stumps as engine
        return lambda *data, may_use=None: engine(*data, settings, int(rng.integers(2**31)), may_use)


def _held_out_predictions(boost: _Boost, matrix: Floats, target: Floats, folds: Ints, trials: list[_Columns]) -> Floats:
    """Trials × stations. All folds of all trials are fitted in one go."""
    is_learnt_from = folds != np.arange(folds.max() + 1)[:, None]
    columns = list(dict.fromkeys(column for trial in trials for column in trial))
    may_use = np.array([np.isin(columns, trial) for trial in trials]).repeat(len(is_learnt_from), axis=0)
    fits = boost(matrix[:, columns], target, np.tile(is_learnt_from, (len(trials), 1)), may_use=may_use)
    return fits.predictions.reshape(len(trials), -1, folds.size)[:, folds, np.arange(folds.size)]


def select_descriptors(selection: Selection, region: Region, candidates: Sequence[Predictor]) -> pd.DataFrame:
    """One run at each duration of these stations: `SELECTION_COLUMNS` without the fold."""
    rows = []
    for duration, floods in region.median_floods().items():
        matrix = predictor_matrix(candidates, region.descriptors.loc[floods.index])
        for order, column in enumerate(selection.select(matrix, floods.to_numpy(), duration), 1):
            rows.append((duration, order, candidates[column].descriptor))
    return pd.DataFrame(rows, columns=[name for name in SELECTION_COLUMNS if name != "fold"])


def steady_choice(runs: pd.DataFrame, most: int) -> list[str]:
    """The descriptors chosen at half the durations or more, earliest first.

    One set for all durations keeps the chance choices of single runs from making the durations disagree.
    """
    votes = runs.groupby("descriptor")["order"].agg(["size", "mean"]).sort_values("mean", kind="stable")
    needed = min(runs["duration_h"].nunique() / 2, votes["size"].max())
    return list(votes.index[votes["size"] >= needed][:most])
