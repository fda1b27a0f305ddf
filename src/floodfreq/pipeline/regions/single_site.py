"""One site that is described by options, in place of a table."""

import math
import re
from collections.abc import Sequence
from typing import Any

import pyarrow as pa

from floodfreq.design.columns import GAUGE
from floodfreq.errors import InputError
from floodfreq.io.inputs.catchments import AREA
from floodfreq.io.tables.source import TableInMemory
from floodfreq.option_names import option
from floodfreq.pipeline.regions.stored_models import About, StoredModel

# The name of such a table in messages.
OPTIONS = "The site"
_LARGEST_AREA_KM2 = 1e8


def checked_area(given: Any) -> float | None:
    if given is None:
        return None
    try:
        area_km2 = float(given)
    except (TypeError, ValueError):
        raise InputError(f"{option('area')} is '{given}': it should be the catchment's area in km².") from None
    if not 0 < area_km2 < _LARGEST_AREA_KM2:
        raise InputError(f"{option('area')} is {area_km2:g}: it should be the catchment's area in km², above 0.")
    return area_km2


def single_site(
    models: Sequence[StoredModel], name: str | None, area_km2: float | None, at: Any, gauge: Any = None
) -> TableInMemory:
    """`at` is the option of that name. A model that has coordinates needs it, unless the site names a `gauge`.

    Without a `name`, the site is called by its area and place.
    """
    if area_km2 is None:
        raise InputError(f"The site needs its catchment's area in km². Add {option('area')}.")
    columns: dict[str, Any] = {"site": name or f"{area_km2:g} km²", AREA: area_km2}
    placed = next((model.about for model in models if model.about.coordinates), None)
    if at is not None:
        if placed is None:
            raise InputError(f"These models know no coordinates. Leave out {option('at')}.")
        east, north = _place(at, placed)
        columns |= zip(placed.coordinates, (east, north), strict=True)
        columns["site"] = name or f"{area_km2:g} km² at {east:.10g}, {north:.10g}"
    elif placed is not None and gauge is None:
        raise InputError(f"The site needs its place. Add {option('at')}, with its {' and '.join(placed.coordinates)}.")
    if gauge is not None:
        columns[GAUGE] = str(gauge)
    return TableInMemory(OPTIONS, pa.table({column: [value] for column, value in columns.items()}))


def _place(at: Any, about: About) -> tuple[float, float]:
    wanted = " and ".join(about.coordinates)
    try:
        east, north = map(float, re.split(r"[,;\s]+", at.replace("−", "-").strip("() ")) if isinstance(at, str) else at)
    except (TypeError, ValueError):
        east = north = math.nan
    if not math.isfinite(east + north):
        raise InputError(f"{option('at')} is '{at}': it should be two numbers with a comma between, the {wanted}.")
    if about.ready is None:
        for name, value in zip(about.coordinates, (east, north), strict=True):
            lowest, highest = about.ranges[name]
            if not 2 * lowest - highest <= value <= 2 * highest - lowest:
                raise InputError(
                    f"{option('at')} gives {name} as {value:g}, far outside the stations' {lowest:g} to {highest:g}. "
                    f"Give the {wanted} as the study's catchments have them."
                )
    return east, north
