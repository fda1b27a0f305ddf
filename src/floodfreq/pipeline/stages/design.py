"""The tables of every model's curves, and one recommended curve for each station."""

from typing import Any

from floodfreq.atsite.models import MIXED, SIMULATED_MODELS
from floodfreq.atsite.settings import AUTO
from floodfreq.options.design_keys import DesignSection
from floodfreq.pipeline.scope import Scope
from floodfreq.pipeline.stage import SCREENING, Stage, Step, Table, Wildcards
from floodfreq.pipeline.stages.atsite import BY_FIT, BY_SAMPLE, FIT_KEYS


def _stored_region_settings(scope: Scope, job: Wildcards) -> dict[str, Any]:
    return {"site": scope.gauge_site, "model_name": scope.regional_model, "area_km2": scope.area_km2}


def _design_settings(scope: Scope, job: Wildcards) -> dict[str, Any]:
    keys = scope.section("design")
    # The QDF models are listed from the simplest to the most flexible.
    preferred = [
        MIXED,
        *scope.study.fit_settings().preferred_models,
        *reversed(scope.study.qdf.models),
        *scope.regional.hierarchical_models,
        *SIMULATED_MODELS,
    ]
    return {
        "preferred": preferred,
        "source": keys.source if keys else AUTO,
        "sources_by_station": keys.stations if keys else {},
    }


STAGE = Stage(
    "design",
    "Reads the tables off the curves, and recommends one curve for each station from its record, history and region.",
    when=lambda scope: scope.batches or scope.stage_sites.get("simulation"),
    key_section=DesignSection,
    steps=(
        Step(
            "unseen_levels",
            when=lambda scope: scope.regional.models,
            keys=("reading", "interval"),
            settings=lambda scope, job: {"catchments": scope.catchments},
            products=("regional_levels",),
        ),
        # Only `fit` has a region that was fitted earlier. A study has its own.
        Step(
            "stored_region",
            when=lambda scope: scope.gauge_site,
            keys=FIT_KEYS,
            settings=_stored_region_settings,
            tables=(SCREENING,),
            products=("curves", "regional_levels"),
        ),
        Step(
            "levels",
            keys=("return_periods", "atsite.floods", "atsite.stations"),
            tables=(
                Table("return_levels", (*BY_FIT, "return_period")),
                Table(
                    "flood_rarity", (*BY_FIT, "discharge_m3s"), when=lambda scope: scope.study.atsite.asks_for_rarity
                ),
                SCREENING,
            ),
        ),
        Step(
            "design",
            keys=("return_periods", "interval", "record.season", "record.stations"),
            settings=_design_settings,
            tables=(Table("design_floods", (*BY_SAMPLE, "return_period")), Table("design_cautions", BY_SAMPLE)),
            products=("curves",),
        ),
    ),
    sections=("floodfreq.report.sections.design:SECTION",),
)
