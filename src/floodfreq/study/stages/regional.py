"""Regional models, cross-validated and compared.

All models learn from one set of stations, which the step `region` settles. Each job then settles the predictors of its
own model, so that a change to one model's keys leaves the other models alone.
"""

from typing import Any

from floodfreq.regional.models.registry import MODELS
from floodfreq.study.stages.scope import Scope
from floodfreq.study.stages.stage import (
    CHECKS_INPUT,
    LONG,
    LONGEST,
    SCREENING,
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

CV_PREDICTIONS = Table("cv_predictions", ("model", "duration_h", "station"))
CV_LEVELS = Table("cv_levels", (*CV_PREDICTIONS.order, "return_period"), in_report=False)
ANNUAL_PIT = Table(
    "annual_pit", ("model", "sample", "station", "year"), when=lambda scope: scope.regional.hierarchical_models
)
REGION_FILES = {name: Input("region", name) for name in ("stations", "maxima", "site_fits", "sources")}

# In a small study a job's start-up, and compiling the same kernels twice, cost more than its folds.
_SMALL_STUDY, _LARGE_STUDY = 100, 2000
_TUNING_JOBS = 3


def model_inputs(model: str | None = None) -> dict[str, Input]:
    """The region, and the selection's runs if the model may use them. By default the job's wildcard names the model."""

    def uses_selection(scope: Scope, job: Wildcards) -> bool:
        return scope.regional.may_use_selection(model or job["model"])

    return REGION_FILES | {"selection": Input("select_descriptors", "runs", uses_selection)}


def model_settings(scope: Scope, *models: str) -> dict[str, Any]:
    return scope.regional.model_settings(*models)


def _selection_shares(scope: Scope) -> int:
    if scope.stations <= _SMALL_STUDY:
        return 1
    return 10 if scope.stations > _LARGE_STUDY else 2


def _selection_settings(scope: Scope, job: Wildcards) -> dict[str, Any]:
    regional = scope.regional
    return {
        "predictors": regional.predictor_choices((), has_selection=True).model_dump(),
        "selection": regional.selection.model_dump(exclude={"run"}) | {"as_published": scope.study.priors == "paper"},
        "is_used": any(map(regional.may_use_selection, regional.models)),
        "shares": _selection_shares(scope),
    }


def _parts_of(scope: Scope, model: str) -> int:
    if model == "xgboost" and scope.regional.xgboost.tune:
        return _TUNING_JOBS
    return 1 if scope.stations <= _SMALL_STUDY else MODELS[model].jobs


def _models_and_parts(scope: Scope) -> list[tuple]:
    return [(model, part) for model in scope.regional.models for part in range(_parts_of(scope, model))]


def _tuning_trials(scope: Scope) -> int:
    xgboost = scope.regional.xgboost
    return xgboost.tuning_trials if xgboost.tune else 1


STAGE = Stage(
    "regional",
    "Cross-validates the models for ungauged sites, and selects their descriptors.",
    when=lambda scope: scope.regional.models,
    steps=(
        Step(
            "region",
            keys=("reading", "seed", "priors", "atsite.min_years", "atsite.shape_prior"),
            settings=lambda scope, job: {
                "regional": scope.regional.station_keys(),
                "needed": scope.predictors_with_gaps,
            },
            inputs={"maxima": Input("maxima", "annual_maxima")},
            tables=(SCREENING,),
            files=("stations", "maxima", "site_fits", "sources.json"),
            resources=Resources(more_mb=60, more_minutes=0.5),
            priority=CHECKS_INPUT,
        ),
        Step(
            "predictors",
            keys=("seed",),
            settings=lambda scope, job: scope.regional.station_keys() | scope.regional.predictor_keys(),
            inputs=REGION_FILES,
            tables=(Table("catchments"), SCREENING),
            files=("settled.json",),
            resources=Resources(more_mb=60),
            priority=CHECKS_INPUT,
        ),
        Step(
            "select_descriptors",
            when=lambda scope: scope.regional.has_selection,
            jobs=Jobs(("share",), lambda scope: [(share,) for share in range(_selection_shares(scope))]),
            keys=("seed",),
            settings=_selection_settings,
            inputs=REGION_FILES,
            tables=(Table("iis_selection", ("duration_h", "fold", "order")),),
            files=("runs",),
            resources=Resources(more_mb=30, more_minutes=8),
            priority=LONGEST,
        ),
        Step(
            "cross_validate",
            jobs=Jobs(("model", "part"), _models_and_parts),
            keys=("seed", "interval"),
            settings=lambda scope, job: model_settings(scope, job["model"]) | {"parts": _parts_of(scope, job["model"])},
            inputs=model_inputs(),
            tables=(Table("cv_choices", ("model", "duration_h", "fold")), ANNUAL_PIT),
            files=("medians", "levels", "spatial"),
            resources=Resources(more_mb=400, more_minutes=10, workload=_tuning_trials),
            priority=LONG,
        ),
        Step(
            "scores",
            keys=("seed", "regional.permutations"),
            inputs={name: Input("cross_validate", name) for name in ("medians", "levels", "spatial")}
            | {"stations": REGION_FILES["stations"]},
            tables=(
                CV_PREDICTIONS,
                CV_LEVELS,
                Table("spatial_predictions", in_report=False),
                *tables_named("cv_scores permutation_tests quantile_scores quantile_tests regional_consistency"),
                *tables_named("spatial_scores spatial_tests exceedance_ratios"),
            ),
            files=("ranking",),
            resources=Resources(more_mb=150, more_minutes=0.5),
        ),
        Step(
            "homogeneity",
            when=lambda scope: "index_flood" in scope.regional.models,
            keys=("seed",),
            inputs=REGION_FILES,
            tables=tables_named("discordancy heterogeneity"),
            resources=Resources(more_mb=50, more_minutes=0.5),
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
