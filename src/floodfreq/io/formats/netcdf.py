"""Time series of one station or several in netCDF, by the CF conventions."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.errors import enumerate_some, suggest
from floodfreq.io import units
from floodfreq.io.detection.statements import quantity_of, refusal_of
from floodfreq.io.formats import plain
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.tables.netcdf_variables import Variable, open_variables
from floodfreq.io.tables.source import Source
from floodfreq.io.tables.table import Table
from floodfreq.io.tables.times import parse_times
from floodfreq.io.vocabulary import SIMULATED_WORDS, role_of, words_of
from floodfreq.option_names import option

READS = {"netCDF with CF metadata": "As stated"}
_SINCE = re.compile(r"\s*(day|hour|minute|second)s? since (\d+)-(\d+)-(\d+)[ T]?([\d:]*)", re.IGNORECASE)
_SECONDS = {"day": 86400, "hour": 3600, "minute": 60, "second": 1}
_REAL_CALENDARS = ("standard", "gregorian", "proleptic_gregorian")
_RIVER_FLOW = "water_volume_transport_in_river_channel"


def recognises(reading: Reading) -> bool:
    return reading.source.kind == "netcdf"


def read(reading: Reading) -> None:
    source = reading.source
    with open_variables(source) as variables:
        time = next((v for v in variables if len(v.dimensions) == 1 and _SINCE.match(v.text("units"))), None)
        if time is None:
            raise source.error(
                "no variable is a time, with units such as 'days since 2001-01-01'. Save the data as CSV."
            )
        flow = _discharge(reading, [v for v in variables if v is not time and time.dimensions[0] in v.dimensions])
        others = [
            name
            for name, size in zip(flow.dimensions, flow.shape, strict=True)
            if name != time.dimensions[0] and size > 1
        ]
        if len(others) > 1:
            raise source.error(f"'{flow.name}' is a grid, over {enumerate_some(others)}. Extract the river's own cell.")
        times = _times(source, time)
        values = np.moveaxis(flow.numbers(), flow.dimensions.index(time.dimensions[0]), -1).reshape(-1, len(times))
        ids = _stations(source, variables, flow, others, time)
    name = f"discharge ({flow.text('units')})" if units.find_unit(flow.text("units")) else "discharge"
    for station, series in zip(ids, values, strict=True):
        cells = pc.cast(pa.array(series, from_pandas=True), pa.string()).fill_null("")
        table = Table(source, ["time", name], [times, cells], np.arange(len(times)) + 1, [])
        table = table.with_column("station", station).with_column("unit", flow.text("units"))
        plain.read_arranged(reading, table)


def _quantity(variable: Variable) -> str | None:
    if variable.text("standard_name") == _RIVER_FLOW:
        return "discharge"
    return quantity_of(f"{variable.name} ({variable.text('units')})") or quantity_of(variable.text("long_name"))


def _discharge(reading: Reading, series: list[Variable]) -> Variable:
    source, chosen, names = reading.source, reading.options.column, [variable.name for variable in series]
    if chosen and chosen not in names:
        raise source.error(f"there is no variable '{chosen}'. {suggest(chosen, names)}")
    flows = [v for v in series if v.name == chosen] if chosen else [v for v in series if _quantity(v) == "discharge"]
    if chosen and _quantity(flows[0]) in ("level", "other"):
        raise refusal_of(source, str(_quantity(flows[0])), f"variable '{chosen}'")
    flows = [v for v in flows if role_of(v.name) != "quality" and SIMULATED_WORDS.isdisjoint(words_of(v.name))] or flows
    if len(flows) > 1:
        listed = enumerate_some(variable.name for variable in flows)
        raise source.error(f"several variables could be the discharge ({listed}). Choose one with {option('column')}.")
    if not flows:
        if levels := [variable.name for variable in series if _quantity(variable) == "level"]:
            raise refusal_of(source, "level", f"variable '{levels[0]}'")
        listed = enumerate_some(names) or "none"
        raise source.error(f"no variable is discharge, by its name or unit; those that vary in time are {listed}.")
    return flows[0]


def _times(source: Source, time: Variable) -> pa.StringArray:
    since = _SINCE.match(time.text("units"))
    assert since is not None
    step, year, month, day, clock = since.groups()
    calendar = time.text("calendar").lower() or "standard"
    # Before 1582 the standard calendar is the Julian, which NumPy does not have.
    if calendar not in _REAL_CALENDARS or (int(year) <= 1582 and calendar != "proleptic_gregorian"):
        raise source.error(
            f"its times are in '{time.text('units')}' of the {calendar} calendar. Count them from a date after 1582, "
            "in the standard one."
        )
    written = pa.array([f"{year:0>4}-{month}-{day} {clock.rstrip(':') or '0:00'}"])
    start = parse_times(written, lambda _, problem: source.error(f"variable '{time.name}': {problem}"), None).local[0]
    # Fractions of a day are often stored with too few digits to hold the seconds.
    seconds = start + np.round(time.numbers().astype(float) * _SECONDS[step.lower()] / 60) * 60
    if not seconds.size or not np.all(np.abs(seconds) < 5e10):
        raise source.error(f"variable '{time.name}' has missing or impossible times. Export the data again.")
    return pc.cast(pa.array(seconds.astype(np.int64), pa.timestamp("s")), pa.string())


def _stations(
    source: Source, variables: list[Variable], flow: Variable, others: list[str], time: Variable
) -> list[str]:
    """The id of each series, from the variable that CF marks for it or that is named for a station."""
    count = flow.shape[flow.dimensions.index(others[0])] if others else 1
    candidates = [v for v in variables if v.text("cf_role") == "timeseries_id" or role_of(v.name) == "station"]
    candidates.sort(key=lambda variable: (variable.text("cf_role") != "timeseries_id", "name" in variable.name))
    for variable in candidates:
        if time.dimensions[0] not in variable.dimensions and len(ids := variable.labels()) == count:
            return ids
        if variable.text("cf_role") == "timeseries_id":
            break
    else:
        if count == 1:
            return [source.stem]
    raise source.error(
        f"no variable says which station each series of '{flow.name}' belongs to. Give it the dimensions station and "
        "time, and the ids the attribute cf_role = timeseries_id."
    )
