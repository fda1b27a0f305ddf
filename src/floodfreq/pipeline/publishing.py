"""From all parts of a table to the table that users get."""

import pandas as pd

from floodfreq.design.climate import with_allowance
from floodfreq.design.columns import with_design_last
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.stages.registry import all_tables

_FLOOD_TABLES = (
    *("return_levels", "design_floods", "site_predictions", "site_predictive_levels"),
    *("transferred_levels", "transferred_floods"),
)


def published(name: str, rows: pd.DataFrame, options: Analysis) -> pd.DataFrame:
    """In its order, and with any allowance for climate change."""
    table = all_tables()[name].arranged(rows)
    if name in _FLOOD_TABLES and options.climate.is_asked:
        return with_design_last(with_allowance(table, options.climate.factor, options.climate.stations))
    return table
