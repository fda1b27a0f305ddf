"""Curves that may not exceed others, as a season's floods cannot exceed those of the whole year."""

from dataclasses import replace

import numpy as np
import pandas as pd

from floodfreq.curves.table import FLOOD_COLUMNS, CurveKey, curve_table, curves_in
from floodfreq.curves.tabulated import ESTIMATE

# A smaller change does not show in three digits.
_VISIBLE_SHARE = 0.001


def held_below(curves: pd.DataFrame, ceilings: pd.DataFrame) -> tuple[pd.DataFrame, dict[CurveKey, list[float]]]:
    """No estimate or bound then exceeds that of the ceiling with the same key, which has the same return periods.

    Also gives the return periods at which each estimate was lowered.
    """
    by_key = dict(curves_in(ceilings))
    held, lowered = [], {}
    for key, curve in curves_in(curves):
        if key in by_key:
            levels = np.fmin(curve.levels, by_key[key].levels)
            is_lowered = levels[ESTIMATE] < (1 - _VISIBLE_SHARE) * curve.levels[ESTIMATE]
            lowered[key] = curve.periods[is_lowered].tolist()
            curve = replace(curve, levels=levels)
        held.append((key, curve))
    return curve_table(held), lowered


def floods_held_below(floods: pd.DataFrame, ceilings: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """The same for tables of floods, whose rows are matched by the `keys`."""
    if floods.empty or ceilings.empty:
        return floods
    highest = floods[keys].merge(ceilings[[*keys, *FLOOD_COLUMNS]], "left")[FLOOD_COLUMNS].to_numpy(dtype=float)
    own = floods[FLOOD_COLUMNS].to_numpy(dtype=float)
    return floods.assign(**dict(zip(FLOOD_COLUMNS, np.where(highest < own, highest, own).T, strict=True)))
