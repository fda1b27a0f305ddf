"""The maxima of an ensemble of records, as ratios to the recorded maxima."""

import numpy as np
import pandas as pd

from floodfreq.errors import InputError
from floodfreq.frames import join_parts
from floodfreq.samples.ratings import RECORD_RATIO_TYPES

# Most recorded floods lie within the range of their draws, or this share beyond it.
_MARGIN = 0.05
_FEWEST_WITHIN = 0.8


def ratios_to_record(draws: pd.DataFrame, recorded: pd.DataFrame) -> pd.DataFrame:
    """Both are annual maxima: `draws` has each draw as a station, and `recorded` is the station's own.

    A table of draws need not name its duration, so it belongs to the one that it matches best.
    """
    draws = draws.assign(draw=pd.factorize(draws["station"])[0])
    parts = []
    for duration, of_duration in draws.groupby("duration_h"):
        pairs = of_duration[["year", "draw", "discharge_m3s"]].merge(recorded, on="year", suffixes=("_drawn", ""))
        pairs = pairs.assign(ratio=pairs["discharge_m3s_drawn"] / pairs["discharge_m3s"])
        pairs = pairs[np.isfinite(pairs["ratio"]) & (pairs["ratio"] > 0)]
        if len(pairs):
            misfits = np.log(pairs["ratio"]).abs().groupby(pairs["duration_h"]).median()
            matched = duration if draws["duration_h"].nunique() > 1 else misfits.idxmin()
            parts.append(pairs[pairs["duration_h"] == matched])
    if not parts or (ratios := join_parts(parts)).empty:
        raise InputError("its draws share no year with the record. Check that they are this station's.")
    ranges = ratios.groupby(["duration_h", "year"])["ratio"].agg(["min", "max"])
    if np.mean((ranges["min"] <= 1 + _MARGIN) & (ranges["max"] >= 1 - _MARGIN)) < _FEWEST_WITHIN:
        raise InputError(
            f"many recorded floods lie outside the range of their draws, which are typically "
            f"{ratios['ratio'].median():.3g} times as large. Check the station, the unit, the start of the year and "
            "the season."
        )
    return ratios[list(RECORD_RATIO_TYPES)].astype(RECORD_RATIO_TYPES)
