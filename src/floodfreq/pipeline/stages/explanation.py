"""Which descriptors matter, and how: what the generalised additive model has learnt, for the year and by season."""

from typing import Any

from floodfreq.pipeline.scope import Scope
from floodfreq.pipeline.stage import SEASONAL_MAXIMA, Figure, Stage, Step, Wildcards, tables_named
from floodfreq.pipeline.stages.regional import model_settings

_SEASON_KEYS = ("reading", "durations", "annual_maxima", "seed", "interval", "priors")


def _has_gam(scope: Scope) -> bool:
    return "gam" in scope.regional.models


def _season_settings(scope: Scope, job: Wildcards) -> dict[str, Any]:
    sources = {
        name: {"months": scope.regional.seasons[name].months, "files": files}
        for name, files in scope.seasonal_files.items()
    }
    return model_settings(scope, "gam") | {"season_sources": sources}


STAGE = Stage(
    "explanation",
    "Shows which descriptors matter and how, for the whole year and for each season.",
    when=lambda scope: scope.regional.models,
    steps=(
        Step(
            "explain",
            when=_has_gam,
            keys=("reading", "seed", "interval"),
            settings=lambda scope, job: model_settings(scope, "gam") | {"permutations": scope.regional.permutations},
            tables=tables_named("partial_responses partial_residuals likelihood_ranking gam_variants"),
        ),
        Step(
            "seasons",
            when=lambda scope: scope.regional.seasons,
            keys=(*_SEASON_KEYS, "atsite.min_years", "atsite.shape_prior", "atsite.fit_to"),
            settings=_season_settings,
            tables=(SEASONAL_MAXIMA, *tables_named("seasonal_responses seasonal_scores")),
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
