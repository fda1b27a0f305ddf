"""`hydrograph` and `reservoir`: the stages of `fit` or `predict`, and then their own."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from floodfreq.atsite.models import MODELS, TREND
from floodfreq.errors import InputError
from floodfreq.io.tables.source import Origin, TableInMemory, name_of
from floodfreq.option_names import option
from floodfreq.options.analysis import Analysis
from floodfreq.options.definition import HYDROGRAPH, RESERVOIR
from floodfreq.options.keywords import analysis_from, names_in
from floodfreq.options.structure_analysis import StructureAnalysis, own_keys
from floodfreq.options.unused import Unused
from floodfreq.pipeline.memory.gauged import FitInputs, fitted_run
from floodfreq.pipeline.memory.outcome import Outcome
from floodfreq.pipeline.memory.regional import predict_floods
from floodfreq.pipeline.memory.run import MemoryRun, Origins
from floodfreq.pipeline.scope import Scope, Site

# With given parameters and no record, only these options of `fit` have any effect.
_WITHOUT_A_FIT = (
    *("return_periods", "interval", "seed", "climate_factor", "climate_name", "output_unit"),
    *("unit", "decimal", "date_order", "encoding", "sheet"),
)


def make_hydrographs(data: Sequence[Origin], inputs: FitInputs, given: Mapping[str, Any]) -> Outcome:
    """`given` has the options by their keywords, with an `Origin` for each file of the command's own."""
    files, named = _own_files(given)
    keys, others = own_keys(HYDROGRAPH, named)
    run, floods = _floods(data, inputs, others)
    if not keys.stations and len(run["transfers"]):
        keys = keys.model_copy(update={"stations": tuple(run["transfers"]["site"])})
    outcome = _with_stage(run, floods, "hydrographs", keys, "", files)
    if outcome.tables["design_hydrographs"].empty:
        raise InputError(outcome.tables["screening"].query("finding == 'no_hydrograph'")["detail"].iloc[0])
    return outcome


def assess_reservoir(data: Sequence[Origin], inputs: FitInputs, given: Mapping[str, Any]) -> Outcome:
    """As `make_hydrographs`. The reservoir takes the name of its table."""
    files, named = _own_files(given)
    keys, others = own_keys(RESERVOIR, named)
    if any(name in MODELS and MODELS[name].method == TREND for name in names_in(others.get("model"))):
        others |= keys.model_dump(include={"design_life"}, exclude_unset=True)
    if keys.parameters and not data:
        run, floods = _without_floods(inputs, others)
    else:
        run, floods = _floods(data, inputs, others)
    if keys.station is None and len(run["transfers"]) == 1:
        keys = keys.model_copy(update={"station": run["transfers"]["site"].item()})
    name = Path(keys.table.removesuffix(".gz")).stem
    files["table"] = files.pop("reservoir")
    return _with_stage(run, floods, "reservoirs", {name: keys}, name, files)


def _own_files(given: Mapping[str, Any]) -> tuple[dict[str, Origin], dict[str, Any]]:
    """The files among the options, and the options with the files' names in their place."""
    files = {name: value for name, value in given.items() if isinstance(value, Path | TableInMemory)}
    return files, {**given, **{name: name_of(origin) for name, origin in files.items()}}


def _floods(data: Sequence[Origin], inputs: FitInputs, given: dict[str, Any]) -> tuple[MemoryRun, Outcome]:
    """Those of the data, or without data those that the region predicts."""
    if data:
        return fitted_run(data, inputs, given, is_for_structures=True)
    if not inputs.models:
        raise InputError(
            f"Give a record of discharge or a table of maxima. For a site without a gauge, give {option('regional')} "
            f"with {option('area')} and {option('at')}."
        )
    if "model" in given:
        raise InputError(f"{option('model')} fits a record. Choose the region's model with {option('regional_model')}.")
    predicted = predict_floods(inputs.models, inputs.site, given | {"model": inputs.regional_model})
    run = _empty_run(predicted.analysis)
    run.give("site_curves", predicted.site_curves)
    run.give("site_predictions", predicted.tables["site_predictions"])
    return run, replace(predicted, unused=[*predicted.unused, *_lacking_a_record(inputs.of_a_record)])


def _without_floods(inputs: FitInputs, given: dict[str, Any]) -> tuple[MemoryRun, Outcome]:
    idle = [name for name in given if name not in _WITHOUT_A_FIT] + inputs.of_a_record
    analysis = analysis_from({name: value for name, value in given.items() if name not in ("area", "at")})
    if inputs.models:
        idle.append("regional")
    return _empty_run(analysis), Outcome({}, analysis, _lacking_a_record(idle))


def _lacking_a_record(names: Sequence[str]) -> list[Unused]:
    return [Unused(name, "no record is fitted") for name in names]


def _empty_run(analysis: Analysis) -> MemoryRun:
    return MemoryRun(Scope.model_construct(study=analysis, batches={}), Origins())


def _with_stage(
    run: MemoryRun, floods: Outcome, stage: str, keys: Any, name: str, files: Mapping[str, Origin]
) -> Outcome:
    analysis = StructureAnalysis(**dict(floods.analysis), **{stage: keys})
    site = Site(name=name, files={key: [run.origins.file_for(origin)] for key, origin in files.items()})
    run.change_scope(study=analysis, stage_sites={stage: [site]})
    run.do_stages([stage])
    tables = {name: table for name, table in run.tables().items() if table.shape[1]}
    return replace(floods, tables=floods.tables | tables, analysis=analysis)
