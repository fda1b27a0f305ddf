"""An allowance for climate change, in columns beside the floods of today."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.design.columns import LABEL

# One factor, or one for each of some return periods.
Allowance = float | Mapping[float, float] | None
_ADJUSTED = ("estimate_m3s", "lower_m3s", "upper_m3s", "predictive_m3s", "design_lskm2", "design_m3s", "discharge_m3s")


def factors_at(allowance: Allowance, periods: Floats) -> Floats:
    """Between the given return periods a factor is linear in their logarithm, and beyond them it stays. None is NaN."""
    if isinstance(allowance, Mapping):
        return np.interp(np.log(periods), np.log(list(allowance)), list(allowance.values()))
    return np.full(periods.size, np.nan if allowance is None else allowance)


def with_allowance(table: pd.DataFrame, default: Allowance, by_place: Mapping[str, Allowance]) -> pd.DataFrame:
    """A table of floods, whose first column names the place, with `climate_factor` and the floods times that."""
    factors = np.full(len(table), np.nan)
    periods = table["return_period"].to_numpy(dtype=float)
    names = table.iloc[:, 0].to_numpy()
    for label, rows in table.groupby(LABEL if LABEL in table else table.columns[0]).indices.items():
        factors[rows] = factors_at(by_place.get(label, by_place.get(names[rows[0]], default)), periods[rows])
    adjusted = {f"climate_{name}": factors * table[name] for name in _ADJUSTED if name in table}
    return table.assign(climate_factor=factors, **adjusted)
