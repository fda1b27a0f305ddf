"""From a station's record, or its table of events, to the joint analysis of its floods."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from floodfreq.bivariate.analysis import BivariateSettings, analyse_events
from floodfreq.errors import InputError, enumerate_some
from floodfreq.findings import Finding, findings_table
from floodfreq.io.events import read_events, read_overrides
from floodfreq.series.events import EVENT_COLUMNS, VOLUME_COLUMNS, SeasonalFloods
from floodfreq.series.resampling import flow_series
from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.work.stations import records_of
from floodfreq.study.store.tables import led_by

_DATES = EVENT_COLUMNS[1:5]
_HYDROGRAPH_COLUMNS = ["year", "date", "day", "discharge_m3s", "event_m3s"]


def analyse_station(
    name: str,
    files: Mapping[str, Sequence[str]],
    area_km2: float | None,
    rule: Mapping[str, Any],
    analysis: Analysis,
    settings: BivariateSettings,
) -> dict[str, pd.DataFrame]:
    """The stage's tables by name. `files` has the paths of `events`, or of `discharge` and perhaps `overrides`."""
    options, hydrographs = analysis.read_options(area_km2=area_km2), pd.DataFrame(columns=_HYDROGRAPH_COLUMNS)
    if files.get("events"):
        given = read_events(Path(files["events"][0]), name, options).dropna(axis=1, how="all")
        events = given.dropna()
        reasons = dict.fromkeys(given.drop(events.index)["year"], "the table lacks one of its values")
    else:
        flow = flow_series(records_of(name, files["discharge"], options)[0], analysis.annual_maxima.max_gap_h)[1]
        floods = SeasonalFloods.of(flow, rule["season"], rule["base_exceedance"])
        if not floods.recession_days > 0:
            raise InputError(
                f"The record of {name} never falls for five days, so it has no recession. Give a table of events."
            )
        tables = [read_overrides(Path(path), options) for path in files["overrides"]]
        overrides = {
            year: override for table in tables for key in ("", name) for year, override in table.get(key, {}).items()
        }
        events, reasons = floods.events(overrides)
        if unknown := overrides.keys() - {*events["year"], *reasons}:
            year = min(unknown)
            raise InputError(f"{files['overrides'][0]}: the record of {name} has no season in {year}. Remove that row.")
        hydrographs = floods.hydrographs(events, sorted({*events["year"], *reasons}))
        events = floods.with_volumes(events, rule["volume"]).assign(
            base_m3s=floods.base, recession_days=floods.recession_days
        )
        events[_DATES] = events[_DATES].astype("datetime64[s]").astype("str")
    try:
        results, notes = analyse_events(events, settings)
    except InputError as error:
        years = enumerate_some((f"{year} ({why})" for year, why in reasons.items()), 3)
        left_out = f" Left out are {years}." if reasons else ""
        raise InputError(f"At station {name}, {error}{left_out}") from None
    findings = [Finding(name, year, "event_dropped", f"The year has no event: {why}.") for year, why in reasons.items()]
    results["seasonal_events"] = events.reindex(
        columns=[*EVENT_COLUMNS, "base_m3s", "recession_days", *VOLUME_COLUMNS.values()]
    ).astype(dict.fromkeys(_DATES, "str") | {"overridden": "boolean"})
    results["event_hydrographs"] = hydrographs
    findings += [Finding(name, None, *note) for note in notes]
    return {key: led_by({"station": name}, table) for key, table in results.items()} | {
        "screening": findings_table(findings)
    }
