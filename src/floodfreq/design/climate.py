"""An allowance for climate change, in columns beside the floods of today."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

# One factor, or one for each of some return periods.
Allowance = float | Mapping[float, float] | None


def with_allowance(table: pd.DataFrame, default: Allowance, by_place: Mapping[str, Allowance]) -> pd.DataFrame:
    """A table of floods, whose first column names the place, with `climate_factor` and the floods times that.

    Between the given return periods a factor is linear in their logarithm, and beyond them it stays.
    """
    factors = np.full(len(table), np.nan)
    log_periods = np.log(table["return_period"].to_numpy(dtype=float))
    for place, rows in table.groupby(table.columns[0]).indices.items():
        allowance = by_place.get(place, default)
        if isinstance(allowance, Mapping):
            factors[rows] = np.interp(log_periods[rows], np.log(list(allowance)), list(allowance.values()))
        elif allowance is not None:
            factors[rows] = allowance
    bounds = [f"{bound}_m3s" for bound in ("estimate", "lower", "upper", "predictive") if f"{bound}_m3s" in table]
    return table.assign(climate_factor=factors, **{f"climate_{bound}": factors * table[bound] for bound in bounds})
