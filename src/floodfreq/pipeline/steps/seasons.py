"""The maxima of the study's seasons, and the GAM of each (floodGAM paper, last appendix)."""

import functools
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import pandas as pd

from floodfreq.atsite.regional_samples import gauged_region, usable_maxima
from floodfreq.atsite.settings import FitSettings
from floodfreq.errors import InputError
from floodfreq.frames import join_parts
from floodfreq.io.discharge import read_discharge
from floodfreq.io.tables.source import Origin
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.gathering import gather
from floodfreq.pipeline.regions.model_inputs import ModelInputs, RegionTables
from floodfreq.pipeline.stage import SEASONAL_MAXIMA
from floodfreq.regional.core.region import AREA
from floodfreq.regional.diagnostics.explanation import partial_responses
from floodfreq.regional.evaluation.comparison import score_models
from floodfreq.regional.evaluation.folds import held_out_folds
from floodfreq.regional.evaluation.validation import cross_validate
from floodfreq.regional.models.gam import Gam
from floodfreq.series.maxima import MAXIMA_TYPES
from floodfreq.series.seasons import seasonal_maxima


def seasons(
    region: RegionTables,
    selection: pd.DataFrame,
    peaks_parts: Iterable[pd.DataFrame],
    catchments: Origin,
    model_settings: Mapping[str, Any],
    season_sources: Mapping[str, Mapping[str, Any]],
    options: Analysis,
) -> Outputs:
    inputs = ModelInputs.of(region, catchments, model_settings, options, selection)
    maxima = _seasonal_maxima(season_sources, peaks_parts, options, inputs.region.descriptors[AREA].to_dict())
    gam_for = functools.partial(inputs.model, "gam", options.seed)
    responses, scores = _model_seasons(maxima, inputs, gam_for, options.fit_settings())
    return {"seasonal_maxima": maxima, "seasonal_responses": responses, "seasonal_scores": scores}


def _seasonal_maxima(
    seasons: Mapping[str, Mapping[str, Any]], peaks: Iterable[pd.DataFrame], analysis: Analysis, areas_km2: dict
) -> pd.DataFrame:
    """The `seasonal_maxima` table. A season has `files` of maxima, or else `months` to look for in the daily peaks."""
    rules = analysis.maxima_rules()
    options = analysis.read_options(areas_km2=areas_km2)
    parts = []
    for name, season in seasons.items():
        given = gather((read_discharge(file, options) for file in season["files"]), 1).maxima
        parts.append(given[given["duration_h"].isin(analysis.durations or given["duration_h"])].assign(season=name))
    months = {name: season["months"] for name, season in seasons.items() if not season["files"]}
    for batch in peaks:
        for station, days in batch.groupby("station"):
            parts += [seasonal_maxima(station, days, rules, *span).assign(season=name) for name, span in months.items()]
    table = join_parts(parts, ["season", *MAXIMA_TYPES])
    if empty := seasons.keys() - set(table["season"]):
        raise InputError(f"The season '{min(empty)}' has no maxima at the study's durations. Check regional.seasons.")
    return SEASONAL_MAXIMA.arranged(table)


def _model_seasons(
    maxima: pd.DataFrame, inputs: ModelInputs, gam_for: Callable[..., Gam], settings: FitSettings
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The tables `seasonal_responses` and `seasonal_scores`, with the predictors and folds of the annual GAM."""
    responses, scores = [], []
    for season, season_maxima in maxima[maxima["station"].isin(inputs.folds.index)].groupby("season"):
        if (usable := usable_maxima(season_maxima, settings.min_years)[0]).empty:
            raise InputError(f"The season '{season}' has floods at too few stations. Remove it from regional.seasons.")
        region = gauged_region(usable, inputs.region.descriptors, settings)
        responses.append(partial_responses(gam_for(), region, settings.interval)[0].assign(season=season))
        result = cross_validate(
            str(season), gam_for, region, inputs.folds, held_out_folds(inputs.folds), settings.interval
        )
        scores.append(score_models(result.medians).rename(columns={"model": "season"}))
    if not responses:
        raise InputError("The tables under regional.seasons name none of the study's stations. Ids must match as text.")
    return join_parts(responses, ["season", *responses[0].columns[:-1]]), join_parts(scores)
