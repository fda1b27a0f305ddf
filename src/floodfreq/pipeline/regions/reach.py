"""The sites that a ready-made region can speak for, and what their user is told of it."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.design.columns import GAUGE, LABEL
from floodfreq.design.sites.transfer import LARGEST_FACTOR
from floodfreq.findings import Finding
from floodfreq.io.inputs.catchments import AREA, StationTable
from floodfreq.io.inputs.projection import to_degrees
from floodfreq.pipeline.regions.stored_models import About, Ready
from floodfreq.regional.core.positions import distances_km

DEGREES = ("longitude", "latitude")
_OTHER_NAMES = (("lon", "long", "lng", "gauge_lon", "X_long"), ("lat", "gauge_lat", "Y_lat"))
# A catchment may be smaller than all the gauged ones by the first factor, and larger by the second.
_SMALLER = 20
_LARGER = 3
_MOST_HINTED = 5


def with_degrees(table: StationTable, ready: Ready) -> StationTable:
    """With the columns `DEGREES`, where the table has its places under other names or on the region's own grid."""
    columns = {}
    for name, others in zip(DEGREES, _OTHER_NAMES, strict=True):
        if spelling := next(filter(table.has, (name, *others)), None):
            columns[name] = table.column(spelling, "the place").to_numpy()
    if not columns and ready.grid and all(map(table.has, ready.grid)):
        east, north = (table.column(name, "the place").to_numpy() for name in ready.grid)
        # A place that the grid cannot hold must be refused, and not pass for an unknown one.
        degrees = np.where(np.isnan(east + north), np.nan, np.nan_to_num(to_degrees(east, north, ready.crs)))
        columns = dict(zip(DEGREES, degrees, strict=True))
    if "longitude" in columns:
        east = columns["longitude"]
        columns["longitude"] = np.where((east > 180) & (east <= 360), east - 360, east)
    return table.with_columns(columns)


def _to_gauges_km(points: Floats, ready: Ready) -> Floats:
    """Sites × gauges. A point that is not on the globe is infinitely far away."""
    distances = distances_km(points[:, None, :], np.array([place for _, _, *place in ready.gauges]))
    return np.where(np.any(np.abs(points) > (180, 90), axis=1, keepdims=True), np.inf, distances)


def _places(sites: pd.DataFrame) -> Floats:
    return sites.reindex(columns=list(DEGREES)).to_numpy(dtype=float)


def nearest_gauge_km(sites: pd.DataFrame, ready: Ready) -> Floats:
    """NaN where the place is unknown."""
    return _to_gauges_km(_places(sites), ready).min(axis=1)


def beyond_reach(sites: pd.DataFrame, about: About, ready: Ready) -> Iterator[tuple[int, str, dict[str, Any]]]:
    """The row, the case of `not_predicted` and its fields, for each site far outside the region."""
    places = _places(sites)
    for row in np.flatnonzero(nearest_gauge_km(sites, ready) > ready.farthest_km).tolist():
        east, north = places[row]
        slips = np.array([[north, east], [-east, north], [east, -north]])
        meant = slips[_to_gauges_km(slips, ready).min(axis=1) <= ready.farthest_km]
        extent = [about.ranges[name] for name in DEGREES]
        facts = {"place": places[row], "meant": meant[:1], "farthest_km": ready.farthest_km, "extent": extent}
        yield row, "far_place", {"region": ready.name} | facts
    smallest, largest = about.ranges[AREA]
    for row, area in enumerate(sites[AREA]):
        if area < smallest / _SMALLER or area > largest * _LARGER:
            yield row, "far_area", {"region": ready.name, "area_km2": area, "limits": (smallest, largest)}
        elif np.isnan(area) and ready.derives_peaks:
            yield row, "no_area", {"region": ready.name}


def notes_on_region(sites: pd.DataFrame, ready: Ready) -> Iterator[Finding]:
    """How its peaks are made, and the gauges that may lie on the river of a site that names none."""
    if ready.derives_peaks:
        yield Finding("site_peaks")
    is_unlinked = (sites[GAUGE] == "").to_numpy()
    unlinked = sites[is_unlinked][:_MOST_HINTED]
    gauge_areas = np.array([area for _, area, *_ in ready.gauges])
    for label, area, distances in zip(
        unlinked[LABEL], unlinked[AREA], _to_gauges_km(_places(unlinked), ready), strict=True
    ):
        is_alike = np.abs(np.log(gauge_areas / area)) <= np.log(LARGEST_FACTOR)
        candidates = np.flatnonzero(is_alike & (distances <= np.sqrt(np.maximum(gauge_areas, area))))
        if candidates.size:
            nearest = candidates[distances[candidates].argmin()]
            gauge = {"gauge": ready.gauges[nearest][0], "area_km2": gauge_areas[nearest]}
            yield Finding("gauge_nearby", site=label, distance_km=distances[nearest], **gauge)
