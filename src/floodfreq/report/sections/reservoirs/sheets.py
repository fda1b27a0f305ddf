"""What a reservoir's sheet says."""

import json
import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from floodfreq.design.headline import design_period
from floodfreq.findings.severities import SERIOUS
from floodfreq.io.units import Unit
from floodfreq.report.places import caution_lines, stated_cautions
from floodfreq.report.results import PageContext, Tables
from floodfreq.report.structure_tables import chance_grid, check_grid, level_grid, level_unit_of
from floodfreq.report.style import flood_name, three_digits

# The order of the assumptions. Any other note follows them.
_ORDER = ("given_curve", "critical_duration", "flood_shapes", "starting_level")


def tables_of(tables: Tables, name: str) -> dict[str, pd.DataFrame]:
    """One reservoir's rows of each table that has any, without the columns that only other reservoirs have."""
    own = {key: table[table["reservoir"] == name] for key, table in tables.items() if "reservoir" in table}
    levels, methods = own["reservoir_levels"], set(own["routed_peaks"]["method"])
    lacking = [] if "simulated" in methods else ["simulated_m"]
    if "climate_factor" not in levels or levels["climate_factor"].isna().all():
        lacking += ["climate_level_m", "climate_outflow_m3s", "climate_aep"]
    return {key: table.drop(columns=lacking, errors="ignore") for key, table in own.items() if len(table)}


def _headline(own: Tables, unit: Unit, interval: float) -> str:
    levels, level_unit = own["reservoir_levels"], level_unit_of(own["reservoirs"], unit)
    flood = levels[levels["return_period"] == design_period(levels)].iloc[0]
    subject = f"The {flood_name(flood['return_period'])} level of {flood['reservoir']}"
    if math.isnan(flood["level_m"]):
        return f"{subject} lies above its table, which ends at {level_unit.text(own['reservoirs']['top_m'].item())}."
    lower, upper = ("above the table" if math.isnan(m) else level_unit.text(m) for m in flood[["lower_m", "upper_m"]])
    return (
        f"{subject} is {level_unit.text(flood['level_m'])} ({interval:.0%} interval: {lower} to {upper}), with an "
        f"outflow of {three_digits(flood['outflow_m3s'] / unit.factor)} {unit.name}."
    )


def findings(tables: Tables, context: PageContext) -> Iterator[str]:
    for name in tables["reservoirs"]["reservoir"]:
        yield _headline(tables_of(tables, name), context.unit, context.interval)


def values(tables: Tables, context: PageContext) -> dict[str, Any]:
    figures = {name: figure for figure, name in context.station_figures.items() if figure.startswith("reservoir-")}
    return {"sheets": [_sheet(tables, name, figure, context) for name, figure in figures.items()]}


def _sheet(tables: Tables, name: str, figure: str, context: PageContext) -> dict[str, Any]:
    own = tables_of(tables, name)
    levels, summary = own["reservoir_levels"], own["reservoirs"]
    level_unit = level_unit_of(summary, context.unit)
    screening = tables["structure_findings"]
    notes = screening[[json.loads(fields).get("reservoir") == name for fields in screening["fields"]]]
    notes = notes.sort_values("finding", key=lambda codes: codes.map(_rank), kind="stable")
    details = notes["detail"].str.removeprefix(f"Reservoir {name}: ")
    cautions = stated_cautions(levels["cautions"], context.synthetic)
    checks = own.get("reservoir_checks")
    return {
        "name": name,
        "station": None if "given_curve" in set(notes["finding"]) else summary["station"].item(),
        "figure": figure,
        "headline": _headline(own, context.unit, context.interval),
        "warnings": list(details[notes["severity"] == SERIOUS]),
        "assumptions": list(details[notes["severity"] != SERIOUS]),
        "cautions": caution_lines(tuple((0.0, *row) for row in zip(levels["return_period"], cautions, strict=True))),
        "levels": level_grid(levels, level_unit, context.unit),
        "level_records": levels.assign(cautions=cautions),
        "chances": chance_grid(own["level_chances"], level_unit),
        "chance_records": own["level_chances"],
        "checks": None if checks is None else check_grid(checks, level_unit, context.unit),
        "check_records": checks,
        "has_allowance": "climate_level_m" in levels,
        "has_simulation": "simulated_m" in levels,
    }


def _rank(code: str) -> int:
    return _ORDER.index(code) if code in _ORDER else len(_ORDER)
