"""The recommended floods as whole curves."""

from collections.abc import Iterator

import pandas as pd

from floodfreq.curves.table import FLOOD_COLUMNS, KEY_COLUMNS, RECOMMENDED, curve_in, curve_table
from floodfreq.curves.tabulated import TabulatedCurve


def recommended_curves(floods: pd.DataFrame, model_curves: pd.DataFrame, interval: float) -> pd.DataFrame:
    """A table of curves from `design_floods` at all tabulated periods.

    Each keeps the draws of the model that it starts from, which follow its bounds.
    """
    return curve_table(_each_curve(floods, model_curves, interval))


def _each_curve(
    floods: pd.DataFrame, model_curves: pd.DataFrame, interval: float
) -> Iterator[tuple[tuple[str, str, float], TabulatedCurve]]:
    rows = {(row.station, row.model, row.duration_h): row for row in model_curves.itertuples()}
    periods = floods["return_period"].to_numpy(dtype=float)
    levels = floods[FLOOD_COLUMNS].to_numpy(dtype=float)
    for (station, model, duration), places in floods.groupby(KEY_COLUMNS).indices.items():
        row = rows.get((station, model, duration))
        positions = None if row is None else curve_in(row).positions
        yield (station, RECOMMENDED, duration), TabulatedCurve(periods[places], levels[places].T, interval, positions)
