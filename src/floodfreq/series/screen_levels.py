"""Fitted floods that should not pass for an answer without a word."""

import numpy as np
import pandas as pd

from floodfreq.arrays import Mask
from floodfreq.curves.table import FLOOD_COLUMNS, KEY_COLUMNS
from floodfreq.findings import Finding

# A limit that differs from the estimate by this factor says nothing that an engineer could use.
_UNBOUNDED_FACTOR = 20.0
# In years.
_SELDOM_DRY = 50


def is_unbounded(levels: pd.DataFrame) -> Mask:
    """A river that runs dry has frequent floods near zero, which do not count."""
    estimate, lower, upper = (levels[name].to_numpy(dtype=float) for name in FLOOD_COLUMNS)
    is_rare = levels["return_period"].to_numpy() >= _SELDOM_DRY
    is_open_above = (upper > _UNBOUNDED_FACTOR * estimate) & (is_rare | (lower > 0))
    is_open_below = (estimate > _UNBOUNDED_FACTOR * lower) & is_rare
    return (is_open_above | is_open_below) & (estimate > 0)


def screen_levels(levels: pd.DataFrame) -> list[Finding]:
    """Of the table `return_levels`: the floods that the record cannot bound, and estimates that lie on a bound."""
    estimate, lower, upper = (levels[name].to_numpy(dtype=float) for name in FLOOD_COLUMNS)
    is_on_bound = np.logical_xor(estimate == lower, estimate == upper) & (estimate > 0)
    findings = []
    for kind, holds in (("unbounded", is_unbounded(levels)), ("estimate_on_bound", is_on_bound)):
        if not holds.any():
            continue
        for (station, model, duration), periods in levels[holds].groupby(KEY_COLUMNS)["return_period"]:
            findings.append(Finding(kind, station, duration_h=duration, model=model, return_periods=sorted(periods)))
    return findings
