"""The regional models fitted to all stations, with what `floodfreq predict` must know of them."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from floodfreq.regional.model import FittedModel
from floodfreq.study.model_files import About
from floodfreq.study.region import RegionFiles


def fit_final(
    name: str, settings: dict[str, Any], seed: int, files: RegionFiles, scores: pd.DataFrame, study: Mapping[str, Any]
) -> tuple[About, FittedModel]:
    """`scores` is the `cv_scores` table, and `study` has the fields of `About` that the study file decides."""
    model, stations = files.model(name, settings, seed), files.region.descriptors
    lists = (getattr(model, key) for key in files.predictors.lists[name])
    predictors = list(dict.fromkeys((own.descriptor, own.transform) for listed in lists for own in listed))
    coordinates = list(settings.get("coordinates") or ())
    means = scores[scores["model"] == name].groupby("metric")["value"].mean()
    about = About(
        model=name,
        predictors=predictors,
        coordinates=coordinates,
        ranges={own: (stations[own].min(), stations[own].max()) for own in (*dict(predictors), *coordinates)},
        stations=list(stations.index),
        crps=means["crps"],
        coverage90=means["coverage90"],
        **{**study, "regions": study["regions"] if name == "index_flood" else None},
    )
    return about, model.fit(files.region)
