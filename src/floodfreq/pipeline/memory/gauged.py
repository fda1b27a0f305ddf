"""`maxima` and `fit`: the stages of the gauged sites, for a few files or for data in memory."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from floodfreq.atsite.extension.results import neighbour_floods
from floodfreq.atsite.models import BULLETIN_17C, MIXED
from floodfreq.atsite.settings import PEAKFQ_PERIODS
from floodfreq.errors import InputError
from floodfreq.frames import join_parts
from floodfreq.io.inputs.catchments import AREA
from floodfreq.io.tables.source import Origin
from floodfreq.option_names import option
from floodfreq.options.analysis import Analysis
from floodfreq.options.catalogue import options_of
from floodfreq.options.definition import (
    DATES,
    FILE,
    FIT,
    MAXIMA,
    MONTHLY_MAXIMA,
    NEIGHBOUR,
    PEAK_LIST,
    POPULATIONS,
    RECORD,
)
from floodfreq.options.keywords import analysis_from, names_in
from floodfreq.options.reading_keys import ReadingSection
from floodfreq.options.record_keys import RecordSection
from floodfreq.options.unused import Unused, methods_in_use, unused_options
from floodfreq.pipeline.batch_names import ROOT_BATCH
from floodfreq.pipeline.file_settings import has_project, stated_intervals
from floodfreq.pipeline.memory import qdf_durations, refusals
from floodfreq.pipeline.memory.outcome import Outcome
from floodfreq.pipeline.memory.run import MemoryRun, Origins
from floodfreq.pipeline.regions.single_site import checked_area, single_site
from floodfreq.pipeline.scope import Batch, Scope
from floodfreq.series.maxima import has_dates


@dataclass(frozen=True)
class FitInputs:
    """What `fit` reads besides the floods. `models` are the stored ones of a region, and `site` describes the gauge."""

    history: Sequence[Origin] = ()
    covariates: Origin | None = None
    ratings: Origin | None = None
    record_draws: Origin | None = None
    extend_from: Sequence[Origin] = ()
    models: Sequence[Any] = ()
    site: Origin | None = None
    regional_model: str | None = None

    @property
    def names(self) -> list[str]:
        """Of those that are given, and that only some models use."""
        return [name for name in ("covariates", "ratings", "record_draws", "extend_from") if getattr(self, name)]

    @property
    def of_a_record(self) -> list[str]:
        """Of those that are given, and that mean nothing without a record."""
        return ["history", *self.names] if self.history else self.names


def find_maxima(data: Sequence[Origin], given: Mapping[str, Any]) -> Outcome:
    """`given` has the options by their keywords. None means the default."""
    given = {name: value for name, value in given.items() if value is not None}
    area_km2 = checked_area(given.pop("area", None))
    run = start_run(data, analysis_from(given), area_km2)
    refusals.require_maxima(run)
    unused = _unused_in(run, given, MAXIMA, area_km2)
    return Outcome(run.tables(), run.scope.study, unused, peaks=run["peaks"])


def fit_curves(data: Sequence[Origin], inputs: FitInputs, given: Mapping[str, Any]) -> Outcome:
    """As `find_maxima`. The default model is gev, or that of a PeakFQ project."""
    return fitted_run(data, inputs, given)[1]


def fitted_run(
    data: Sequence[Origin], inputs: FitInputs, given: Mapping[str, Any], is_for_structures: bool = False
) -> tuple[MemoryRun, Outcome]:
    """As `fit_curves`, with the run, on which further stages can build."""
    given = {name: value for name, value in given.items() if value is not None}
    area_km2 = checked_area(given.pop("area", None))
    inputs = _with_gauge_described(inputs, area_km2, given.pop("at", None), has_transfer="site_area" in given)
    analysis = analysis_from(given | {"model": given.get("model") or "gev"})
    run = start_run(data, analysis.for_structures() if is_for_structures else analysis, area_km2)
    analysis = _as_the_files_ask(run, given)
    run.change_scope(study=analysis, names_qdf_models=bool(analysis.qdf.models))
    if analysis.qdf.models and (rules := qdf_durations.wider_rules(run)):
        run.forget_from("average")
        run.change_scope(wider_rules=rules)
        _find_maxima(run)
    refusals.require_maxima(run)
    run.change_scope(has_labels=len(run["given_populations"]) > 0, has_neighbour=bool(inputs.extend_from))
    unused = _unused_in(run, [*given, *inputs.names], FIT, area_km2)
    refusals.require_what_the_models_need(run, unused)
    refusals.require_what_the_choices_need(
        run, MIXED in names_in(given.get("model")), has_region=inputs.site is not None
    )

    _add_inputs(run, inputs)
    # With a few stations there is nothing to learn from a test between the models.
    run.do_stages(skipping=("qdf_scores", "transfer"))
    refusals.require_curves(run)
    refusals.require_what_was_asked(run)
    run.do_stages(["own_sites"])
    site_curves = run["site_curves"].copy if analysis.transfer.is_asked else pd.DataFrame
    return run, Outcome(run.tables(), analysis, unused, run["curves"], site_curves, run["peaks"])


def _with_gauge_described(inputs: FitInputs, area_km2: float | None, at: Any, has_transfer: bool) -> FitInputs:
    """A region needs the gauge's catchment, unless it is to give only the exponent of a transfer."""
    remedy = f"{option('site')} with its descriptors, or {option('area')} and {option('at')}"
    is_described = inputs.site is not None or at is not None
    if inputs.site is not None and at is not None:
        raise InputError(f"Describe the gauge's catchment once: give {remedy}.")
    lacks_catchment = not is_described and (inputs.regional_model or (inputs.models and not has_transfer))
    if lacks_catchment or (is_described and not inputs.models):
        raise InputError(f"{option('regional')} and the gauge's catchment go together. Give a region, and {remedy}.")
    return inputs if at is None else replace(inputs, site=single_site(inputs.models, "the gauge", area_km2, at))


