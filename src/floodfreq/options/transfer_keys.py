"""The keys that carry a gauge's floods to a site on its river."""

import itertools
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from floodfreq.options.definition import FIT, option_field
from floodfreq.options.fields import Discharge, Section

# About that of the regional models of the USA, Australia and France. See docs/validation.md.
REGRESSION_ERROR = 0.5


def _by_period(value: Any) -> Any:
    if isinstance(value, dict):
        return value
    pairs = [part.split(":") for part in str(value).split(",")]
    if any(len(pair) != 2 for pair in pairs) or len(dict(pairs)) < len(pairs):
        raise ValueError("give each return period once, with its flood, as in 10:95,100:180")
    return {period.strip(): flood for period, flood in pairs}


def _rising(floods: dict[float, float]) -> dict[float, float]:
    floods = dict(sorted(floods.items()))
    if not floods or not all(1 < period <= 1e6 for period in floods):
        raise ValueError("each return period must be above 1 year")
    if any(rarer < flood for flood, rarer in itertools.pairwise(floods.values())):
        raise ValueError("the floods must rise with the return period")
    return floods


FloodsByPeriod = Annotated[dict[float, Discharge], BeforeValidator(_by_period), AfterValidator(_rising)]


class TransferKeys(Section):
    """Those that may differ from station to station. None leaves the choice to the study."""

    site_area: float | None = option_field(
        None,
        "The area in km² of a site on the gauge's river. The floods are carried to it by the ratio of the areas.",
        (FIT,),
        "KM2",
        limits={"gt": 0, "lt": 1e8},
    )
    site_name: str | None = option_field(
        None,
        "That site's name.",
        (FIT,),
        "TEXT",
        default="the station's, with the site's area",
        needs_options=("site_area",),
    )
    area_exponent: float | None = option_field(
        None,
        "The power of the area by which the floods grow along the river.",
        (FIT,),
        "B",
        limits={"ge": 0, "le": 1.5},
        default="the region's, or else 0.7",
        needs_options=("site_area",),
    )
    site_regression: FloodsByPeriod | None = option_field(
        None,
        "A regression's floods at the site by return period, in m³/s or as in `100:900cfs`. They are weighed with the "
        "gauge's as the USGS does.",
        (FIT,),
        "10:95,100:180",
        needs_options=("site_area",),
    )
    regression_error: float | None = option_field(
        None,
        "The standard deviation of the natural logarithm of those floods, for the interval.",
        (FIT,),
        "SD",
        limits={"ge": 0, "le": 2},
        default=f"{REGRESSION_ERROR}",
        needs_options=("site_regression",),
    )


class TransferSection(TransferKeys):
    stations: dict[str, TransferKeys] = Field(
        {}, description="Under a station's id, any of the keys above that differ for it."
    )

    def at(self, station: str) -> TransferKeys:
        own = self.stations.get(station, TransferKeys())
        return self.model_copy(update=own.model_dump(exclude_none=True))

    @property
    def is_asked(self) -> bool:
        return any(keys.site_area for keys in (self, *self.stations.values()))
