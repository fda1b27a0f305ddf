"""Many curves as one table with a row for each, and the result tables that are read off them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.curves.draws import anchors_within
from floodfreq.curves.tabulated import ESTIMATE, GRID_PERIODS, LOWER, UPPER, TabulatedCurve
from floodfreq.frames import join_parts, typed_table

KEY_COLUMNS = ["station", "model", "duration_h"]
FLOOD_COLUMNS = ["estimate_m3s", "lower_m3s", "upper_m3s"]
LEVEL_COLUMNS = [*KEY_COLUMNS, "return_period", *FLOOD_COLUMNS]
RARITY_COLUMNS = [*KEY_COLUMNS, "discharge_m3s", "return_period", "lower", "upper", "aep"]
_KEY_TYPES = {"station": "str", "model": "str", "duration_h": "float64", "interval": "float64"}
# Each cell holds the bytes of one of a curve's arrays.
_ARRAY_TYPES = dict.fromkeys(["periods", "levels", "positions"], "object")
# In place of a model's name: the curve to design with.
RECOMMENDED = "recommended"
# The two kinds of `place`.
STATION = "station"
SITE = "site"


class CurveKey(NamedTuple):
    station: str
    model: str
    duration_h: float


def curve_table(curves: Iterable[tuple[tuple[str, str, float], TabulatedCurve]]) -> pd.DataFrame:
    """From each curve's station, model and duration, and the curve."""
    rows = []
    for key, curve in curves:
        positions = b"" if curve.positions is None else curve.positions.tobytes()
        rows.append((*key, curve.interval, curve.periods.tobytes(), curve.levels.tobytes(), positions))
    return typed_table(rows, _KEY_TYPES | _ARRAY_TYPES)


def curves_of_places(station_curves: pd.DataFrame, site_curves: pd.DataFrame) -> pd.DataFrame:
    """One table of curves, whose column `place` tells a station from a site."""
    return join_parts([station_curves.assign(unit="m3s", place=STATION), site_curves.assign(place=SITE)])


def curve_in(row: Any) -> TabulatedCurve:
    periods = np.frombuffer(row.periods)
    positions = None
    if row.positions:
        positions = np.frombuffer(row.positions, np.int8).reshape(anchors_within(periods).size, -1)
    return TabulatedCurve(periods, np.frombuffer(row.levels).reshape(3, -1), row.interval, positions)


def curves_in(table: pd.DataFrame) -> Iterator[tuple[CurveKey, TabulatedCurve]]:
    for row in table.itertuples():
        yield CurveKey(row.station, row.model, row.duration_h), curve_in(row)


def levels_table(curves: pd.DataFrame, periods: Sequence[float] | Floats | None = None) -> pd.DataFrame:
    """The `return_levels` table at these of the tabulated return periods, or at all.

    A design storm has no interval and only a few return periods of its own, which it keeps.
    """
    if curves.empty:
        return pd.DataFrame(columns=LEVEL_COLUMNS)
    counts = np.array([len(cell) for cell in curves["periods"]]) // np.dtype(float).itemsize
    row_periods = np.frombuffer(b"".join(curves["periods"]))
    floods = np.hstack([np.frombuffer(cell).reshape(3, -1) for cell in curves["levels"]])
    is_kept = np.full(row_periods.size, True)
    if periods is not None:
        is_kept = np.isin(row_periods, periods) | np.isnan(floods[LOWER])
    keys = curves[KEY_COLUMNS].take(np.repeat(np.arange(len(curves)), counts)[is_kept]).reset_index(drop=True)
    return keys.assign(return_period=row_periods[is_kept], **dict(zip(FLOOD_COLUMNS, floods[:, is_kept], strict=True)))


def rarity_table(curves: pd.DataFrame, floods_at: Callable[[str], Sequence[float]]) -> pd.DataFrame:
    """The `flood_rarity` table, for the discharges in m³/s that `floods_at` gives for each station.

    A flood above a whole curve has an infinite return period. A curve that ends early could not tell, and has no rows.
    """
    rows = []
    for key, curve in curves_in(curves):
        floods = np.array(floods_at(key.station), dtype=float)
        if floods.size and curve.periods[-1] >= GRID_PERIODS[-1]:
            # The curve's upper bound reaches a flood at the shortest return period.
            chances = np.array([curve.exceedance(floods, row) for row in (ESTIMATE, UPPER, LOWER)])
            with np.errstate(divide="ignore"):
                rows += [(*key, *row) for row in zip(floods, *(1 / chances), chances[0], strict=True)]
    return pd.DataFrame(rows, columns=RARITY_COLUMNS)
