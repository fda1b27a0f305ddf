"""A regional model that is fitted to all stations, in memory or in a file."""

from dataclasses import dataclass
from typing import Protocol

from pydantic import BaseModel

from floodfreq import __version__
from floodfreq.design.calibration import calibration_caution
from floodfreq.options.regional_keys import RegionsSection
from floodfreq.regional.core.model import FittedModel

# The version of a model's file. `About` is a part of it.
FORMAT = 3


class About(BaseModel):
    """What is known of a stored model without loading it.

    `ranges` has the training stations' range of each descriptor and coordinate, and `crps` the mean cross-validated
    score, if there is one. `quantile_score` is that of the predictive levels. A model that `takes_gaps` needs only some
    descriptors. `exceeded` has the exceedance ratios of the 100-year estimate and predictive level.
    """

    format: int = FORMAT
    version: str = __version__
    model: str
    predictors: list[tuple[str, str | None]]
    coordinates: list[str] = []
    regions: RegionsSection | None = None
    ranges: dict[str, tuple[float, float]]
    stations: list[str]
    crps: float | None = None
    coverage90: float | None = None
    return_periods: list[float]
    interval: float
    synthetic: bool
    quantile_score: float | None = None
    takes_gaps: bool = False
    exceeded: list[float] = []

    @property
    def caution(self) -> str:
        """On every flood that rests on this model. It is empty for a model that has proved calibrated."""
        return calibration_caution(self.coverage90, self.exceeded[1] if self.exceeded else None)


class StoredModel(Protocol):
    """Only the one that is chosen need be loaded."""

    @property
    def about(self) -> About: ...

    def load(self) -> FittedModel: ...


@dataclass(frozen=True)
class ModelInMemory:
    about: About
    fitted: FittedModel

    def load(self) -> FittedModel:
        return self.fitted
