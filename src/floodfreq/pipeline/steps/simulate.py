"""Derive one catchment's floods by stochastic PQRUT."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from floodfreq.curves.table import curve_table
from floodfreq.errors import InputError
from floodfreq.findings import Finding, findings_table
from floodfreq.findings.failures import set_aside_on_failure
from floodfreq.frames import led_by
from floodfreq.io.inputs.weather import VARIABLES, read_weather
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.gathering import records_of
from floodfreq.series.catchment_series import catchment_from
from floodfreq.simulation.catchment import Catchment
from floodfreq.simulation.gauge_tests import STOCHASTIC
from floodfreq.simulation.results import simulation_tables
from floodfreq.simulation.settings import SimulationSettings
from floodfreq.simulation.setup import Setup

# One storm says nothing of a longer flood, in which several may come.
_LONGEST_UNASKED_H = 72


def simulate(
    name: str,
    area_km2: float,
    files: Mapping[str, Sequence[Path]],
    simulation_keys: Mapping[str, Any],
    threads: int,
    options: Analysis,
) -> Outputs:
    """A simulation that fails gives only its `screening` and no `curves`."""
    catchment, findings = read_catchment(name, area_km2, files, options)
    shared = options.model_dump(include={"durations", "return_periods", "interval", "seed"}, exclude_none=True)
    if not options.durations and (defaults := options.annual_maxima.default_durations):
        shared["durations"] = tuple(hours for hours in defaults if hours <= _LONGEST_UNASKED_H) or defaults
    settings = SimulationSettings(**simulation_keys, **shared, threads=threads, as_published=options.priors == "paper")
    with set_aside_on_failure(findings, name, STOCHASTIC):
        return simulate_catchment(name, catchment, settings, findings)
    return {"curves": curve_table([]), "screening": findings_table(findings)}


def read_catchment(
    name: str, area_km2: float, files: Mapping[str, Sequence[Path]], analysis: Analysis
) -> tuple[Catchment, list[Finding]]:
    """`files` has the paths of each of the weather's `VARIABLES`, and of `discharge`."""
    options = analysis.read_options(area_km2=area_km2)
    records, findings = records_of(name, files["discharge"], options)
    weather: dict[str, list[pd.Series]] = {variable: [] for variable in VARIABLES}
    for variable in VARIABLES:
        for path in files[variable]:
            series, file_findings = read_weather(Path(path), variable, name, options)
            weather[variable].append(series)
            findings += file_findings
    return catchment_from(name, area_km2, records, weather, analysis.annual_maxima.max_gap_h), findings


def simulate_catchment(
    name: str, catchment: Catchment, settings: SimulationSettings, findings: list[Finding]
) -> dict[str, pd.DataFrame]:
    """The tables and curves by name, each led by the column `station`."""
    try:
        setup = Setup.fit(catchment, settings)
        tables = simulation_tables(setup)
    except InputError as error:
        raise InputError(f"In the simulation of {name}, {error}") from None
    findings = [*findings, *(note.at(name) for note in setup.notes)]
    tables = {key: led_by({"station": name}, table) for key, table in tables.items()}
    return tables | {"screening": findings_table(findings)}
