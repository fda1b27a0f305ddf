"""`route`: one file of hydrographs through one reservoir."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from floodfreq.arrays import first_true
from floodfreq.errors import InputError
from floodfreq.findings import Finding, findings_table
from floodfreq.frames import join_parts, led_by
from floodfreq.io.inputs.hydrographs import GivenHydrograph, read_hydrographs
from floodfreq.io.inputs.reservoirs import read_pool
from floodfreq.io.tables.source import Origin, name_of
from floodfreq.options.definition import ROUTE
from floodfreq.options.keywords import analysis_from
from floodfreq.options.structure_analysis import own_keys
from floodfreq.pipeline.memory.outcome import Outcome
from floodfreq.pipeline.reservoir_inputs import level_within
from floodfreq.structures.routing import Routed, route_at_ordinates, route_exactly, route_in_steps

_CLOSE_ENOUGH = 0.01


def route_hydrographs(hydrographs: Origin, table: Origin | None, given: Mapping[str, Any]) -> Outcome:
    """`given` has the other options by their keywords. A flood that leaves the table is refused if all do."""
    keys, others = own_keys(ROUTE, {**given, "reservoir": table and name_of(table)})
    assert table is not None
    analysis = analysis_from(others)
    pool = read_pool(table, analysis.read_options())
    floods, findings = read_hydrographs(hydrographs, analysis.read_options())
    in_time, peaks, leaving = [], [], []
    for flood in floods:
        if keys.start_level is None:
            start_m3 = pool.steady_storage(flood.flows_m3s[0])
        else:
            start_m3 = float(pool.storage_at(level_within(pool, table, keys.start_level, "start_level")))
        if keys.step is None:
            routed = route_exactly(pool, flood.hours, flood.flows_m3s, start_m3)
        else:
            routed = route_in_steps(pool, flood.hours, flood.flows_m3s, start_m3, keys.step)
        name = " ".join(flood.labels.values())
        if routed.hour_off_table is not None:
            top = pool.level_text(pool.top_m3)
            leaving.append(Finding("off_the_table.flood", name, hour=routed.hour_off_table, top=top))
        else:
            findings += [finding.at(name) for finding in _on_routing(flood, routed, keys.step)]
        labels = _typed(flood.labels)
        rows = routed.table()
        in_time.append(rows.assign(**labels))
        peaks.append(led_by(labels, _peaks(rows)))
    if len(leaving) == len(floods):
        raise InputError(f"{name_of(table)}: {leaving[0].detail}")
    if keys.start_level is None:
        starts = sorted({part["level_m"].iloc[0] for part in in_time})
        findings.append(Finding("route_start", levels=list(dict.fromkeys(map(pool.level_unit.text, starts)))))
    tables = {"routed": join_parts(in_time), "routed_peaks": join_parts(peaks)}
    return Outcome(tables | {"screening": findings_table([*leaving, *findings])}, analysis)


def _typed(labels: Mapping[str, str]) -> dict[str, object]:
    """A return period is a number in every table."""
    period = pd.to_numeric(labels.get("return_period", ""), errors="coerce")
    return dict(labels) if np.isnan(period) else {**labels, "return_period": float(period)}


def _peaks(routed: pd.DataFrame) -> pd.DataFrame:
    """The highest of each quantity, and the hour of the highest level. Off the table only the inflow is known."""
    highest = routed.drop(columns="hour").max(skipna=False).to_frame().T
    return highest.assign(hour=np.nan if routed["level_m"].isna().any() else routed["hour"][routed["level_m"].idxmax()])


def _on_routing(flood: GivenHydrograph, routed: Routed, step_h: float | None) -> Iterator[Finding]:
    pool = routed.pool
    if (row := first_true(routed.is_empty)) is not None and pool.storages_m3[0] > 0:
        yield Finding("below_the_table", hour=routed.hours[row])
    if routed.storages_m3[-1] > routed.storages_m3[:-1].max():
        yield Finding("still_rising")
    if step_h is not None:
        _, peak_m3 = route_at_ordinates(pool, flood.hours, flood.flows_m3s, routed.storages_m3[0])
        exact = float(pool.outflow_at(min(peak_m3, pool.top_m3)))
        in_steps = float(pool.outflow_at(routed.storages_m3.max()))
        if abs(in_steps - exact) > _CLOSE_ENOUGH * exact > 0:
            yield Finding("step_too_long", step_h=step_h, error=in_steps / exact - 1)
