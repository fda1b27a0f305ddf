"""The coordinate system of a study's places, and their longitudes and latitudes."""

from typing import TYPE_CHECKING

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.errors import InputError

if TYPE_CHECKING:
    from pyproj import CRS

WGS84 = "EPSG:4326"
# A country often keeps to one zone of a grid far beyond that zone's edge, as Norway does to UTM 33.
_MARGIN_DEGREES = 15


def read_crs(text: str) -> "CRS":
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    remedy = "Give its EPSG code, as in EPSG:25833, or its PROJ text."
    try:
        crs = CRS.from_user_input(text)
    except CRSError:
        raise InputError(f"'{text}' is no known coordinate system. {remedy}") from None
    if not (crs.is_projected or crs.is_geographic):
        raise InputError(f"'{text}' is {crs.name}, which has no east and north. {remedy}")
    return crs


def to_degrees(east: Floats, north: Floats, crs_text: str) -> tuple[Floats, Floats]:
    """Longitudes and latitudes in WGS 84. Both are NaN for a point far outside the area that the system is made for."""
    from pyproj import Transformer

    crs = read_crs(crs_text)
    longitudes, latitudes = Transformer.from_crs(crs, WGS84, always_xy=True).transform(east.tolist(), north.tolist())
    longitudes = np.nan_to_num(longitudes, nan=np.nan, posinf=np.nan, neginf=np.nan)
    latitudes = np.array(latitudes)
    is_known = (np.abs(latitudes) <= 90) & (np.abs(longitudes) <= 360)
    if area := crs.area_of_use:
        # An area may span the 180th meridian.
        width = (area.east - area.west) % 360 or 360
        is_known &= (longitudes - area.west + _MARGIN_DEGREES) % 360 <= width + 2 * _MARGIN_DEGREES
        is_known &= (area.south - _MARGIN_DEGREES <= latitudes) & (latitudes <= area.north + _MARGIN_DEGREES)
    longitudes = np.where(np.abs(longitudes) > 180, (longitudes + 180) % 360 - 180, longitudes)
    return np.where(is_known, longitudes, np.nan), np.where(is_known, latitudes, np.nan)
