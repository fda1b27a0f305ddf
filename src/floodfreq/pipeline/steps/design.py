"""Recommend one curve for each station."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from floodfreq.curves.ceilings import floods_held_below
from floodfreq.curves.table import KEY_COLUMNS, levels_table
from floodfreq.design.cautions import caution_table, with_cautions
from floodfreq.design.curves import recommended_curves
from floodfreq.design.recommended import COLUMNS, design_floods, record_levels
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.evidence import evidence_from


def design(
    curves: pd.DataFrame,
    year_curves: pd.DataFrame,
    regional_levels: pd.DataFrame,
    annual_maxima: pd.DataFrame,
    year_maxima: pd.DataFrame,
    daily_years: pd.DataFrame,
    daily_means: pd.DataFrame,
    history: pd.DataFrame,
    screening: pd.DataFrame,
    preferred: Sequence[str],
    source: str,
    sources_by_station: Mapping[str, str],
    options: Analysis,
) -> Outputs:
    """`preferred` has the models that may be recommended, the best first."""
    evidence = evidence_from(
        curves, preferred, regional_levels, annual_maxima, daily_years, daily_means, history, screening, options
    )
    whole_curves = design_floods(evidence, source, sources_by_station)
    if len(year_curves):
        # The durations share their evidence by other ratios in the season, which could lift it above the year again.
        of_years = replace(
            evidence,
            levels=levels_table(year_curves[year_curves["model"].isin(preferred)]),
            regional=evidence.regional[:0],
            maxima=year_maxima.assign(discharge_m3s=year_maxima["ratio_m3s"]).dropna(subset="discharge_m3s"),
            history=history,
        )
        ceilings = design_floods(of_years, source, sources_by_station)
        whole_curves = floods_held_below(whole_curves, ceilings, [*KEY_COLUMNS, "return_period"])
    is_asked = whole_curves["return_period"].isin(options.return_periods) | whole_curves["lower_m3s"].isna()
    floods = whole_curves[is_asked].reset_index(drop=True)
    cautions = caution_table(
        floods,
        screening,
        annual_maxima.reindex(columns=["station", "duration_h"]),
        record_levels(evidence.levels, preferred),
        dict(regional_levels.reindex(columns=["model", "caution"]).drop_duplicates().to_numpy()),
    )
    return {
        "design_floods": with_cautions(floods[COLUMNS], cautions),
        "design_cautions": cautions,
        "curves": recommended_curves(whole_curves, curves, options.interval),
    }
