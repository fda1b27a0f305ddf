"""Stored models, and design floods at ungauged sites."""

from typing import Any

from floodfreq.study.stages.regional import model_inputs, model_settings
from floodfreq.study.stages.scope import Scope
from floodfreq.study.stages.stage import (
    LONG,
    Figure,
    Input,
    Jobs,
    Resources,
    Stage,
    Step,
    Table,
    Wildcards,
    tables_named,
)


def _stored_model_settings(scope: Scope, job: Wildcards) -> dict[str, Any]:
    return model_settings(scope, job["model"]) | {"synthetic": scope.is_synthetic}


STAGE = Stage(
    "prediction",
    "Stores each regional model, fitted to all stations, and predicts the study's ungauged sites.",
    when=lambda scope: scope.regional.models,
    steps=(
        Step(
            "store_models",
            jobs=Jobs(("model",), lambda scope: [(model,) for model in scope.regional.models]),
            keys=("seed", "return_periods", "interval", "regional.regions"),
            settings=_stored_model_settings,
            inputs=model_inputs() | {name: Input("cross_validate", name) for name in ("medians", "levels")},
            tables=(Table("ensemble_effects", when=lambda scope: "ensemble" in scope.regional.models),),
            files=("model.npz",),
            resources=Resources(more_mb=400, more_minutes=3),
            priority=LONG,
        ),
        Step(
            "predict_sites",
            when=lambda scope: scope.sites,
            keys=("reading", "regional.coordinates"),
            inputs={"models": Input("store_models", "model")},
            tables=tables_named("sites site_predictions site_predictive_levels site_notes site_explanations"),
            resources=Resources(2000, more_mb=200),
        ),
    ),
    figures=(Figure("ungauged_sites", lambda scope: scope.sites),),
    sections=("floodfreq.report.sections.ungauged:SECTION",),
)
