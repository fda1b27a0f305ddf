"""Time series of one station or several in netCDF, by the CF conventions."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.errors import enumerate_some, suggest
from floodfreq.io import units
from floodfreq.io.detection.row_kinds import cell_method, fitting_statistics, statistic_of
from floodfreq.io.detection.statements import quantity_of, refusal_of
from floodfreq.io.formats import plain
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.options import VALID_RANGE, each_chosen
from floodfreq.io.tables.netcdf_times import seconds_of, time_column, time_variable
from floodfreq.io.tables.netcdf_variables import Variable, open_variables
from floodfreq.io.tables.source import Source
from floodfreq.io.tables.table import Table, translated
from floodfreq.io.vocabulary import SIMULATED_WORDS, hinted_role, role_of, words_of
from floodfreq.option_names import option

READS = {"netCDF with CF metadata": "As stated"}
_RIVER_FLOW = "water_volume_transport_in_river_channel"


def recognises(reading: Reading) -> bool:
    return reading.source.kind == "netcdf"


def read(reading: Reading) -> None:
    source = reading.source
    with open_variables(source) as variables:
        time = time_variable(source, variables)
        series = [v for v in variables if v is not time and time.dimensions[0] in v.dimensions]
        flow = _discharge(reading, [v for v in series if v.name != time.text("bounds")], time)
        others = [
            name
            for name, size in zip(flow.dimensions, flow.shape, strict=True)
            if name != time.dimensions[0] and size > 1
        ]
        if len(others) > 1:
            raise source.error(f"'{flow.name}' is a grid, over {enumerate_some(others)}. Extract the river's own cell.")
        method = cell_method(flow.text("cell_methods"), (time.name, *time.dimensions))
        time_name, times = time_column(source, time, variables, is_at_points=method == "point")

        def by_station(values: np.ndarray) -> np.ndarray:
            return np.moveaxis(values, flow.dimensions.index(time.dimensions[0]), -1).reshape(-1, len(times))

        values, are_invalid = map(by_station, flow.numbers_and_invalid())
        flags = [(by_station(v.numbers()), v) for v in series if _holds_flags_of(v, flow)]
        ids = _stations(source, variables, flow, others, time)
    name = f"discharge ({flow.text('units')})" if units.find_unit(flow.text("units")) else "discharge"
    for row, station in enumerate(ids):
        cells = _cells(_within_range(reading, station, values[row], are_invalid[row]))
        table = Table(source, [time_name, name], [times, cells], np.arange(len(times)) + 1, [])
        table = table.with_column("station", station).with_column("unit", flow.text("units"))
        if method:
            table = table.with_column("statistic", method)
        for codes, variable in flags:
            table = table.with_column("flag", _flag_meanings(variable, codes[row]))
        plain.read_arranged(reading, table)


def _cells(values: np.ndarray) -> pa.StringArray:
    return pc.cast(pa.array(values, from_pandas=True), pa.string()).fill_null("")


def _within_range(reading: Reading, station: str, values: np.ndarray, are_invalid: np.ndarray) -> np.ndarray:
    if VALID_RANGE in reading.options.keep or not are_invalid.any():
        return values
    largest = values[are_invalid].max()
    # Only a value above the range may have been a flood.
    case = "invalid" if largest > 0 and not np.any(values[~are_invalid] > largest) else "invalid_low"
    reading.note(f"missing_values.{case}", station, count=are_invalid.sum(), largest=largest)
    return np.where(are_invalid, np.nan, values)


def _holds_flags_of(variable: Variable, flow: Variable) -> bool:
    is_tied = variable.name in flow.text("ancillary_variables").split() or variable.name.startswith(flow.name)
    is_flag = "flag_meanings" in variable.attributes or hinted_role(variable.name) == "quality"
    is_flag = is_flag and variable is not flow and variable.dimensions == flow.dimensions and variable.has_numbers()
    return is_flag and (is_tied or role_of(variable.name) == "quality")


def _flag_meanings(variable: Variable, codes: np.ndarray) -> pa.StringArray:
    values = np.ravel(variable.attributes.get("flag_values", [])).tolist()
    meanings = dict(zip(map(str, values), variable.text("flag_meanings").split(), strict=False))
    return translated(_cells(codes), lambda code: meanings.get(code, code))


def _quantity(variable: Variable) -> str | None:
    if variable.text("standard_name") == _RIVER_FLOW:
        return "discharge"
    return quantity_of(f"{variable.name} ({variable.text('units')})") or quantity_of(variable.text("long_name"))


def _discharge(reading: Reading, series: list[Variable], time: Variable) -> Variable:
    source, names = reading.source, [variable.name for variable in series]
    chosen = ",".join(each_chosen(reading.options.column, names.__contains__))
    if chosen and chosen not in names:
        raise source.error(f"there is no variable '{chosen}'. {suggest(chosen, names)}")
    flows = [v for v in series if v.name == chosen] if chosen else [v for v in series if _quantity(v) == "discharge"]
    if chosen and _quantity(flows[0]) in ("level", "other"):
        raise refusal_of(source, str(_quantity(flows[0])), f"variable '{chosen}'")
    flows = [v for v in flows if not _accompanies(v, flows)] or flows
    methods = {v.name: statistic_of(cell_method(v.text("cell_methods"), (time.name, *time.dimensions))) for v in flows}
    is_coarse = len(flows) > 1 and np.median(np.diff(seconds_of(source, time, time.numbers()))) > 27 * 86400
    flows = [v for v in flows if v.name in fitting_statistics(methods, of_maxima=bool(is_coarse))] or flows
    if len(flows) > 1:
        listed = enumerate_some(variable.name for variable in flows)
        raise source.error(f"several variables could be the discharge ({listed}). Choose one with {option('column')}.")
    if not flows:
        if levels := [variable.name for variable in series if _quantity(variable) == "level"]:
            raise refusal_of(source, "level", f"variable '{levels[0]}'")
        listed = enumerate_some(names) or "none"
        raise source.error(f"no variable is discharge, by its name or unit; those that vary in time are {listed}.")
    return flows[0]


def _accompanies(variable: Variable, flows: list[Variable]) -> bool:
    """Whether it is a simulation, or the codes or the uncertainty of another variable."""
    is_ancillary = any(variable.name in flow.text("ancillary_variables").split() for flow in flows)
    return (
        is_ancillary or role_of(variable.name) == "quality" or not SIMULATED_WORDS.isdisjoint(words_of(variable.name))
    )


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
