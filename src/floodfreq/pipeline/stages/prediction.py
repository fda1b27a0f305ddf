"""Stored models, from which ungauged sites are predicted."""

from typing import Any

from floodfreq.pipeline.scope import Scope
from floodfreq.pipeline.stage import Jobs, Stage, Step, Table, Wildcards
from floodfreq.pipeline.stages.regional import model_settings


def _stored_model_settings(scope: Scope, job: Wildcards) -> dict[str, Any]:
    regions = scope.regional.regions
    about = {"regions": regions and regions.model_dump(mode="json"), "is_synthetic": scope.is_synthetic}
    return model_settings(scope, job["model"]) | about | {"places": list(scope.regional.coordinates or ())}


STAGE = Stage(
    "prediction",
    "Stores each regional model, fitted to all stations.",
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
    ),
)
