"""The section `design` of the study file."""

from typing import Annotated

from pydantic import Field

from floodfreq.atsite.models import MIXED, MODELS, QDF_MODELS, SIMULATED_MODELS
from floodfreq.atsite.settings import AUTO, REGION
from floodfreq.options.fields import Section, one_of

_HIERARCHICAL_MODELS = ("hierarchical", "hierarchical_scale_free")
Choice = Annotated[str, one_of((AUTO, REGION, MIXED, *MODELS, *QDF_MODELS, *_HIERARCHICAL_MODELS, *SIMULATED_MODELS))]


class DesignSection(Section):
    """The recommended floods."""

    source: Choice = Field(
        AUTO,
        description="`auto` weighs each station's record and history with the region. `region` takes the region alone, "
        "and the name of a model in `return_levels` takes that model alone.",
    )
    stations: dict[str, Choice] = Field({}, description="Under a station's id, its own source.")
