"""One recommended curve for each station."""

from typing import Annotated, Any

from pydantic import Field

from floodfreq.atsite.models import MODELS, QDF_MODELS
from floodfreq.atsite.settings import AUTO, REGION
from floodfreq.study.config.fields import Section, one_of
from floodfreq.study.stages.atsite import HISTORY_INPUTS
from floodfreq.study.stages.regional import REGION_FILES
from floodfreq.study.stages.scope import Scope
from floodfreq.study.stages.stage import EVERY_STEP, Input, Resources, Stage, Step, Table, Wildcards

_OTHER_MODELS = ("hierarchical", "hierarchical_scale_free", "stochastic_pqrut", "design_event")
Choice = Annotated[str, one_of((AUTO, REGION, *MODELS, *QDF_MODELS, *_OTHER_MODELS))]


class DesignSection(Section):
    """The recommended floods."""

    source: Choice = Field(
        AUTO,
        description="`auto` weighs each station's record and history with the region. `region` takes the region alone, "
        "and the name of a model in `return_levels` takes that model alone.",
    )
    stations: dict[str, Choice] = Field({}, description="Under a station's id, its own source.")


def _settings(scope: Scope, job: Wildcards) -> dict[str, Any]:
    return {"preferred": [*scope.study.fit_settings().preferred_models, *scope.study.qdf.models[::-1], *_OTHER_MODELS]}


STAGE = Stage(
    "design",
    "Recommends one curve for each station, from its record, its history and the region.",
    when=lambda scope: scope.batches or scope.stage_sites.get("simulation"),
    key_section=DesignSection,
    steps=(
        Step(
            "design",
            keys=("design", "return_periods", "interval"),
            settings=_settings,
            inputs={
                "levels": Input(EVERY_STEP, "return_levels"),
                "screening": Input(EVERY_STEP, "screening"),
                "maxima": Input("maxima", "annual_maxima"),
                "standard": Input("atsite", "standard_levels"),
                "cv_levels": Input("scores", "cv_levels"),
                "ranking": Input("scores", "ranking"),
                "models": Input("store_models", "model"),
                **{name: REGION_FILES[name] for name in ("stations", "sources")},
                **HISTORY_INPUTS,
            },
            tables=(Table("design_floods", ("station", "duration_h", "return_period")),),
            resources=Resources(more_mb=100, more_minutes=0.2),
        ),
    ),
    sections=("floodfreq.report.sections.design:SECTION",),
)
