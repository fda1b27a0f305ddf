"""The at-site analysis of a few files in one process, through the same steps as a study."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import pandas as pd

from floodfreq.atsite.design.cautions import with_cautions
from floodfreq.atsite.design.recommended import Evidence, design_floods
from floodfreq.atsite.fit_rows import AtSiteFits
from floodfreq.atsite.learnt_priors import learn_shape_priors
from floodfreq.atsite.models import BULLETIN_17C, MODELS, PEAK_FROM_DAILY, POT, SANGAL, TREND, models_by
from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.trends.stations import fit_trends
from floodfreq.errors import InputError, enumerate_some
from floodfreq.findings import Finding, findings_table
from floodfreq.io.discharge import read_discharge
from floodfreq.io.history import read_histories
from floodfreq.samples.durations import PEAK
from floodfreq.series.averages import daily_peaks
from floodfreq.series.history import history_table
from floodfreq.series.screen_changes import change_tests, clear_changes
from floodfreq.series.screen_sizes import screen_against_area
from floodfreq.study.commands import file_qdf
from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.registry import all_tables
from floodfreq.study.stages.work.climate import with_allowance
from floodfreq.study.stages.work.file_settings import with_file_settings
from floodfreq.study.stages.work.further_fits import daily_peak_fitter, threshold_fitter
from floodfreq.study.stages.work.stations import collect_maxima, fit_and_screen, gather, history_left_unused
from floodfreq.study.store.output_units import in_output_unit
from floodfreq.study.store.tables import join_parts

# The name of a record and a regional prediction together.
COMBINED = "combined"
_REFUSALS = ("set_aside", "too_few_durations", "no_maximum")


@dataclass(frozen=True)
class FileResults:
    """`peaks` has each record's daily peaks, for drawing. `file_settings` are those that the files state."""

    paths: Sequence[Path]
    analysis: Analysis
    unsorted: dict[str, pd.DataFrame]
    findings: list[Finding]
    peaks: dict[str, pd.DataFrame]
    file_settings: pd.DataFrame
    peak_lists: pd.DataFrame
    area_km2: float | None = None
    covariates: pd.DataFrame | None = None

    @classmethod
    def read(
        cls,
        paths: Sequence[Path],
        analysis: Analysis,
        area_km2: float | None,
        areas_km2: Mapping[str, float] | None = None,
    ) -> Self:
        """Find the annual maxima, or raise `InputError`. `areas_km2` has the areas of several stations."""
        if area_km2 is not None and not 0 < area_km2 < 1e8:
            raise InputError(f"--area is {area_km2:g}: it should be the catchment's area in km², above 0.")
        rules, options = analysis.maxima_rules(), analysis.read_options(area_km2=area_km2, areas_km2=areas_km2 or {})
        gathered = gather((read_discharge(path, options) for path in paths), rules.year_start)
        if analysis.qdf.models:
            rules = file_qdf.widened_rules(analysis, gathered)
        peaks = {
            station: daily_peaks(records, rules.averaging_durations, rules.max_gap_h)
            for station, records in gathered.records.items()
        }
        maxima = collect_maxima(peaks, gathered.maxima, rules)
        given_durations = set(gathered.maxima["duration_h"]) | ({PEAK} if len(gathered.peak_lists) else set())
        if (
            not peaks
            and (analysis.atsite.models or not analysis.qdf.models)
            and (absent := [d for d in analysis.durations or () if d not in given_durations])
        ):
            listed = ", ".join(f"{duration:g}" for duration in sorted(given_durations))
            raise InputError(
                f"{enumerate_some(paths)}: it holds annual maxima of {listed} h, "
                f"from which those of {absent[0]:g} h cannot be made. Leave out --durations, or estimate their floods "
                "with `floodfreq fit --model double_delta` alone."
            )
        if maxima.table.empty and gathered.peak_lists.empty:
            raise InputError(f"{enumerate_some(paths)}: {_why_no_maxima(maxima.coverage, rules.min_days)}")
        tables = {"annual_maxima": maxima.table, "coverage": maxima.coverage}
        if len(gathered.history):
            tables["history"] = gathered.history
        tables["change_tests"] = change_tests(maxima.table)
        findings = [*gathered.findings, *maxima.findings, *clear_changes(tables["change_tests"])]
        if area_km2 is not None and len(stations := maxima.table["station"].unique()) == 1:
            findings += screen_against_area(maxima.table, {stations[0]: area_km2})
        return cls(paths, analysis, tables, findings, peaks, gathered.settings, gathered.peak_lists, area_km2)

    def with_history(self, paths: Sequence[Path]) -> Self:
        if not paths:
            return self
        stations = set(self.unsorted["annual_maxima"]["station"])
        # The record's sheet and column are not the history's.
        options = replace(self.analysis.read_options(), sheet=None)
        rows = read_histories(paths, options, stations)
        history = history_table([self.history, rows[rows["station"].isin(stations)]])
        return replace(self, unsorted=self.unsorted | {"history": history})

    @property
    def history(self) -> pd.DataFrame:
        return self.unsorted.get("history", history_table([]))

    def fitted(self, may_be_empty: bool = False) -> Self:
        """With frequency curves. Raises `InputError` if no station can have one."""
        maxima, analysis = self.unsorted["annual_maxima"], self.analysis
        asked = maxima[maxima["duration_h"].isin(analysis.durations)] if analysis.durations else maxima
        settings = with_file_settings(analysis.fit_settings(), self.file_settings)
        learnt = learn_shape_priors(asked, settings)
        fits = fit_and_screen(asked, settings, {}, self.history, learnt)
        tables = self.unsorted | fits.tables | ({"shape_priors": learnt} if len(learnt) else {})
        if BULLETIN_17C not in settings.models:
            tables = {name: table for name, table in tables.items() if not name.startswith(BULLETIN_17C)}
        findings = [*self.findings, *fits.findings]
        for further in self._further_fits(asked, settings):
            tables |= {
                name: join_parts([tables[name], rows]) if name in tables else rows
                for name, rows in further.tables.items()
            }
            findings += further.findings
        if unusable := [model for model in settings.models if MODELS[model].has_own_stage]:
            findings += history_left_unused(self.history, unusable)
        if analysis.qdf.models:
            tables, findings = file_qdf.with_qdf(self.paths, analysis, tables, findings)
            findings += history_left_unused(self.history, analysis.qdf.models)
        if tables["return_levels"].empty and not may_be_empty:
            refusals = [finding for finding in findings if finding.finding in _REFUSALS][:3]
            reasons = [f"Station {refusal.station}: {refusal.detail}" for refusal in refusals]
            if any(
                refusal.finding != "no_maximum"
                and " has no fit: it needs" not in refusal.detail
                and POT not in refusal.detail
                for refusal in refusals
            ):
                reasons.append("Use a longer record.")
            raise InputError(
                f"{enumerate_some(self.paths)}: no frequency curve can be fitted. "
                + (" ".join(reasons) or "These models need several --durations.")
            )
        return replace(self, unsorted=tables, findings=findings)

    def _further_fits(self, maxima: pd.DataFrame, settings: FitSettings) -> Iterator[AtSiteFits]:
        if models_by(POT, settings.models):
            yield threshold_fitter(self.peaks, self.peak_lists, maxima)(settings)
        if models_by(TREND, settings.models):
            yield fit_trends(maxima, settings, self.covariates)
        if models := models_by(PEAK_FROM_DAILY, settings.models):
            stations = maxima["station"].unique()
            if set(models) != {SANGAL} and (self.area_km2 is None or len(stations) > 1):
                raise InputError(f"{models[0]} needs one station and its area. Add --area, or run a study.")
            yield daily_peak_fitter(self.peaks, maxima, dict.fromkeys(stations, self.area_km2 or 0.0))(settings)

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        tables = self.unsorted | {"screening": findings_table(self.findings)}
        if "return_levels" in tables:
            tables["design_floods"] = self._design_floods(tables)
        described = all_tables()
        return {
            name: with_allowance(name, described[name].arranged(table), self.analysis.climate)
            for name, table in tables.items()
        }

    def _design_floods(self, tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
        analysis = self.analysis
        preferred = [COMBINED, *analysis.fit_settings().preferred_models, *analysis.qdf.models]
        evidence = Evidence(
            tables["return_levels"], preferred, analysis.return_periods, analysis.interval, set(self.history["station"])
        )
        return with_cautions(design_floods(evidence), tables["screening"], tables["annual_maxima"])

    @property
    def tables_in_output_unit(self) -> dict[str, pd.DataFrame]:
        return {name: in_output_unit(table, self.analysis.output_unit) for name, table in self.tables.items()}


def _why_no_maxima(coverage: pd.DataFrame, min_days: int) -> str:
    if coverage.empty or coverage["used"].any():
        return "no stretch of data is as long as the durations. Choose shorter ones with --durations."
    fullest = coverage.loc[coverage.groupby("station")["days"].idxmax()]
    listed = enumerate_some(f"{row.days} in {row.year} at station {row.station}" for row in fullest.itertuples())
    return (
        f"no year is complete. A year needs {min_days} days of data, and the most are {listed}. Lower the limit "
        "with --min-days, or start the year in another month with --year-start."
    )
