"""An allowance for climate change, in columns beside the floods of today."""

import numpy as np
import pandas as pd

from floodfreq.study.config.climate_keys import ClimateSection

_FLOOD_TABLES = ("return_levels", "design_floods", "site_predictions", "site_predictive_levels")


def with_allowance(name: str, table: pd.DataFrame, climate: ClimateSection) -> pd.DataFrame:
    """A table of floods gains the columns, and any other stays as it is.

    Between the given return periods a factor is linear in their logarithm, and beyond them it stays.
    """
    if name not in _FLOOD_TABLES or not climate.is_asked:
        return table
    factors, log_periods = np.full(len(table), np.nan), np.log(table["return_period"].to_numpy(dtype=float))
    for place, rows in table.groupby(table.columns[0]).indices.items():
        allowance = climate.stations.get(place, climate.factor)
        if isinstance(allowance, dict):
            factors[rows] = np.interp(log_periods[rows], np.log(list(allowance)), list(allowance.values()))
        elif allowance is not None:
            factors[rows] = allowance
    bounds = [f"{bound}_m3s" for bound in ("estimate", "lower", "upper", "predictive") if f"{bound}_m3s" in table]
    return table.assign(climate_factor=factors, **{f"climate_{bound}": factors * table[bound] for bound in bounds})
