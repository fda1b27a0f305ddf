"""From all parts of a table to the table that users get."""

import pandas as pd

from floodfreq.design.climate import with_allowance
from floodfreq.design.columns import with_design_last, with_volumes
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.stages.registry import all_tables

_FLOOD_TABLES = (
    *("return_levels", "design_floods", "site_predictions", "site_predictive_levels"),
    *("transferred_levels", "transferred_floods"),
)


def published(name: str, rows: pd.DataFrame, options: Analysis) -> pd.DataFrame:
    """In its order, and if it has floods, with their volumes and any allowance for climate change."""
    table = all_tables()[name].arranged(rows)
    if name not in _FLOOD_TABLES:
        return table
    if options.climate.is_asked:
        table = with_allowance(table, options.climate.factor, options.climate.stations)
    return with_design_last(with_volumes(table))
