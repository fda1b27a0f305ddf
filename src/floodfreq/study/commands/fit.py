"""All that `floodfreq fit` does, for the command and the Python function alike."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from floodfreq.atsite.models import BULLETIN_17C, POT, TREND, models_by
from floodfreq.atsite.rarity import DENSE_PERIODS, flood_rarity
from floodfreq.atsite.settings import PEAKFQ_PERIODS
from floodfreq.errors import InputError
from floodfreq.io.covariates import read_covariates
from floodfreq.study.commands.file_regional import with_regional
from floodfreq.study.commands.options import analysis_from
from floodfreq.study.commands.single_files import FileResults
from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.work.file_settings import has_project, stated_intervals

_OPTIONS_OF = {
    BULLETIN_17C: ("regional_skew", "regional_skew_se", "skew_option", "skew_weighting"),
    POT: ("threshold", "separation"),
    TREND: ("covariates", "trend_terms", "trend_in_scale", "level_year", "design_life"),
}


def fit_files(
    paths: Sequence[Path],
    *,
    model: str | Sequence[str] | None,
    area: float | None = None,
    history: Sequence[Path] | None = None,
    covariates: Path | None = None,
    regional: Path | None = None,
    site: Path | None = None,
    regional_model: str | None = None,
    **keys: Any,
) -> FileResults:
    """`keys` are those of a study file, without their sections. The default model is gev, or a project's."""
    given = FileResults.read(paths, analysis_from(keys | {"models": model or "gev"}), area).with_history(history or ())
    if model is None and has_project(given.file_settings):
        given = replace(given, analysis=analysis_from(keys | {"models": BULLETIN_17C}))
    analysis = given.analysis.for_projects(stated_intervals(given.file_settings))
    if analysis.atsite.models == (BULLETIN_17C,) and keys.get("return_periods") is None:
        analysis = analysis.model_copy(update={"return_periods": PEAKFQ_PERIODS})
    _check_options_are_used(analysis, covariates)
    table = read_covariates(covariates, analysis.read_options()) if covariates else None
    given = replace(given, analysis=analysis, covariates=table)
    results = with_regional(given, regional, site, regional_model, area)
    if analysis.atsite.asks_for_rarity:
        dense = replace(given, analysis=analysis.model_copy(update={"return_periods": DENSE_PERIODS}))
        levels = with_regional(dense, regional, site, regional_model, area).unsorted["return_levels"]
        rarity = flood_rarity(levels, analysis.fit_settings())
        results = replace(results, unsorted=results.unsorted | {"flood_rarity": rarity})
    return results


def _check_options_are_used(analysis: Analysis, covariates: Path | None) -> None:
    given = analysis.atsite.model_dump(exclude_none=True) | ({"covariates": covariates} if covariates else {})
    for method, names in _OPTIONS_OF.items():
        if (unused := [name for name in names if name in given]) and not models_by(method, analysis.atsite.models):
            raise InputError(f"--{unused[0].replace('_', '-')} concerns {method} alone. Add --model {method}.")
