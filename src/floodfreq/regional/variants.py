"""The floodGAM paper's trials of the GAM: fitted at another duration, and fitted within subregions."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from floodfreq.regional.comparison import compare_models, score_models
from floodfreq.regional.folds import fewest_training_stations, held_out_folds
from floodfreq.regional.gam import Gam
from floodfreq.regional.model import SPARE_STATIONS, FittedByDuration, LogRegression
from floodfreq.regional.predictors import predictor_matrix
from floodfreq.regional.region import Region, key_durations
from floodfreq.regional.validation import cross_validate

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
    own = (folds[floods.index] for floods in part.median_floods().values())
    return all(fewest_training_stations(stations) >= needed for stations in own)


def try_variants(
    gam_for: Callable[[int], Gam], region: Region, folds: pd.Series, permutations: int, seed: int
) -> pd.DataFrame:
    """The `gam_variants` table: each variant's scores on the same folds as the GAM's, and the test of the difference.

    A subregion with too few stations for a GAM of its own is left out of both scores; `stations` counts the rest.
    """

    def validate(name: str, model_for: Callable, part: Region) -> pd.DataFrame:
        own = folds[part.descriptors.index]
        return cross_validate(name, model_for, part, own, held_out_folds(own), 0.9).medians

    trials: dict[tuple[str, float], pd.DataFrame] = {}
    for duration in key_durations(region.durations) if len(region.durations) > 1 else ():
        for name, rescaled in (("other_duration", False), ("other_duration_rescaled", True)):
            model_for = lambda fold, d=duration, r=rescaled: OtherDuration(gam_for(fold), d, r)  # noqa: E731
            trials[name, duration] = validate(name, model_for, region)
    if parts := [part for part in region.subregions().values() if _can_stand_alone(gam_for, part, folds)]:
        trials["by_region", np.nan] = pd.concat(validate("by_region", gam_for, part) for part in parts)
    rows = _compare(trials, validate(_OWN, gam_for, region), permutations, seed) if trials else ()
    return pd.DataFrame(rows, columns=VARIANT_COLUMNS)


def _compare(
    trials: Mapping[tuple[str, float], pd.DataFrame], own: pd.DataFrame, permutations: int, seed: int
) -> Iterator[tuple]:
    for (name, source), trial in trials.items():
        both = pd.concat([trial, own.merge(trial[["station", "duration_h"]])])
        scores = score_models(both).set_index(["duration_h", "metric", "model"])["value"]
        stations = trial.groupby("duration_h").size()
        for test in compare_models(both, permutations, seed).itertuples():
            values = (scores[test.duration_h, test.metric, model] for model in (name, _OWN))
            yield name, source, test.duration_h, stations[test.duration_h], test.metric, *values, test.p_value