def start_run(
    data: Sequence[Origin],
    analysis: Analysis,
    area_km2: float | None = None,
    areas_km2: Mapping[str, float] | None = None,
    catchments: Origin | None = None,
) -> MemoryRun:
    """A run of one batch, with its annual maxima found."""
    origins = Origins()
    batch = Batch.model_construct(
        files=[origins.file_for(origin).path for origin in data],
        areas_km2=dict(areas_km2 or {}),
        takes_peak_lists=analysis.read_options().takes_peak_lists,
    )
    scope = Scope.model_construct(study=analysis, batches={ROOT_BATCH: batch}, area_km2=area_km2)
    run = MemoryRun(scope, origins)
    if catchments is not None:
        run.change_scope(catchments=origins.file_for(catchments))
    _find_maxima(run)
    return run


def _find_maxima(run: MemoryRun) -> None:
    # The one area can be checked only once it is known whose it is.
    run.do_stages(["maxima"], skipping=["plausibility"])
    stations = run["annual_maxima"]["station"].unique()
    if run.scope.area_km2 is not None and len(stations) == 1:
        run.give("areas", pd.DataFrame({"station": stations, AREA: run.scope.area_km2}))
    run.change_scope(stations=len(stations))
    run.do_stages(["maxima"])


def _as_the_files_ask(run: MemoryRun, given: Mapping[str, Any]) -> Analysis:
    """A PeakFQ project chooses the model and the interval, and that model the return periods, unless the user has."""
    analysis = run.scope.study
    if not given.get("model") and has_project(run["file_settings"]):
        analysis = analysis_from({**given, "model": BULLETIN_17C})
    analysis = analysis.for_projects(stated_intervals(run["file_settings"]))
    if analysis.atsite.models == (BULLETIN_17C,) and "return_periods" not in given:
        analysis = analysis.model_copy(update={"return_periods": PEAKFQ_PERIODS})
    return analysis


def _add_inputs(run: MemoryRun, inputs: FitInputs) -> None:
    run.change_scope(history=[run.origins.file_for(origin) for origin in inputs.history])
    if inputs.covariates is not None:
        run.change_scope(covariates=run.origins.file_for(inputs.covariates))
    if inputs.ratings is not None:
        run.change_scope(ratings=run.origins.file_for(inputs.ratings))
    if inputs.record_draws is not None:
        run.change_scope(record_draws={"": run.origins.file_for(inputs.record_draws)})
    if inputs.extend_from:
        run.give("neighbour_maxima", _neighbour_maxima(run, inputs.extend_from))
    if inputs.site is not None:
        run.change_scope(gauge_site=run.origins.file_for(inputs.site), regional_model=inputs.regional_model)
    run.give("models", list(inputs.models))


def _neighbour_maxima(run: MemoryRun, files: Sequence[Origin]) -> pd.DataFrame:
    """The neighbour has the record's season and rules, and keeps all its years."""
    analysis = run.scope.study
    alike = analysis.model_copy(update={"record": RecordSection(season=analysis.record.season)})
    try:
        neighbour = _neighbour_run(files, alike, run.scope.area_km2)
    except InputError:
        # The layout and the durations that were stated may be those of the first file alone.
        as_it_is = alike.model_copy(update={"reading": ReadingSection(), "durations": None})
        neighbour = _neighbour_run(files, as_it_is, run.scope.area_km2)
    stations = run["annual_maxima"]["station"].unique()
    parts = [neighbour_floods(station, neighbour["annual_maxima"], neighbour["year_maxima"]) for station in stations]
    return join_parts(parts)


def _neighbour_run(files: Sequence[Origin], analysis: Analysis, area_km2: float | None) -> MemoryRun:
    run = start_run(files, analysis, area_km2)
    refusals.require_maxima(run)
    refusals.require_one_station(run)
    return run


def inputs_in_use(run: MemoryRun) -> set[str]:
    """In the terms of `Option.needs`."""
    has_records = len(run["records"]) > 0
    has_lists = len(run["peak_lists"]) > 0
    is_in_use = {
        RECORD: has_records,
        PEAK_LIST: has_lists,
        POPULATIONS: run.scope.has_labels,
        NEIGHBOUR: run.scope.has_extensions,
        MONTHLY_MAXIMA: _has_finding(run, "monthly_maxima"),
        DATES: has_records or has_lists or has_dates(run["given_maxima"]),
        FILE: any(isinstance(origin, Path) for origin in run.origins.values()),
    }
    return {kind for kind, is_used in is_in_use.items() if is_used}


def _has_finding(run: MemoryRun, code: str) -> bool:
    return bool((run["screening"]["finding"] == code).any())


def unused_by(command: str, names: Collection[str], in_use: Collection[str]) -> list[Unused]:
    """Release 0.1.0 let each function take the options of the others, so those too are only reported."""
    taken = {defined.name for defined in options_of(command)}
    foreign = {defined.name for defined in options_of(FIT)} - taken
    unused = [Unused(name, f"it is no option of {command}") for name in names if name in foreign]
    return unused + list(unused_options([name for name in names if name in taken], in_use))


def _unused_in(run: MemoryRun, names: Collection[str], command: str, area_km2: float | None) -> list[Unused]:
    unused = unused_by(command, names, methods_in_use(run.scope.study) | inputs_in_use(run))
    if area_km2 is not None and run.scope.stations > 1 and not _has_finding(run, "area_assumed"):
        unused.append(Unused("area", f"it can serve one station, and there are {run.scope.stations}"))
    return unused
