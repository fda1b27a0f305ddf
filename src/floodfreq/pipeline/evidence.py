"""The evidence for the recommended curves, from what the earlier steps gave."""

from collections.abc import Sequence

import pandas as pd

from floodfreq.atsite.models import MIXED, MODELS
from floodfreq.curves.table import levels_table
from floodfreq.curves.tabulated import table_periods
from floodfreq.design.evidence import MAXIMA_COLUMNS, Evidence
from floodfreq.design.treatments import treatments_in
from floodfreq.options.analysis import Analysis
from floodfreq.series.daily_years import ratio_maxima
from floodfreq.series.history import without_seasons


def evidence_from(
    curves: pd.DataFrame,
    preferred: Sequence[str],
    regional_levels: pd.DataFrame,
    annual_maxima: pd.DataFrame,
    daily_years: pd.DataFrame,
    daily_means: pd.DataFrame,
    history: pd.DataFrame,
    screening: pd.DataFrame,
    options: Analysis,
) -> Evidence:
    """`preferred` has the models that may be recommended, the best first.

    The history and the region describe whole years, and so are no evidence on a season.
    """
    choices = options.record.choices()
    if len(regional_levels):
        seasonal = [station for station in regional_levels["station"].unique() if choices.at(station).season]
        regional_levels = regional_levels[~regional_levels["station"].isin(seasonal)]
    return Evidence(
        levels_table(_without_partial_mixed(curves[curves["model"].isin(preferred)])),
        preferred,
        table_periods(options.return_periods).tolist(),
        options.interval,
        regional=regional_levels,
        maxima=ratio_maxima(annual_maxima.reindex(columns=MAXIMA_COLUMNS), daily_years, daily_means),
        history=without_seasons(history, choices),
        treatments=treatments_in(screening),
    )


def _without_partial_mixed(curves: pd.DataFrame) -> pd.DataFrame:
    """A station's design floods come from one model, so `MIXED` must have all the durations that were fitted."""
    is_mixed = curves["model"] == MIXED
    if not is_mixed.any():
        return curves
    pooled = curves[curves["model"].isin([name for name, model in MODELS.items() if not model.has_own_stage])]
    needed = curves["station"].map(pooled.groupby("station")["duration_h"].nunique())
    return curves[~is_mixed | ~(is_mixed.groupby(curves["station"]).transform("sum") < needed)]
