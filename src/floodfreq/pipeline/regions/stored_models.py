"""A regional model that is fitted to all stations, in memory or in a file."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import pandas as pd
from pydantic import BaseModel

from floodfreq import __version__
from floodfreq.design.calibration import calibration_caution
from floodfreq.options.regional_keys import RegionsSection
from floodfreq.pipeline.regions.gauges import Gauges
from floodfreq.regional.core.model import FittedModel
from floodfreq.regional.core.positions import are_degrees

# The version of a model's file. `About` is a part of it.
FORMAT = 3


class Ready(BaseModel):
    """What a ready-made region adds to its model.

    `gauges` has each one's id, area, longitude and latitude. A site is cautioned beyond `remote_km` from the nearest,
    and refused beyond `farthest_km`. `grid` names the columns of a place in the system `crs`.
    """

    name: str
    stands_for: str
    credit: str
    gauges: list[tuple[str, float, float, float]] = []
    remote_km: float
    farthest_km: float
    derives_peaks: bool = False
    grid: tuple[str, str] | None = None
    crs: str = ""


class About(BaseModel):
    """What is known of a stored model without loading it.

    `ranges` has the training stations' range of each descriptor and coordinate, and `crps` the mean cross-validated
    score, if there is one. `quantile_score` is that of the predictive levels. A model that `takes_gaps` needs only some
    descriptors. `exceeded` has the exceedance ratios of the 100-year estimate and predictive level.
    `area_exponent` is the region's own, which releases before 0.3.0 did not store.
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
    area_exponent: float | None = None
    ready: Ready | None = None

    @property
    def has_degrees(self) -> bool:
        if not self.coordinates:
            return False
        east, north = (pd.Series(self.ranges[name]) for name in self.coordinates)
        return are_degrees(east, north, self.coordinates[1])

    @property
    def caution(self) -> str:
        """On every flood that rests on this model. It is empty for a model that has proved calibrated."""
        return calibration_caution(self.coverage90, self.exceeded[1] if self.exceeded else None)


class StoredModel(Protocol):
    """Only the one that is chosen need be loaded."""

    @property
    def about(self) -> About: ...

    def load(self) -> FittedModel: ...

    def gauges(self) -> Gauges: ...


@dataclass(frozen=True)
class ModelInMemory:
    """It has `gauges` only once the region's design floods can be found."""

    about: About
    fitted: FittedModel
    find_gauges: Callable[[], Gauges] | None = None

    def load(self) -> FittedModel:
        return self.fitted

    def gauges(self) -> Gauges:
        assert self.find_gauges is not None
        return self.find_gauges()
