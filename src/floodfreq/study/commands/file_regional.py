"""`floodfreq fit --regional`: a file's own fits, beside the regional prediction and the two combined."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.atsite import bayes, short_records
from floodfreq.atsite.consistency import isotonic
from floodfreq.atsite.fit_rows import LEVEL_COLUMNS
from floodfreq.errors import InputError, enumerate_some
from floodfreq.findings import Finding
from floodfreq.io.catchments import AREA, StationTable, read_site_table
from floodfreq.io.options import ReadOptions
from floodfreq.scoring.calibration import central_probabilities
from floodfreq.study.commands.single_files import COMBINED, FileResults
from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.work.stations import history_left_unused
from floodfreq.study.stages.work.ungauged import SiteCurves, stored_models
from floodfreq.study.store.tables import join_parts

_CONFLICT_SDS = 3.0


def with_regional(
    results: FileResults, folder: Path | None, sites: Path | None, model: str | None, area_km2: float | None
) -> FileResults:
    """The results fitted, and with the rows of the regional model and of `COMBINED` if a study's `folder` is given."""
    if folder is None and sites is None and model is None:
        return results.fitted()
    if folder is None or sites is None:
        raise InputError("--regional and --site go together: a study's results folder, and the site's descriptors.")
    fitted, table = results.fitted(may_be_empty=True), read_site_table(sites, ReadOptions())
    maxima, levels, findings = fitted.unsorted["annual_maxima"], [fitted.unsorted["return_levels"]], [*fitted.findings]
    for station, station_maxima in maxima.groupby("station"):
        site = SiteCurves.predict(stored_models(folder), _row_of(table, station, maxima["station"].nunique()), model)
        if np.isnan(area := area_km2 or site.sites[AREA].iloc[0]):
            raise InputError(f"{sites}: {station} has no {AREA}, which floods in m³/s need. Add it, or use --area.")
        site = replace(site, sites=site.sites.assign(**{AREA: area}))
        regional = site.levels(fitted.analysis.return_periods, fitted.analysis.interval).assign(station=station)
        notes = [("regional", note) for note in site.notes_on(regional)[:-1] if f"no {AREA}" not in note]
        combined = pd.DataFrame(_combine(station, station_maxima, site, fitted.analysis, notes), columns=LEVEL_COLUMNS)
        levels += [
            regional.loc[regional["duration_h"].isin(fitted.analysis.durations or site.curves), LEVEL_COLUMNS],
            combined,
        ]
        findings += [Finding(station, None, *note) for note in notes]
    findings += history_left_unused(fitted.history, [COMBINED])
    return replace(fitted, unsorted=fitted.unsorted | {"return_levels": join_parts(levels)}, findings=findings)


def _row_of(table: StationTable, station: str, stations: int) -> StationTable:
    names = table.values.index
    rows = np.ones(1, bool) if len(names) == stations == 1 else names == station
    if rows.sum() != 1:
        raise InputError(
            f"{table.path}: {rows.sum()} rows are for station {station}; it has {enumerate_some(names.unique())}. "
            "Give the station one row under that name."
        )
    return table.select(rows)


def _combine(
    station: str, maxima: pd.DataFrame, site: SiteCurves, analysis: Analysis, notes: list[tuple[str, str]]
) -> Iterator[tuple]:
    periods, shares = np.array(analysis.return_periods), central_probabilities(analysis.interval)
    samples = {d: floods.to_numpy() for d, floods in maxima.groupby("duration_h")["discharge_m3s"] if floods.max() > 0}
    if not (shared := sorted(samples.keys() & site.curves.keys())):
        observed, modelled = (", ".join(f"{d:g}" for d in durations) for durations in (samples, site.curves))
        raise InputError(
            f"Station {station} has floods of {observed} h, and the study has {modelled} h. Use --durations."
        )
    if station in site.about.stations:
        notes.append(
            ("counted_twice", "The regional model has learnt from this station, so the intervals are too narrow.")
        )
    levels: list[Floats] = []
    for duration in shared:
        prior = short_records.regional_prior(site.curves[duration], 0, site.sites[AREA].iloc[0] / 1000)
        curve, ess = short_records.combined_curve(samples[duration], prior, analysis.seed)
        levels.append(np.quantile(curve.level_draws(periods), (0.5, *shares), axis=1))
        if ess < bayes.MIN_EFFECTIVE_SAMPLES:
            notes.append(("not_converged", f"At {duration:g} h, {COMBINED} has only {ess:.0f} effective samples."))
        if abs(short_records.disagreement(samples[duration], prior)) > _CONFLICT_SDS:
            ratio = np.median(samples[duration]) / np.exp(prior.means[0])
            text = f"At {duration:g} h the record's median is {ratio:.2g} times the regional one, beyond chance."
            notes.append(("sources_disagree", f"{text} Check the units, area and descriptors before using {COMBINED}."))
    for duration, bounds in zip(shared, isotonic(np.array(levels)), strict=True):
        yield from ((station, COMBINED, duration, *row) for row in zip(periods, *bounds, strict=True))
