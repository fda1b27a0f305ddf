"""The recommended floods as whole curves."""

from collections.abc import Iterator

import pandas as pd

from floodfreq.curves.draws import is_anchor, with_further_error
from floodfreq.curves.table import FLOOD_COLUMNS, KEY_COLUMNS, RECOMMENDED, curve_in, curve_table
from floodfreq.curves.tabulated import TabulatedCurve
from floodfreq.design.durations import LEAD, RATIO_SHARE


def recommended_curves(
    floods: pd.DataFrame, model_curves: pd.DataFrame, interval: float, name: str = RECOMMENDED
) -> pd.DataFrame:
    """A table of curves from `design_floods` at all tabulated periods, which have the model `name`.

    Each keeps the draws of the model that it starts from, which follow its bounds. Durations that share their evidence
    share their draws too, but for the error of their ratio.
    """
    return curve_table(_each_curve(floods, model_curves, interval, name))


def _each_curve(
    floods: pd.DataFrame, model_curves: pd.DataFrame, interval: float, name: str
) -> Iterator[tuple[tuple[str, str, float], TabulatedCurve]]:
    rows = {(row.station, row.model, row.duration_h): row for row in model_curves.itertuples()}
    periods = floods["return_period"].to_numpy(dtype=float)
    levels = floods[FLOOD_COLUMNS].to_numpy(dtype=float)
    leads = floods[LEAD].to_numpy(dtype=float)
    ratio_shares = floods[RATIO_SHARE].to_numpy(dtype=float)
    for (station, model, duration), places in floods.groupby(KEY_COLUMNS).indices.items():
        row = rows.get((station, model, leads[places[0]]))
        positions = None if row is None else curve_in(row).positions
        if positions is not None and ratio_shares[places].any():
            positions = with_further_error(positions, ratio_shares[places][is_anchor(periods[places])], interval)
        yield (station, name, duration), TabulatedCurve(periods[places], levels[places].T, interval, positions)
