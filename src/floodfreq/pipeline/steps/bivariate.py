"""From a station's record, or its table of events, to the joint analysis of its floods."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from floodfreq.bivariate.analysis import BivariateSettings, analyse_events
from floodfreq.errors import InputError, enumerate_some
from floodfreq.findings import Finding, findings_table
from floodfreq.findings.failures import set_aside_on_failure
from floodfreq.frames import led_by
from floodfreq.io.inputs.events import read_events, read_overrides
from floodfreq.io.options import ReadOptions
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.gathering import records_of
from floodfreq.series.events import EVENT_COLUMNS, VOLUME_COLUMNS, SeasonalFloods
from floodfreq.series.resampling import flow_series

_DATES = EVENT_COLUMNS[1:5]
_HYDROGRAPH_COLUMNS = ["year", "date", "day", "discharge_m3s", "event_m3s"]


def bivariate(
    name: str,
    area_km2: float | None,
    files: Mapping[str, Sequence[Path]],
    event_keys: Mapping[str, Any],
    analysis_keys: Mapping[str, Any],
    threads: int,
    options: Analysis,
) -> Outputs:
    """An analysis that fails gives only its `screening`."""
    shared = options.model_dump(include={"return_periods", "interval", "seed"})
    settings = BivariateSettings(**analysis_keys, **shared, threads=threads)
    findings: list[Finding] = []
    with set_aside_on_failure(findings, name, "the joint models"):
        return analyse_station(name, files, area_km2, event_keys, options, settings)
    return {"screening": findings_table(findings)}


class _Events(NamedTuple):
    """`reasons` says why each year without an event has none."""

    table: pd.DataFrame
    reasons: dict[int, str]
    hydrographs: pd.DataFrame


def _given_events(name: str, path: Path, options: ReadOptions) -> _Events:
    given = read_events(path, name, options).dropna(axis=1, how="all")
    events = given.dropna()
    reasons = dict.fromkeys(given.drop(events.index)["year"], "the table lacks one of its values")
    return _Events(events, reasons, pd.DataFrame(columns=_HYDROGRAPH_COLUMNS))


def _events_in_record(
    name: str, files: Mapping[str, Sequence[Path]], rule: Mapping[str, Any], options: ReadOptions, max_gap_h: float
) -> _Events:
    records, _ = records_of(name, files["discharge"], options)
    _, daily_flow = flow_series(records, max_gap_h)
    floods = SeasonalFloods.of(daily_flow, rule["season"], rule["base_exceedance"])
    if not floods.recession_days > 0:
        raise InputError(
            f"The record of {name} never falls for five days, so it has no recession. Give a table of events."
        )
    overrides: dict[int, Any] = {}
    for path in files["overrides"]:
        by_station = read_overrides(Path(path), options)
        overrides |= by_station.get("", {}) | by_station.get(name, {})
    events, reasons = floods.events(overrides)
    if unknown := overrides.keys() - {*events["year"], *reasons}:
        raise InputError(
            f"{files['overrides'][0]}: the record of {name} has no season in {min(unknown)}. Remove that row."
        )
    hydrographs = floods.hydrographs(events, sorted({*events["year"], *reasons}))
    events = floods.with_volumes(events, rule["volume"]).assign(
        base_m3s=floods.base, recession_days=floods.recession_days
    )
    events[_DATES] = events[_DATES].astype("datetime64[s]").astype("str")
    return _Events(events, reasons, hydrographs)


def analyse_station(
    name: str,
    files: Mapping[str, Sequence[Path]],
    area_km2: float | None,
    rule: Mapping[str, Any],
    analysis: Analysis,
    settings: BivariateSettings,
) -> dict[str, pd.DataFrame]:
    """The tables by name. `files` has the paths of `events`, or of `discharge` and perhaps `overrides`."""
    options = analysis.read_options(area_km2=area_km2)
    if files.get("events"):
        events, reasons, hydrographs = _given_events(name, Path(files["events"][0]), options)
    else:
        events, reasons, hydrographs = _events_in_record(name, files, rule, options, analysis.annual_maxima.max_gap_h)
    try:
        results, notes = analyse_events(events, settings)
    except InputError as error:
        years = enumerate_some((f"{year} ({why})" for year, why in reasons.items()), 3)
        left_out = f" Left out are {years}." if reasons else ""
        raise InputError(f"At station {name}, {error}{left_out}") from None
    findings = [Finding("event_dropped", name, year, reason=why) for year, why in reasons.items()]
    results["seasonal_events"] = events.reindex(
        columns=[*EVENT_COLUMNS, "base_m3s", "recession_days", *VOLUME_COLUMNS.values()]
    ).astype(dict.fromkeys(_DATES, "str") | {"overridden": "boolean"})
    results["event_hydrographs"] = hydrographs
    findings += [note.at(name) for note in notes]
    return {key: led_by({"station": name}, table) for key, table in results.items()} | {
        "screening": findings_table(findings)
    }
