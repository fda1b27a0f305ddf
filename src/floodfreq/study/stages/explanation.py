"""Which descriptors matter, and how: what the generalised additive model has learnt, for the year and by season."""

from typing import Any

from floodfreq.study.stages.regional import model_inputs, model_settings
from floodfreq.study.stages.scope import Scope
from floodfreq.study.stages.stage import Figure, Input, Resources, Stage, Step, Table, Wildcards, tables_named

SEASONAL_MAXIMA = Table("seasonal_maxima", ("season", "station", "duration_h", "year"))


def _has_gam(scope: Scope) -> bool:
    return "gam" in scope.regional.models


def _season_settings(scope: Scope, job: Wildcards) -> dict[str, Any]:
    seasons = {
        name: {"months": scope.regional.seasons[name].months, "files": [file.model_dump() for file in files]}
        for name, files in scope.seasonal_files.items()
    }
    return model_settings(scope, "gam") | {"seasons": seasons}


def _searches_records(scope: Scope, job: Wildcards) -> bool:
    """A season without a table of its floods has them found in the records."""
    return not all(scope.seasonal_files.values())


STAGE = Stage(
    "explanation",
    "Shows which descriptors matter and how, for the whole year and for each season.",
    when=lambda scope: scope.regional.models,
    steps=(
        Step(
            "explain",
            when=_has_gam,
            keys=("seed", "interval", "regional.permutations"),
            settings=lambda scope, job: model_settings(scope, "gam"),
            inputs=model_inputs("gam"),
            tables=tables_named("partial_responses partial_residuals likelihood_ranking gam_variants"),
            resources=Resources(more_mb=50, more_minutes=1),
        ),
        Step(
            "seasons",
            when=lambda scope: scope.regional.seasons,
            keys=(
                "reading",
                "durations",
                "annual_maxima",
                "seed",
                "interval",
                "priors",
                "atsite.min_years",
                "atsite.shape_prior",
            ),
            settings=_season_settings,
            inputs=model_inputs("gam") | {"peaks": Input("average", "peaks", _searches_records)},
            tables=(SEASONAL_MAXIMA, *tables_named("seasonal_responses seasonal_scores")),
            resources=Resources(1500, more_mb=60, more_minutes=1),
        ),
    ),
    figures=(
        Figure("selection", lambda scope: scope.regional.has_selection),
        Figure("partial_responses", _has_gam),
        Figure("seasonal_responses", lambda scope: scope.regional.seasons),
        Figure("ensemble_effects", lambda scope: "ensemble" in scope.regional.models),
    ),
    sections=("floodfreq.report.sections.descriptors:SECTION",),
)
