"""The evidence for the recommended curves, from what the earlier steps gave."""

from collections.abc import Sequence

import pandas as pd

from floodfreq.curves.table import levels_table
from floodfreq.curves.tabulated import table_periods
from floodfreq.design.evidence import MAXIMA_COLUMNS, Evidence
from floodfreq.options.analysis import Analysis
from floodfreq.series.daily_years import with_alike_days, with_daily_years


def evidence_from(
    curves: pd.DataFrame,
    preferred: Sequence[str],
    regional_levels: pd.DataFrame,
    annual_maxima: pd.DataFrame,
    daily_years: pd.DataFrame,
    daily_means: pd.DataFrame,
    history: pd.DataFrame,
    options: Analysis,
) -> Evidence:
    """`preferred` has the models that may be recommended, the best first."""
    maxima = annual_maxima.reindex(columns=MAXIMA_COLUMNS)
    if len(daily_years):
        # A raised daily mean says nothing of the ratio, which made it.
        maxima = maxima[with_daily_years(maxima, daily_years)["log_error"].isna()]
    return Evidence(
        levels_table(curves[curves["model"].isin(preferred)]),
        preferred,
        table_periods(options.return_periods).tolist(),
        options.interval,
        regional=regional_levels,
        maxima=with_alike_days(maxima, daily_means),
        history=history,
    )
