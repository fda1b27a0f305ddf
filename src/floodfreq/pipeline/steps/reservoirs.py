"""Find the frequency of each reservoir's level and outflow."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from floodfreq.curves.tabulated import table_periods
from floodfreq.errors import InputError, enumerate_some
from floodfreq.findings import Finding, findings_table
from floodfreq.frames import join_parts, led_by
from floodfreq.option_names import option
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.places import Places
from floodfreq.pipeline.reservoir_inputs import read_reservoir
from floodfreq.structures.place import Place
from floodfreq.structures.reservoir import reservoir_tables

# The station of a reservoir that has only given parameters.
_GIVEN = "given"


def reservoirs(
    curves: pd.DataFrame,
    site_curves: pd.DataFrame,
    design_floods: pd.DataFrame,
    transfers: pd.DataFrame,
    transferred_floods: pd.DataFrame,
    site_predictions: pd.DataFrame,
    annual_maxima: pd.DataFrame,
    simulated_hydrographs: pd.DataFrame,
    records_parts: Iterable[pd.DataFrame],
    dams: Sequence[Mapping[str, Any]],
    options: Analysis,
) -> Outputs:
    """Each of the `dams` has a `name`, its `files` by their keys, and its other `keys`."""
    places = Places(
        *(curves, site_curves, design_floods, transfers, transferred_floods, site_predictions),
        *(annual_maxima, simulated_hydrographs, options),
    )
    by_place = defaultdict(list)
    for dam in dams:
        by_place[_inflow_of(dam, places)].append(dam)
    without_floods = Place(_GIVEN, {}, allowance=options.climate.factor)
    results = [_one_reservoir(dam, without_floods, options) for dam in by_place.pop(None, ())]
    for place in places.each([name for name in by_place if name is not None], records_parts):
        results += [_one_reservoir(dam, place, options) for dam in by_place[place.name]]
    names = dict.fromkeys(name for tables in results for name in tables)
    return {name: join_parts([tables[name] for tables in results if name in tables]) for name in names}


def _inflow_of(dam: Mapping[str, Any], places: Places) -> str | None:
    if (name := dam["keys"]["station"]) is not None:
        places.require([name])
        return name
    if len(places.names) > 1:
        raise InputError(
            f"There are floods at {enumerate_some(places.names)}. Name the one that flows into {dam['name']} with "
            f"{option('place')}."
        )
    if not places.names and "parameters" not in dam["files"]:
        raise InputError(f"There are no design floods to route through {dam['name']}. Give a record of its inflow.")
    return next(iter(places.names), None)


def _one_reservoir(dam: Mapping[str, Any], place: Place, options: Analysis) -> dict[str, pd.DataFrame]:
    pool, settings, parameters, findings = read_reservoir(dam["files"], dam["keys"], options.read_options())
    if parameters is not None and settings.critical_duration is not None:
        curve = parameters.curve(table_periods(options.return_periods), options.interval, options.seed)
        place = replace(place, curves={settings.critical_duration: curve}, cautions={})
        case = "draws" if len(parameters.moments) > 1 else "resampled" if parameters.record_years else "fixed"
        findings.append(Finding(f"given_curve.{case}", count=len(parameters.moments), years=parameters.record_years))
    tables, notes = reservoir_tables(pool, place, options.return_periods, settings)
    for name, table in tables.items():
        # Users rely on the first columns of these two.
        if name == "routed":
            tables[name] = table.assign(station=place.name, reservoir=dam["name"])
        elif name == "reservoir_levels":
            tables[name] = led_by({"station": place.name}, table)
            tables[name].insert(list(table).index("cautions") + 2, "reservoir", dam["name"])
        else:
            tables[name] = led_by({"station": place.name, "reservoir": dam["name"]}, table)
    named = (Finding(note.kind, place.name, reservoir=dam["name"], **note.fields) for note in [*findings, *notes])
    return tables | {"screening": findings_table(named)}
