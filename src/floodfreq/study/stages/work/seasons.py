"""The maxima of the study's seasons, and the GAM of each (floodGAM paper, last appendix)."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from floodfreq.atsite.settings import FitSettings
from floodfreq.errors import InputError
from floodfreq.io.discharge import read_discharge
from floodfreq.regional.diagnostics.explanation import partial_responses
from floodfreq.regional.evaluation.comparison import score_models
from floodfreq.regional.evaluation.folds import held_out_folds
from floodfreq.regional.evaluation.validation import cross_validate
from floodfreq.regional.models.gam import Gam
from floodfreq.series.maxima import MAXIMA_TYPES
from floodfreq.series.seasons import seasonal_maxima
from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.explanation import SEASONAL_MAXIMA
from floodfreq.study.stages.work.region import gauged_region, usable_maxima
from floodfreq.study.stages.work.region_files import RegionFiles
from floodfreq.study.stages.work.stations import gather
from floodfreq.study.store.tables import join_parts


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
    if empty := seasons.keys() - set(table["season"]):
        raise InputError(f"The season '{min(empty)}' has no maxima at the study's durations. Check regional.seasons.")
    return SEASONAL_MAXIMA.arranged(table)


def model_seasons(
    maxima: pd.DataFrame, files: RegionFiles, gam_for: Callable[..., Gam], settings: FitSettings, min_years: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The tables `seasonal_responses` and `seasonal_scores`, with the predictors and folds of the annual GAM."""
    responses, scores = [], []
    for season, season_maxima in maxima[maxima["station"].isin(files.folds.index)].groupby("season"):
        if (usable := usable_maxima(season_maxima, min_years)[0]).empty:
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
