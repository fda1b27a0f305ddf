"""Regional models, cross-validated and compared.

All models learn from one set of stations, which the step `region` settles. Each job then settles the predictors of its
own model, so that a change to one model's keys leaves the other models alone.
"""

from typing import Any

from floodfreq.pipeline.scope import Scope
from floodfreq.pipeline.stage import (
    CV_LEVELS,
    CV_PREDICTIONS,
    SCREENING,
    Figure,
    Jobs,
    Stage,
    Step,
    Table,
    Wildcards,
    tables_named,
)
from floodfreq.regional.models.registry import MODELS

ANNUAL_PIT = Table(
    "annual_pit", ("model", "sample", "station", "year"), when=lambda scope: scope.regional.hierarchical_models
)

# In a small study a job's start-up, and compiling the same kernels twice, cost more than its folds.
_SMALL_STUDY = 100
_LARGE_STUDY = 2000
_TUNING_JOBS = 3


def model_settings(scope: Scope, *models: str) -> dict[str, Any]:
    """What a step needs to build these models."""
    return {"catchments": scope.catchments, "model_settings": scope.regional.model_settings(*models)}


def _region_settings(scope: Scope, job: Wildcards) -> dict[str, Any]:
    return {
        "catchments": scope.catchments,
        "folds": scope.folds,
        "regional_keys": scope.regional.station_keys(),
        "predictors_with_gaps": scope.predictors_with_gaps,
    }


def _predictor_settings(scope: Scope, job: Wildcards) -> dict[str, Any]:
    keys = scope.regional.station_keys() | scope.regional.predictor_keys()
    return {"catchments": scope.catchments, "folds": scope.folds, "regional_keys": keys}


def _selection_shares(scope: Scope) -> int:
    if scope.stations <= _SMALL_STUDY:
        return 1
    return 10 if scope.stations > _LARGE_STUDY else 2


def _selection_settings(scope: Scope, job: Wildcards) -> dict[str, Any]:
    regional = scope.regional
    return {
        "catchments": scope.catchments,
        "model_settings": {"predictors": regional.predictor_choices((), has_selection=True).model_dump()},
        "schemes": list(scope.schemes),
        "selection_keys": regional.selection.model_dump(exclude={"run"})
        | {"as_published": scope.study.priors == "paper"},
        "is_used": any(map(regional.may_use_selection, regional.models)),
        "shares": _selection_shares(scope),
    }


def _parts_of(scope: Scope, model: str) -> int:
    if model == "xgboost" and scope.regional.xgboost.tune:
        return _TUNING_JOBS
    return 1 if scope.stations <= _SMALL_STUDY else MODELS[model].jobs


def _models_and_parts(scope: Scope) -> list[tuple]:
    return [(model, part) for model in scope.regional.models for part in range(_parts_of(scope, model))]


def _validation_settings(scope: Scope, job: Wildcards) -> dict[str, Any]:
    split = {"schemes": list(scope.schemes), "parts": _parts_of(scope, job["model"])}
    return model_settings(scope, job["model"]) | split


STAGE = Stage(
    "regional",
    "Cross-validates the models for ungauged sites, and selects their descriptors.",
    when=lambda scope: scope.regional.models,
    steps=(
        Step(
            "region",
            keys=(
                "reading",
                "seed",
                "priors",
                "atsite.min_years",
                "atsite.shape_prior",
                "atsite.fit_to",
                "record.stations",
            ),
            settings=_region_settings,
            tables=(SCREENING,),
            products=("region",),
        ),
        Step(
            "predictors",
            keys=("reading", "seed"),
            settings=_predictor_settings,
            tables=(Table("catchments"), SCREENING),
            products=("predictor_lists", "predictor_notes", "station_points"),
        ),
        Step(
            "select_descriptors",
            when=lambda scope: scope.regional.has_selection,
            jobs=Jobs(("share",), lambda scope: [(share,) for share in range(_selection_shares(scope))]),
            keys=("reading", "seed"),
            settings=_selection_settings,
            tables=(Table("iis_selection", ("duration_h", "fold", "order")),),
            products=("selection",),
        ),
        Step(
            "cross_validate",
            jobs=Jobs(("model", "part"), _models_and_parts),
            keys=("reading", "seed", "interval"),
            settings=_validation_settings,
            tables=(Table("cv_choices", ("model", "duration_h", "fold")), ANNUAL_PIT),
            products=("fold_medians", "fold_levels", "block_medians"),
        ),
        Step(
            "scores",
            keys=("seed",),
            settings=lambda scope, job: {"permutations": scope.regional.permutations},
            tables=(
                CV_PREDICTIONS,
                CV_LEVELS,
                Table("spatial_predictions", in_report=False),
                *tables_named("cv_scores permutation_tests quantile_scores quantile_tests regional_consistency"),
                *tables_named("spatial_scores spatial_tests exceedance_ratios"),
            ),
            products=("ranking",),
        ),
        Step(
            "homogeneity",
            when=lambda scope: "index_flood" in scope.regional.models,
            keys=("seed",),
            tables=tables_named("discordancy heterogeneity"),
        ),
    ),
    figures=(
        *map(Figure, ("cv_scores", "observed_predicted", "pit", "quantile_scores")),
        Figure("station_comparison", lambda scope: len(scope.regional.models) > 1),
        Figure("station_map", lambda scope: scope.regional.coordinates),
        Figure("lmoment_ratios", lambda scope: "index_flood" in scope.regional.models),
    ),
    sections=("floodfreq.report.sections.regional:SECTION",),
)
