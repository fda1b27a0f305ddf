"""One regional model, fitted in one process through the same steps as in a study."""

import functools
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd
from pydantic import ValidationError

from floodfreq.errors import InputError
from floodfreq.findings import findings_table
from floodfreq.regional.core.model import FittedModel
from floodfreq.regional.core.region import AREA, STANDARD_PERIODS
from floodfreq.regional.evaluation import comparison, validation
from floodfreq.regional.evaluation.folds import held_out_folds
from floodfreq.regional.evaluation.selection import Selection
from floodfreq.series.screen_sizes import screen_against_area
from floodfreq.study.commands.single_files import FileResults
from floodfreq.study.config.loader import explain
from floodfreq.study.config.regional_keys import RegionalSection
from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.regional import CV_LEVELS, CV_PREDICTIONS
from floodfreq.study.stages.work.descriptors import Descriptors
from floodfreq.study.stages.work.model_store import fit_final
from floodfreq.study.stages.work.region import usable_maxima
from floodfreq.study.stages.work.region_files import (
    RANDOM,
    RegionFiles,
    RegionSources,
    region_tables,
    without_unfit_models,
)
from floodfreq.study.store.model_files import About


def regional_from(keys: dict[str, Any], priors: str) -> RegionalSection:
    try:
        given = {key: value for key, value in keys.items() if value is not None}
        return RegionalSection.model_validate(given).under_priors(priors)
    except ValidationError as error:
        raise InputError(explain(error, RegionalSection)[1]) from None


def fit_one_model(
    paths: Sequence[Path], catchments: Path, analysis: Analysis, regional: RegionalSection, cross_validate: bool
) -> tuple[About, FittedModel, dict[str, pd.DataFrame]]:
    """The model is the one in `regional.models`. Also returns the result tables by name."""
    (name,), seed = regional.models, analysis.seed
    descriptors = Descriptors.read(catchments, analysis.read_options())
    read = FileResults.read(paths, analysis, None, descriptors.areas_km2)
    maxima, findings = usable_maxima(read.tables["annual_maxima"], analysis.atsite.min_years)
    folds = regional.folds if isinstance(regional.folds, str) else None
    sources = RegionSources(
        catchments=str(catchments), folds=folds, reading=analysis.reading, gauged=sorted(set(maxima["station"]))
    )
    checked = descriptors.regional_inputs(regional, seed, sources.gauged, folds)
    without_unfit_models(checked.predictors, maxima["duration_h"].nunique())
    needed = descriptors.with_gaps(regional.predictors_in_use())
    region = region_tables(maxima, sources, regional, needed, analysis.fit_settings())
    files = RegionFiles.of(region, sources, regional.model_settings(name))
    held_out = held_out_folds(files.folds) if cross_validate else []
    if regional.may_use_selection(name):
        keys = regional.selection.model_dump(exclude={"run"})
        selection = Selection(seed, analysis.priors == "paper", **keys)
        files = replace(
            files, selection=files.selection_runs(selection, [(fold, RANDOM) for fold in (*held_out, None)])
        )

    findings += [*read.findings, *checked.findings, *screen_against_area(maxima, descriptors.areas_km2)]
    tables = {
        "catchments": files.region.descriptors.reset_index(),
        "annual_maxima": read.tables["annual_maxima"],
        "screening": findings_table(findings),
    }
    medians = levels = pd.DataFrame()
    if cross_validate:
        model_for = functools.partial(files.model, name, seed)
        result = validation.cross_validate(
            name, model_for, files.region, files.folds, held_out, analysis.interval, STANDARD_PERIODS
        )
        medians, levels = CV_PREDICTIONS.arranged(result.medians), CV_LEVELS.arranged(result.levels)
        tables |= {
            "cv_predictions": medians[validation.PREDICTION_COLUMNS],
            "cv_scores": comparison.score_models(medians),
            "cv_levels": levels[validation.LEVEL_COLUMNS],
            "quantile_scores": comparison.score_levels(levels),
            "exceedance_ratios": comparison.exceedance_ratios(levels, files.region.descriptors[AREA]),
        }
    study = analysis.model_dump() | {"regional": regional.model_dump()}
    return *fit_final(name, files, medians, levels, study, synthetic=False), tables
