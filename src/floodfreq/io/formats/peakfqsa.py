"""Input files of PeakfqSA: a line `Q year flow` for each peak, and `THRESHOLD first last lower upper` for periods."""

import re

import numpy as np
import pandas as pd

from floodfreq.io.inputs.maxima_years import read_years
from floodfreq.io.inputs.peaks import OCTOBER, add_agency_peaks
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.opening import table_of_rows
from floodfreq.io.tables.table import Table
from floodfreq.io.units import CFS, parse_unit
from floodfreq.samples.durations import PEAK

READS = {"PeakfqSA .spc": "ft³/s, unless a unit is given"}
_PEAK_LINE = re.compile(r"\s*Q\s+\d{4}\s+[\d.]+", re.IGNORECASE)
_FIELDS = {"Q": ["year", "flow"], "QINT": ["year", "lower", "upper"], "THRESHOLD": ["first", "last", "lower"]}
_OPEN_BOUND = 1e19


def recognises(reading: Reading) -> bool:
    head = reading.source.head
    has_keyword = any(re.match(r"\s*(THRESHOLD|SKEWOPT|BEGYEAR|GENSKEW)\b", line, re.IGNORECASE) for line in head)
    return has_keyword and any(map(_PEAK_LINE.match, head))


def read(reading: Reading) -> None:
    source, unit = reading.source, parse_unit(reading.options.unit) if reading.options.unit else CFS
    named = re.search(r"\bStation\W+(\d\S*)", "\n".join(source.head), re.IGNORECASE)
    station, tables = named[1] if named else source.stem, _tables(reading)
    peaks = tables["Q"]
    rows = pd.DataFrame({"year": read_years(peaks, 0), "value": read_numbers(peaks, 1).values, "line": peaks.lines})
    add_agency_peaks(reading, station, rows.assign(time=""), unit, OCTOBER)
    if not reading.options.unit:
        reading.note("unit_assumed.by_format", station)

    def flows(table: Table, column: int) -> np.ndarray:
        values = read_numbers(table, column).values
        return reading.to_m3s(station, np.where((values > 0) & (values < _OPEN_BOUND), values, np.nan), unit)

    history: list[tuple] = []
    if bounded := tables.get("QINT"):
        years = read_years(bounded, 0)
        history += zip(years, years, flows(bounded, 1), flows(bounded, 2), [np.nan] * years.size, strict=True)
    if (periods := tables.get("THRESHOLD")) and "historic" not in reading.options.keep:
        for first, last, threshold in zip(
            read_years(periods, 0), read_years(periods, 1), flows(periods, 2), strict=True
        ):
            if threshold > 0:
                history.append((first, last, np.nan, np.nan, threshold))
                history += _floods_within(reading, station, first, last)
    columns = ["first_year", "last_year", "lower_m3s", "upper_m3s", "threshold_m3s"]
    reading.history.append(pd.DataFrame(history, columns=columns).assign(station=station, duration_h=PEAK))


def _tables(reading: Reading) -> dict[str, Table]:
    source, rows = reading.source, {keyword: dict[int, list[str]]() for keyword in _FIELDS}
    source.check_size(source.data.count(b"\n"), 4)
    for number, line in enumerate(source.data.decode(errors="replace").upper().split("\n"), 1):
        # Fortran writes the exponent with a D.
        keyword, *cells = re.sub(r"(?<=[\d.])D(?=[-+\d])", "E", line.partition("!")[0]).split() or [""]
        if keyword in _FIELDS:
            if len(cells) < len(_FIELDS[keyword]):
                raise source.error(f"{keyword} needs {', '.join(_FIELDS[keyword])}. Complete the line.", number)
            rows[keyword][number] = cells[: len(_FIELDS[keyword])]
    return {key: table_of_rows(source, _FIELDS[key], lines) for key, lines in rows.items() if lines or key == "Q"}


def _floods_within(reading: Reading, station: str, first: int, last: int) -> list[tuple]:
    """The peaks of a period in which only large floods were noted."""
    if station not in reading.maxima:
        return []
    floods = []
    for row in reading.maxima[station].query("@first <= year <= @last").itertuples():
        reading.note("historic_peak.in_period", station, row.year)
        floods.append((row.year, row.year, row.discharge_m3s, row.discharge_m3s, np.nan))
    return floods
