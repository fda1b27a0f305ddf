"""The regional models fitted to all stations, with what `floodfreq predict` must know of them."""

from typing import Any

import pandas as pd

from floodfreq.regional.core.model import FittedModel
from floodfreq.regional.evaluation.comparison import overall_scores, score_models
from floodfreq.regional.models.registry import MODELS
from floodfreq.study.stages.work.region_files import RegionFiles
from floodfreq.study.store.model_files import About


def fit_final(
    name: str, files: RegionFiles, medians: pd.DataFrame, levels: pd.DataFrame, study: dict, synthetic: bool
) -> tuple[About, FittedModel]:
    """`medians` and `levels` are from cross-validation, if any, and `study` has the keys of the step `store_models`."""
    model, stations = files.model(name, study["seed"]), files.region.descriptors
    predictors = [predictor for key in files.predictors.lists[name] for predictor in getattr(model, key)]
    coordinates = list(files.model_settings[name].get("coordinates") or ())
    columns = [*(predictor.descriptor for predictor in predictors), *coordinates]
    about = About(
        model=name,
        predictors=list(dict.fromkeys((predictor.descriptor, predictor.transform) for predictor in predictors)),
        coordinates=coordinates,
        regions=study["regional"]["regions"] if name == "index_flood" else None,
        ranges={column: (stations[column].min(), stations[column].max()) for column in columns},
        stations=list(stations.index),
        return_periods=study["return_periods"],
        interval=study["interval"],
        synthetic=synthetic,
        takes_gaps=MODELS[name].takes_gaps,
        **(_scores(medians, levels) if len(medians) else {}),
    )
    return about, model.fit(files.region)


def _scores(medians: pd.DataFrame, levels: pd.DataFrame) -> dict[str, Any]:
    means, at_100 = score_models(medians).groupby("metric")["value"].mean(), levels[levels["return_period"] == 100]
    return {
        "crps": means["crps"],
        "coverage90": means["coverage90"],
        "quantile_score": overall_scores(medians, levels)["quantile_score"].item(),
        "exceeded": (100 * at_100[["above_estimate", "above_predictive"]].mean()).tolist(),
    }
