"""Stored models, and design floods at ungauged sites."""

from typing import Any

from floodfreq.pipeline.scope import Scope
from floodfreq.pipeline.stage import Figure, Jobs, Stage, Step, Table, Wildcards, tables_named
from floodfreq.pipeline.stages.regional import model_settings


def _stored_model_settings(scope: Scope, job: Wildcards) -> dict[str, Any]:
    regions = scope.regional.regions
    about = {"regions": regions and regions.model_dump(mode="json"), "is_synthetic": scope.is_synthetic}
    return model_settings(scope, job["model"]) | about


STAGE = Stage(
    "prediction",
    "Stores each regional model, fitted to all stations, and predicts the study's ungauged sites.",
    when=lambda scope: scope.regional.models,
    steps=(
        Step(
            "store_models",
            jobs=Jobs(("model",), lambda scope: [(model,) for model in scope.regional.models]),
            keys=("reading", "seed", "return_periods", "interval"),
            settings=_stored_model_settings,
            tables=(Table("ensemble_effects", when=lambda scope: "ensemble" in scope.regional.models),),
            products=("models",),
        ),
        Step(
            "predict_sites",
            when=lambda scope: scope.sites,
            keys=("reading",),
            settings=lambda scope, job: {"sites": scope.sites, "coordinates": list(scope.regional.coordinates or ())},
            tables=tables_named("sites site_predictions site_predictive_levels site_notes site_explanations"),
            products=("site_curves",),
        ),
    ),
    figures=(Figure("ungauged_sites", lambda scope: scope.sites),),
    sections=("floodfreq.report.sections.ungauged:SECTION",),
)
