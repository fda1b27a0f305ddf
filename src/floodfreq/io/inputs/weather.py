"""Series of precipitation, temperature, snow and soil deficit, in the layouts that plain discharge tables may have."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from floodfreq.arrays import first_true
from floodfreq.errors import InputError, enumerate_some
from floodfreq.findings import Finding
from floodfreq.io.detection.columns import time_and_value_columns
from floodfreq.io.inputs.dated_values import dated_values
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.opening import open_table
from floodfreq.io.tables.table import Table
from floodfreq.io.vocabulary import FLOW_ROLES, hinted_role, words_of
from floodfreq.series.record import DAY, HOUR, tidy_record
from floodfreq.series.summer_time import to_standard_time


@dataclass(frozen=True)
class Variable:
    """`words` name its column, and `limits` bound what is physically possible in one step."""

    words: str
    unit: str
    limits: tuple[float, float]


VARIABLES = {
    "precipitation": Variable(
        "precipitation precip prcp rain rainfall p pr rr tp nedbor niederschlag", "mm", (0, 2000)
    ),
    "temperature": Variable("temperature temp t tm tmean tavg tas t2m td tg temperatur", "°C", (-90, 60)),
    "snow": Variable("snow swe sno schnee", "mm", (0, 20_000)),
    "soil_deficit": Variable("deficit smd soil sl", "mm", (-500, 2000)),
}
_OTHER_UNIT = re.compile(r"[(\[_ ]\s*(°?\s*F|deg_?F|fahrenheit|in|inch(?:es)?|cm|m|kg.*s.*)\s*[)\]]?$", re.IGNORECASE)
_RATE = re.compile(r"mm\W?(?:/|per)?\W?(h|d)", re.IGNORECASE)


def read_weather(path: Path, variable: str, station: str, options: ReadOptions) -> tuple[pd.Series, list[Finding]]:
    """The values by time, in mm a step or °C, and the repairs that were made."""
    options = options.for_other_table(path)
    table = open_table(path, options, is_dated=True)
    keys, candidates = time_and_value_columns(table)
    column = _column_of(table, variable, candidates)
    table, seconds, numbers, skipped = dated_values(table, keys, column, options)
    seconds, _ = to_standard_time(seconds, numbers.values)
    _check_values(table, column, variable, numbers.values)
    try:
        record, findings = tidy_record(station, seconds, numbers.values, VARIABLES[variable].unit)
    except InputError as error:
        raise table.source.error(str(error)) from None
    step = DAY if record.is_daily else float(np.median(np.diff(record.times)))
    if record.times.size < 3 or np.median(np.diff(record.times)) > DAY:
        raise table.source.error(f"it has {variable} less often than daily. Give a daily or finer series.")
    values = pd.Series(record.discharge_m3s, pd.to_datetime(record.times, unit="s"))
    if variable == "precipitation":
        values *= step / {"h": HOUR, "d": DAY}[rate[1].lower()] if (rate := _RATE.search(table.names[column])) else 1
        if (yearly := values.mean() * 365.25 * DAY / step) < 10 or yearly > 15_000:
            raise table.source.error(
                f"the precipitation adds up to {yearly:.3g} a year. Give it in mm for each time step."
            )
    if numbers.marks:
        findings.append(Finding("missing_values.marks", station, marks=list(numbers.marks)))
    if skipped:
        findings.append(Finding("rows_skipped.remarks", station, count=skipped))
    return values, [Finding(finding.kind, station, from_file=path.name, **finding.fields) for finding in findings]


def also_holds_discharge(path: Path, options: ReadOptions) -> bool:
    """Whether a file of weather has a column that is named as discharge."""
    options = options.for_other_table(path)
    table = open_table(path, options, is_dated=True)
    return any(hinted_role(table.names[column]) in FLOW_ROLES for column in time_and_value_columns(table)[1])


def _column_of(table: Table, variable: str, candidates: list[int]) -> int:
    def names(name: str, column: int) -> bool:
        return not set(VARIABLES[name].words.split()).isdisjoint(words_of(table.names[column]))

    named = [column for column in candidates if names(variable, column)]
    unnamed = [column for column in candidates if not any(names(other, column) for other in VARIABLES)]
    if len(matching := named or (unnamed if len(candidates) == 1 else [])) != 1:
        listed = enumerate_some(table.names[column] or "unnamed" for column in named or candidates) or "none"
        raise table.source.error(
            f"the column of {variable} is not clear; those with numbers are {listed}. Name one {variable}."
        )
    return matching[0]


def _check_values(table: Table, column: int, variable: str, values: np.ndarray) -> None:
    name, (lowest, highest), unit = table.names[column], VARIABLES[variable].limits, VARIABLES[variable].unit
    if not np.isfinite(values).any():
        raise table.source.error(f"every value of {variable} is missing. Export a period that has data.")
    if variable == "temperature" and (typical := np.nanmedian(values)) > 36:
        scale = "kelvin. Subtract 273.15" if 200 < typical < 330 else "°F or tenths of a degree. Convert it"
        raise table.source.error(f"the temperature is typically {typical:.0f}, so it must be in {scale} to get °C.")
    if other := _OTHER_UNIT.search(name):
        raise table.source.error(f"column '{name}' is in {other[1]}. Convert it to {unit}.")
    if (row := first_true((values < lowest - 1e-6) | (values > highest))) is not None:
        raise table.error(
            row, f"{values[row]:g} {unit} is no possible {variable}. Leave the cell empty if it is missing."
        )
