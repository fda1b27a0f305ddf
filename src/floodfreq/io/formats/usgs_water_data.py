"""CSV of the USGS Water Data services: daily values, continuous values and annual peaks."""

import re

import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.errors import enumerate_some
from floodfreq.io.detection.row_kinds import discharge_rows
from floodfreq.io.detection.statements import quantity_of, refusal_of, stated_unit, statements_on_rows
from floodfreq.io.formats import plain
from floodfreq.io.inputs.codes import USGS_QUALIFIERS
from floodfreq.io.inputs.maxima_years import read_years
from floodfreq.io.inputs.peaks import add_usgs_peaks
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.tables.row_times import with_written_dates
from floodfreq.io.tables.table import Table, as_mask, is_filled, translated
from floodfreq.io.units import CFS

READS = {"USGS Water Data CSV, values and peaks": "As stated"}
_MEAN_OR_INSTANT = r"^(0*3|0*11|0*|NA)$"
# The qualifiers of peaks are words for the codes of the older files.
_PEAK_CODES = {
    "1": ".*DAILY.*",
    "2": "ESTIMATED",
    "3": ".*DAMFAIL.*",
    "4": ".*LESSTHAN.*",
    "5": "UNKNOWNREG.*",
    "6": "REGULAT.*",
    "7": "HISTORIC.*",
    "8": ".*GREATERTHAN.*",
    "C": "URBAN.*",
    "O": "OPPORTUNISTIC.*",
}
# People write these with a space. Any other space parts two words, as NumPy's do.
_SPACED = re.compile(r"\b(DAM|LESS|GREATER|UNKNOWN|MAX|DAILY)[ _-](?=FAIL|THAN|REG|DAILY|MEAN)")


def recognises(reading: Reading) -> bool:
    return all(reading.table.find(name) is not None for name in ("monitoring_location_id", "value"))


def read(reading: Reading) -> None:
    table = reading.table
    if (parameter := table.find("parameter_code")) is not None:
        codes = table.columns[parameter].unique().to_pylist()
        if not any(map(quantity_of, codes)):
            raise refusal_of(table.source, "other", f"parameter {enumerate_some(codes)}", int(table.lines[0]))
        table = discharge_rows(table, parameter)
    if table.find("water_year") is not None and table.find("statistic_id") is None:
        return _read_peaks(reading, table)
    if (statistic := table.find("statistic_id")) is not None:
        is_mean = as_mask(pc.match_substring_regex(table.columns[statistic], _MEAN_OR_INSTANT))
        if not is_mean.any():
            raise table.error(0, "it has no mean or instantaneous discharge. Download statistic 00003.")
        table = table.select(is_mean)
    remarks = [_cells(table, name) for name in ("approval_status", "qualifier")]
    columns = {
        "station": table.require("monitoring_location_id"),
        "time": table.require("time", "date"),
        "parameter": table.find("parameter_code"),
        "unit": table.find("unit_of_measure"),
        "time_series_id": table.find("time_series_id", "timeseries_id"),
        "value": table.require("value"),
        "flag": pc.utf8_upper(pc.binary_join_element_wise(*remarks, " ")),
    }
    return plain.read_arranged(reading, table.arranged(columns), codes=USGS_QUALIFIERS)


def _cells(table: Table, name: str) -> pa.StringArray:
    return pa.repeat("", len(table)) if (column := table.find(name)) is None else table.columns[column]


def _read_peaks(reading: Reading, table: Table) -> None:
    keys = {"variable": table.find("parameter_code"), "unit": table.find("unit_of_measure")}
    on_rows = statements_on_rows(table, {role: c for role, c in keys.items() if c is not None}, slice(None))
    unit = stated_unit(reading.options, table, "value", on_rows, None) or CFS
    if (time := table.find("time")) is not None:
        table = with_written_dates(table, time)
    years, dates = read_years(table, table.require("water_year")), _cells(table, "time")
    qualifiers = _cells(table, "qualifier")
    columns = {
        "station": table.require("monitoring_location_id"),
        "date": pc.if_else(is_filled(pc.replace_substring(dates, "NA", "")), dates, pa.array(years.astype(str))),
        "peak": table.require("value"),
        "flag": translated(qualifiers, lambda cell: _codes_and_words(cell)[0]),
        "qualifiers": translated(qualifiers, lambda cell: _codes_and_words(cell)[1]),
    }
    add_usgs_peaks(reading, table.arranged(columns), years, unit)


def _codes_and_words(cell: str) -> tuple[str, str]:
    """The older files' codes for a cell's qualifiers, and the qualifiers that have none.

    A cell may hold several, as R, Python or NumPy writes a list.
    """
    if re.fullmatch(r"c?\W*((B[dm]|[1-9A-Z])\b\W*)*", cell):
        return cell.removeprefix("c"), ""
    codes, others = [], []
    for word in re.findall(r"[A-Z_]{3,}", _SPACED.sub(r"\1", cell.upper())):
        matching = [code for code, pattern in _PEAK_CODES.items() if re.fullmatch(pattern, word.replace("_", ""))]
        # Qualifiers of the gage height start with GH, and change no discharge.
        if matching and not word.startswith("GH"):
            codes += matching
        else:
            others.append(word)
    return ",".join(sorted(set(codes))), " ".join(others)
