"""The floodGAM paper's trials of the GAM: fitted at another duration, and fitted within subregions."""

import functools
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from floodfreq.regional.core.model import SPARE_STATIONS, FittedByDuration, LogRegression
from floodfreq.regional.core.predictors import predictor_matrix
from floodfreq.regional.core.region import Region, key_durations
from floodfreq.regional.evaluation.comparison import compare_models, score_models
from floodfreq.regional.evaluation.folds import fewest_training_stations, held_out_folds
from floodfreq.regional.evaluation.validation import cross_validate
from floodfreq.regional.models.gam import Gam

_OWN = "gam"
VARIANT_COLUMNS = ["variant", "fit_duration_h", "duration_h", "stations", "metric", "value", "gam_value", "p_value"]


@dataclass(frozen=True)
class OtherDuration:
    """The curves of one duration, used at all. If `rescaled`, each duration gets its own intercept and σ."""

    gam: Gam
    duration: float
    rescaled: bool

    def fit(self, region: Region) -> FittedByDuration:
        fitted = self.gam.fit(region.at(self.duration))
        source, regressions = fitted.regressions[self.duration], {}
        for duration, floods in region.median_floods().items():
            matrix = predictor_matrix(self.gam.predictors, region.descriptors.loc[floods.index])
            regressions[duration] = _rescale(source, matrix, floods.to_numpy()) if self.rescaled else source
        del regressions[self.duration]
        return replace(fitted, regressions=regressions, growth=dict.fromkeys(regressions, fitted.growth[self.duration]))


def _rescale(source: LogRegression, matrix: np.ndarray, floods: np.ndarray) -> LogRegression:
    shift = np.mean(np.log(floods) - source.log_mean(matrix))
    return LogRegression.with_training_error(lambda sites: source.log_mean(sites) + shift, matrix, floods)


def _can_stand_alone(gam_for: Callable[[int], Gam], part: Region, folds: pd.Series) -> bool:
    needed = SPARE_STATIONS + max(len(gam_for(fold).predictors) for fold in held_out_folds(folds))
    folds_by_duration = (folds[floods.index] for floods in part.median_floods().values())
    return all(fewest_training_stations(stations) >= needed for stations in folds_by_duration)


def try_variants(
    gam_for: Callable[[int], Gam], region: Region, folds: pd.Series, permutations: int, seed: int
) -> pd.DataFrame:
    """The `gam_variants` table: each variant's scores on the same folds as the GAM's, and the test of the difference.

    A subregion with too few stations for a GAM of its own is left out of both scores; `stations` counts the rest.
    """

    def validate(name: str, model_for: Callable, part: Region) -> pd.DataFrame:
        part_folds = folds[part.descriptors.index]
        return cross_validate(name, model_for, part, part_folds, held_out_folds(part_folds), 0.9).medians

    def fitted_elsewhere(duration: float, rescaled: bool, fold: int) -> OtherDuration:
        return OtherDuration(gam_for(fold), duration, rescaled)

    trials: dict[tuple[str, float], pd.DataFrame] = {}
    if len(region.durations) > 1:
        for duration in key_durations(region.durations):
            for name, rescaled in (("other_duration", False), ("other_duration_rescaled", True)):
                trials[name, duration] = validate(name, functools.partial(fitted_elsewhere, duration, rescaled), region)
    if parts := [part for part in region.subregions().values() if _can_stand_alone(gam_for, part, folds)]:
        trials["by_region", np.nan] = pd.concat(validate("by_region", gam_for, part) for part in parts)
    rows = _compare(trials, validate(_OWN, gam_for, region), permutations, seed) if trials else ()
    return pd.DataFrame(rows, columns=VARIANT_COLUMNS)


def _compare(
    trials: Mapping[tuple[str, float], pd.DataFrame], plain_gam: pd.DataFrame, permutations: int, seed: int
) -> Iterator[tuple]:
    for (name, source), trial in trials.items():
        both = pd.concat([trial, plain_gam.merge(trial[["station", "duration_h"]])])
        scores = score_models(both).set_index(["duration_h", "metric", "model"])["value"]
        stations = trial.groupby("duration_h").size()
        for test in compare_models(both, permutations, seed).itertuples():
            values = (scores[test.duration_h, test.metric, model] for model in (name, _OWN))
            yield name, source, test.duration_h, stations[test.duration_h], test.metric, *values, test.p_value
