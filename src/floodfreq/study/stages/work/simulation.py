"""From a catchment's files to its simulated floods."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from floodfreq.errors import InputError, enumerate_some
from floodfreq.findings import Finding, findings_table
from floodfreq.io.weather import VARIABLES, read_weather
from floodfreq.series import resampling
from floodfreq.simulation.catchment import MILD_C, Catchment
from floodfreq.simulation.results import simulation_tables
from floodfreq.simulation.settings import SimulationSettings
from floodfreq.simulation.setup import Setup
from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.work.stations import records_of
from floodfreq.study.store.tables import led_by

_FEWEST_SHARED_DAYS = 2 * 365
_COLUMNS = {"soil_deficit": "deficit", "discharge": "flow"}


def read_catchment(
    name: str, area_km2: float, files: Mapping[str, Sequence[str]], analysis: Analysis
) -> tuple[Catchment, list[Finding]]:
    """`files` has the paths of each of the weather's `VARIABLES`, and of `discharge`."""
    options, hourly, daily = analysis.read_options(area_km2=area_km2), {}, {}
    records, findings = records_of(name, files["discharge"], options)
    hourly["discharge"], daily["discharge"] = resampling.flow_series(records, analysis.annual_maxima.max_gap_h)
    for variable in VARIABLES:
        read = [read_weather(Path(path), variable, name, options) for path in files[variable]]
        findings += [finding for _, file_findings in read for finding in file_findings]
        hourly[variable], daily[variable] = resampling.hourly_and_daily(
            [series for series, _ in read], variable == "precipitation"
        )
    start = resampling.day_start(hourly["precipitation"], daily["precipitation"])
    for variable in VARIABLES:
        if not hourly[variable].count():
            continue
        totals = resampling.daily_totals(hourly[variable], start)
        daily[variable] = daily[variable].combine_first(totals if variable == "precipitation" else totals / 24)
    days = pd.DataFrame(daily).asfreq("D")
    _check_overlap(name, days, files)
    if not files["temperature"]:
        days["temperature"] = MILD_C
    hours = pd.DataFrame(hourly).reindex(pd.date_range(days.index[0], periods=24 * len(days), freq="h"))
    day_temperature = (
        days["temperature"].reindex((hours.index - pd.Timedelta(hours=start)).floor("D")).set_axis(hours.index)
    )
    hours["temperature"] = hours["temperature"].fillna(day_temperature)
    return Catchment(
        area_km2, days.rename(columns=_COLUMNS), hours.rename(columns=_COLUMNS), start, bool(files["temperature"])
    ), findings


def _check_overlap(name: str, days: pd.DataFrame, files: Mapping[str, Sequence[str]]) -> None:
    given = days[[variable for variable in days if files[variable]]]
    if (shared := len(given.dropna())) < _FEWEST_SHARED_DAYS:
        spans = [
            f"{variable} {series.dropna().index.min():%Y-%m-%d} to {series.dropna().index.max():%Y-%m-%d}"
            if series.count()
            else f"{variable} has no whole day"
            for variable, series in given.items()
        ]
        raise InputError(
            f"The series of the catchment {name} overlap on {shared} days, and {_FEWEST_SHARED_DAYS} are needed: "
            f"{enumerate_some(spans)}. Give series of the same years."
        )


def simulate_catchment(
    name: str, catchment: Catchment, settings: SimulationSettings, findings: list[Finding]
) -> dict[str, pd.DataFrame]:
    """The stage's tables by name, each led by the column `station`."""
    try:
        setup = Setup.fit(catchment, settings)
        tables = simulation_tables(setup)
    except InputError as error:
        raise InputError(f"In the simulation of {name}, {error}") from None
    findings = [*findings, *(Finding(name, None, *note) for note in setup.notes)]
    tables = {key: led_by({"station": name}, table) for key, table in tables.items()}
    return tables | {"screening": findings_table(findings)}
