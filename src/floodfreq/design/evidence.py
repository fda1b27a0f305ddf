"""What a station's recommended curve can rest on."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from floodfreq.atsite.models import MIXED, MODELS
from floodfreq.atsite.settings import RETURN_PERIODS
from floodfreq.curves.table import LEVEL_COLUMNS
from floodfreq.design.treatments import Treatments

REGIONAL_COLUMNS = [*LEVEL_COLUMNS, "predictive_m3s"]
MAXIMA_COLUMNS = ["station", "duration_h", "year", "discharge_m3s"]


@dataclass(frozen=True)
class Evidence:
    """`levels` is the `return_levels` table at all the `periods`, and `preferred` ranks its models.

    `regional` has the rows of a regional model that has not seen the station, at the default return periods, with
    `predictive_m3s` too. `maxima` are the measured ones.
    """

    levels: pd.DataFrame
    preferred: Sequence[str]
    periods: Sequence[float]
    interval: float
    regional: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=REGIONAL_COLUMNS))
    maxima: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=MAXIMA_COLUMNS))
    history: pd.DataFrame = field(default_factory=pd.DataFrame)
    treatments: Treatments = field(default_factory=dict)

    @property
    def standard(self) -> pd.DataFrame:
        """The levels to weigh with the region: those of `model_to_weigh` at the default return periods.

        Where a station has the curve `MIXED`, that takes their place.
        """
        is_mixed = self.levels["model"] == MIXED
        has_mixed = self.levels["station"].isin(self.levels.loc[is_mixed, "station"])
        is_weighed = is_mixed | (~has_mixed & (self.levels["model"] == model_to_weigh(self.preferred)))
        return self.levels[is_weighed & self.levels["return_period"].isin(RETURN_PERIODS)]


def model_to_weigh(preferred: Sequence[str]) -> str | None:
    """The first steady at-site model, unless it has already adjusted the durations."""
    steady = [model for model in preferred if model in MODELS and not MODELS[model].has_own_stage]
    return steady[0] if steady and not MODELS[steady[0]].adjusts_durations else None
