"""QDF models for `floodfreq fit`, where the durations asked for need not be those that the file can supply."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from floodfreq.atsite.models import FEWEST_DURATIONS
from floodfreq.atsite.qdf.stations import durations_label, fit_qdf_stations
from floodfreq.errors import InputError, count_of, enumerate_some
from floodfreq.findings import Finding, findings_table
from floodfreq.series.rules import MaximaRules
from floodfreq.series.screen_maxima import screen_return_periods
from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.work.stations import Gathered, measured_maxima
from floodfreq.study.store.tables import join_parts

# Paper I's set where data are sub-daily. Daily data give whole days only.
_SUBDAILY_SET, _DAILY_SET = (1.0, 24.0, 48.0, 72.0), (24.0, 48.0, 72.0, 96.0)


def widened_rules(analysis: Analysis, gathered: Gathered) -> MaximaRules:
    """Rules that make every duration which the models may be fitted to."""
    durations = {*(analysis.durations or ()), *gathered.maxima["duration_h"]}
    durations |= {duration for fitted in analysis.qdf.fit_durations for duration in fitted}
    if gathered.records and not analysis.qdf.fit_durations:
        is_daily = all(record.is_daily for records in gathered.records.values() for record in records)
        durations |= set(_DAILY_SET if is_daily else _SUBDAILY_SET)
    rules = analysis.maxima_rules()
    may_fill = rules.fill_from_daily and bool(analysis.atsite.models and analysis.durations)
    return replace(rules, durations=tuple(sorted(durations)), fill_from_daily=may_fill)


def with_qdf(
    paths: Sequence[Path], analysis: Analysis, tables: dict[str, pd.DataFrame], findings: list[Finding]
) -> tuple[dict[str, pd.DataFrame], list[Finding]]:
    """Add the QDF results. Durations that are asked for and all observed are also the ones fitted to."""
    maxima, settings = measured_maxima(tables["annual_maxima"], findings_table(findings)), analysis.fit_settings()
    years = maxima.groupby(["duration_h", "station"]).size().groupby("duration_h").max()
    observed, asked = tuple(years.index[years >= settings.min_years]), analysis.durations or ()
    if years.max() < settings.min_years:
        raise InputError(
            f"{enumerate_some(paths)}: it has only {count_of(years.max(), 'year')}, and a fit needs "
            f"{settings.min_years}. Use a longer record."
        )
    sets = analysis.qdf.fit_durations or (asked if asked and set(asked) <= set(observed) else observed,)
    if unobserved := set(sets[0]) - set(observed):
        duration = min(unobserved)
        raise InputError(
            f"{enumerate_some(paths)}: --fit-durations has {duration:g} h, but the file gives too few such maxima. "
            f"Choose among {durations_label(observed).replace('-', ', ')} h."
        )
    for model in analysis.qdf.models:
        if len(sets[0]) < FEWEST_DURATIONS[model]:
            remedy = (
                "Add some with --fit-durations"
                if len(observed) > len(sets[0])
                else "Use the record, or a table with more"
            )
            raise InputError(
                f"{enumerate_some(paths)}: too few durations to identify {model}. It needs {FEWEST_DURATIONS[model]}, "
                f"and has {len(sets[0])} ({durations_label(sets[0])} h). {remedy}."
            )
    fits = fit_qdf_stations(maxima, replace(analysis.qdf_settings(), fit_durations=sets), settings)
    levels = fits.tables["return_levels"]
    levels = levels[levels["duration_h"].isin(asked)] if asked else levels
    joined = join_parts([tables["return_levels"], levels])
    # That the data lack a short duration is the very reason for these models.
    kept = [finding for finding in findings if finding.finding != "not_subdaily"]
    far = screen_return_periods(levels, maxima, settings.return_periods)
    return tables | fits.tables | {"return_levels": joined}, [*kept, *fits.findings, *far]
