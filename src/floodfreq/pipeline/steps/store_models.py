"""Fit one regional model to all stations, with what `predict` must know of it."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from floodfreq.io.tables.source import Origin
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.regions.model_inputs import COMPLETE, ModelInputs, RegionTables, bare_region
from floodfreq.pipeline.regions.stored_models import About, ModelInMemory
from floodfreq.pipeline.stage import CV_PREDICTIONS
from floodfreq.regional.core.area_exponent import area_exponent
from floodfreq.regional.evaluation.comparison import overall_scores, score_models
from floodfreq.regional.models.registry import MODELS


def store_models(
    region: RegionTables,
    selection: pd.DataFrame,
    fold_medians: pd.DataFrame,
    fold_levels: pd.DataFrame,
    catchments: Origin,
    model_settings: Mapping[str, Any],
    model: str,
    regions: Mapping[str, Any] | None,
    is_synthetic: bool,
    places: Sequence[str],
    options: Analysis,
) -> Outputs:
    """`models` is empty if the region has too few durations for this model. `places` are its coordinates."""
    inputs = ModelInputs.of(region, catchments, model_settings, options, selection)
    if not inputs.can_fit(model):
        return {"models": [], "ensemble_effects": pd.DataFrame()}
    unfitted = inputs.model(model, options.seed)
    stations = inputs.region.descriptors
    predictors = [predictor for key in inputs.predictors.lists[model] for predictor in getattr(unfitted, key)]
    coordinates = list(inputs.model_settings[model].get("coordinates") or ())
    columns = [*(predictor.descriptor for predictor in predictors), *coordinates]
    about = About(
        model=model,
        predictors=list(dict.fromkeys((predictor.descriptor, predictor.transform) for predictor in predictors)),
        coordinates=coordinates,
        regions=regions if model == "index_flood" else None,
        ranges={column: (stations[column].min(), stations[column].max()) for column in columns},
        stations=list(stations.index),
        return_periods=list(options.return_periods),
        interval=options.interval,
        synthetic=is_synthetic,
        area_exponent=area_exponent(bare_region(region), places),
        takes_gaps=MODELS[model].takes_gaps,
        **(_scores(fold_medians, fold_levels, region["stations"]) if len(fold_medians) else {}),
    )
    fitted = unfitted.fit(inputs.region)
    effects = pd.DataFrame()
    if model == "ensemble":
        from floodfreq.regional.models.ensemble.explanation import descriptor_effects

        effects = descriptor_effects(fitted)
    return {"models": [ModelInMemory(about, fitted)], "ensemble_effects": effects}


def _scores(fold_medians: pd.DataFrame, fold_levels: pd.DataFrame, stations: pd.DataFrame) -> dict[str, Any]:
    """At the stations that all models share."""
    compared = stations.loc[stations[COMPLETE], "station"]
    medians = CV_PREDICTIONS.arranged(fold_medians[fold_medians["station"].isin(compared)])
    levels = CV_PREDICTIONS.arranged(fold_levels[fold_levels["station"].isin(compared)])
    means = score_models(medians).groupby("metric")["value"].mean()
    at_100_years = levels[levels["return_period"] == 100]
    return {
        "crps": means["crps"],
        "coverage90": means["coverage90"],
        "quantile_score": overall_scores(medians, levels)["quantile_score"].item(),
        "exceeded": (100 * at_100_years[["above_estimate", "above_predictive"]].mean()).tolist(),
    }
