"""The Bayesian hierarchical model at the gauged stations. The step `cross_validate` judges it at ungauged ones."""

from floodfreq.study.stages.regional import ANNUAL_PIT, REGION_FILES, model_settings
from floodfreq.study.stages.scope import Scope
from floodfreq.study.stages.stage import (
    LONG,
    RETURN_LEVELS,
    SCREENING,
    Figure,
    Input,
    Resources,
    Stage,
    Step,
    Table,
    Wildcards,
    tables_named,
)


def _uses_selection(scope: Scope, job: Wildcards) -> bool:
    return any(map(scope.regional.may_use_selection, scope.regional.hierarchical_models))


STAGE = Stage(
    "hierarchical",
    "Fits the Bayesian hierarchical model to all stations, and compares it there with each station's own fit.",
    when=lambda scope: scope.regional.hierarchical_models,
    steps=(
        Step(
            "hierarchical",
            keys=("seed", "interval", "return_periods"),
            settings=lambda scope, job: model_settings(scope, *scope.regional.hierarchical_models),
            inputs=REGION_FILES | {"selection": Input("select_descriptors", "runs", _uses_selection)},
            tables=(
                *tables_named("inclusion hierarchical_coefficients site_effects gauged_scores"),
                Table("predictive_levels", in_report=False),
                ANNUAL_PIT,
                RETURN_LEVELS,
                SCREENING,
            ),
            resources=Resources(more_mb=400, more_minutes=3),
            priority=LONG,
        ),
    ),
    figures=(
        *map(Figure, ("inclusion", "annual_pit", "stability")),
        Figure("effect_maps", lambda scope: scope.regional.coordinates),
    ),
    sections=("floodfreq.report.sections.hierarchical:SECTION",),
)
