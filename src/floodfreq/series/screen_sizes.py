"""A last net for wrong units: floods that are too large or small for their catchment, or for their neighbours."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints
from floodfreq.findings import Finding

# The smallest change of unit that is common, from ft³/s to m³/s, is a factor of 35.
_SMALLEST_FACTOR = 15
_SMALLEST_GAP = 5
_SPREADS_APART = 5
_USUAL_FACTORS = {35.3: "ft³/s and m³/s", 1000: "l/s and m³/s"}
_MEDIAN_SHARE_OF_ENVELOPE = 0.3
_SMALLEST_MEDIAN_LSKM2 = 0.5


def envelope_m3s(area_km2: float, duration_h: Floats) -> Floats:
    """The largest floods measured anywhere, for a catchment of this area.

    Peaks follow Herschy (2002, Flow Measurement and Instrumentation 13): 100 A^0.8 for small catchments and 500 A^0.43
    for large ones. A mean over D hours cannot exceed the world's greatest rainfall, 422 D^0.475 mm (WMO 1994).
    """
    peak = min(100 * area_km2**0.8, 500 * area_km2**0.43)
    # The Amazon lies a little above the curve.
    peak = max(peak, 0.08 * area_km2)
    return np.minimum(peak, 422 * np.maximum(duration_h, 1e-3) ** -0.525 * area_km2 / 3.6)


def screen_against_area(maxima: pd.DataFrame, areas_km2: Mapping[str, float]) -> Iterator[Finding]:
    for station, floods in maxima[maxima["station"].isin(list(areas_km2))].groupby("station"):
        area = areas_km2[station]
        shares = floods["discharge_m3s"] / envelope_m3s(area, floods["duration_h"].to_numpy())
        for row in floods[shares > 1].drop_duplicates("year").itertuples():
            yield Finding(
                "implausible_flood.above_record", station, row.year, flood_m3s=row.discharge_m3s, area_km2=area
            )
        shortest = floods["duration_h"] == floods["duration_h"].min()
        median = floods.loc[shortest, "discharge_m3s"].median()
        if shares[shortest].median() > _MEDIAN_SHARE_OF_ENVELOPE:
            yield Finding("implausible_flood.high_median", station, median_m3s=median, area_km2=area)
        elif 0 < 1000 * median / area < _SMALLEST_MEDIAN_LSKM2:
            yield Finding("implausible_flood.low_median", station, median_lskm2=1000 * median / area)


def screen_unit_changes(station: str, years: Ints, floods: Floats) -> Iterator[Finding]:
    """Years that stand far apart from the others, by many times the others' own spread."""
    order = np.argsort(floods)[np.count_nonzero(floods <= 0) :]
    logs = np.log(floods[order])
    groups = np.split(np.arange(order.size), np.flatnonzero(np.diff(logs) > np.log(_SMALLEST_GAP)) + 1)
    usual = max(groups, key=len)
    if usual.size < 2:
        return
    for group in groups:
        distance = float(np.median(logs[group]) - np.median(logs[usual]))
        if abs(distance) > max(np.log(_SMALLEST_FACTOR), _SPREADS_APART * logs[usual].std(ddof=1)):
            factor = float(f"{np.exp(abs(distance)):.2g}")
            units = [names for usual_factor, names in _USUAL_FACTORS.items() if 0.4 < factor / usual_factor < 2.5]
            likely_units = units[0] if units else None
            for row in np.sort(order[group]):
                yield Finding(
                    "unit_change",
                    station,
                    years[row],
                    flood_m3s=floods[row],
                    factor=factor,
                    is_above=distance > 0,
                    units=likely_units,
                )
