"""The maxima of the study's seasons, and the GAM of each (floodGAM paper, last appendix)."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from floodfreq.atsite.settings import FitSettings
from floodfreq.errors import InputError
from floodfreq.io.discharge import read_discharge
from floodfreq.regional.comparison import score_models
from floodfreq.regional.explanation import partial_responses
from floodfreq.regional.folds import held_out_folds
from floodfreq.regional.gam import Gam
from floodfreq.regional.validation import cross_validate
from floodfreq.series.maxima import MAXIMA_TYPES
from floodfreq.series.seasons import seasonal_maxima
from floodfreq.study.region import RegionFiles, gauged_region, usable_maxima
from floodfreq.study.schema import Analysis
from floodfreq.study.stations import gather
from floodfreq.study.tables import in_order, join_parts


def collect_seasonal_maxima(
    seasons: Mapping[str, Mapping[str, Any]], peaks: Iterable[pd.DataFrame], analysis: Analysis, areas_km2: dict
) -> pd.DataFrame:
    """The `seasonal_maxima` table. A season has `files` of maxima, or else `months` to look for in the daily peaks."""
    rules, options, parts = analysis.maxima_rules(), analysis.read_options(areas_km2=areas_km2), []
    for name, season in seasons.items():
        given = gather((read_discharge(Path(file["path"]), options) for file in season["files"]), 1).maxima
        parts.append(given[given["duration_h"].isin(analysis.durations or given["duration_h"])].assign(season=name))
    months = {name: season["months"] for name, season in seasons.items() if not season["files"]}
    for batch in peaks:
        for station, days in batch.groupby("station"):
            parts += [seasonal_maxima(station, days, rules, *span).assign(season=name) for name, span in months.items()]
    table = join_parts(parts, ["season", *MAXIMA_TYPES])
    for name in seasons.keys() - set(table["season"]):
        raise InputError(f"The season '{name}' has no maxima at the study's durations. Check regional.seasons.")
    return in_order("seasonal_maxima", table)


def model_seasons(
    maxima: pd.DataFrame, files: RegionFiles, gam_for: Callable[..., Gam], settings: FitSettings, min_years: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The tables `seasonal_responses` and `seasonal_scores`, with the predictors and folds of the annual GAM."""
    responses, scores = [], []
    for season, own in maxima[maxima["station"].isin(files.folds.index)].groupby("season"):
        if (usable := usable_maxima(own, min_years)[0]).empty:
            raise InputError(f"The season '{season}' has floods at too few stations. Remove it from regional.seasons.")
        region = gauged_region(usable, files.region.descriptors, settings)
        responses.append(partial_responses(gam_for(), region, settings.interval)[0].assign(season=season))
        result = cross_validate(
            str(season), gam_for, region, files.folds, held_out_folds(files.folds), settings.interval
        )
        scores.append(score_models(result.medians).rename(columns={"model": "season"}))
    if not responses:
        raise InputError("The tables under regional.seasons name none of the study's stations. Ids must match as text.")
    return join_parts(responses, ["season", *responses[0].columns[:-1]]), join_parts(scores)
