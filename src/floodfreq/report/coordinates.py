"""Where the stations and sites lie: on the study's own grid, and on the globe."""

import numpy as np
import pandas as pd

from floodfreq.curves.table import SITE, STATION
from floodfreq.design.columns import LABEL
from floodfreq.errors import count_of, enumerate_some
from floodfreq.frames import join_parts
from floodfreq.io.inputs.projection import WGS84, to_degrees
from floodfreq.regional.core.positions import are_degrees
from floodfreq.regional.core.region import AREA
from floodfreq.report.results import PageContext, Tables

_KM_PER_DEGREE = 111.2
_FEWEST_TO_JUDGE = 5


def grid_points(tables: Tables, context: PageContext) -> pd.DataFrame:
    """The `east` and `north` of each place that has both, indexed by its kind and name."""
    parts = []
    for place, table_name, name_column in ((STATION, "station_points", "station"), (SITE, "sites", LABEL)):
        if context.coordinates and table_name in tables:
            points = tables[table_name].reindex(columns=[name_column, *context.coordinates])
            parts.append(points.set_axis(["name", "east", "north"], axis=1).assign(place=place).dropna())
    return join_parts(parts, ["place", "name", "east", "north"]).set_index(["place", "name"]).astype(float)


def has_degrees(points: pd.DataFrame, context: PageContext) -> bool:
    """Judged by the stations, so that one mistyped site cannot change it."""
    stations = points[points.index.get_level_values("place") == STATION]
    return bool(context.coordinates and are_degrees(stations["east"], stations["north"], context.coordinates[1]))


def globe_points(tables: Tables, context: PageContext) -> tuple[pd.DataFrame, str]:
    """The `longitude` and `latitude` in WGS 84 of the places for which they are known, and why others have none."""
    points = grid_points(tables, context)
    columns = " and ".join(context.coordinates or ())
    crs = context.crs or (WGS84 if has_degrees(points, context) else None)
    if crs is None:
        return points[:0], f"The coordinate system of {columns} is not known. State it under regional.crs."
    longitudes, latitudes = to_degrees(points["east"].to_numpy(), points["north"].to_numpy(), crs)
    degrees = pd.DataFrame({"longitude": longitudes, "latitude": latitudes}, points.index)
    remedy = f"Check regional.crs, and the order and the unit of {columns}."
    is_lost = degrees["longitude"].isna()
    # A system that most places do not fit is the wrong one for the others too.
    if is_lost.mean() > 0.5:
        return degrees[:0], f"The places lie far outside the area of {crs}. {remedy}"
    if _are_crowded(degrees.dropna(), tables):
        return degrees[:0], f"In {crs} all places lie closer together than one catchment is wide. {remedy}"
    if is_lost.any():
        names = enumerate_some(degrees.index[is_lost].get_level_values("name"))
        return (
            degrees.dropna(),
            f"Far outside the area of {crs}: {count_of(is_lost.sum(), 'place')} ({names}). {remedy}",
        )
    return degrees, ""


def _are_crowded(degrees: pd.DataFrame, tables: Tables) -> bool:
    """As when kilometres or degrees are read as metres."""
    if len(degrees) < _FEWEST_TO_JUDGE:
        return False
    spans = degrees.max() - degrees.min()
    width = spans["longitude"] * np.cos(np.radians(degrees["latitude"].mean()))
    return bool(
        _KM_PER_DEGREE * np.hypot(width, spans["latitude"]) < 0.5 * np.sqrt(tables["catchments"][AREA].median())
    )
