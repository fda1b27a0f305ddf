"""Streamflow of CAMELS-US: gauge, year, month, day, cubic feet per second and a code, with no header."""

import re

from floodfreq.io.formats import plain
from floodfreq.io.inputs.codes import USGS_VALUES
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.tables.layout import Layout, find_delimiter
from floodfreq.io.tables.opening import read_delimited

READS = {"CAMELS-US streamflow": "ft³/s"}
_GAP = r"[\s,;]+"
_ROW = re.compile(rf"\s*\d{{7,15}}{_GAP}\d{{4}}{_GAP}\d\d?{_GAP}\d\d?{_GAP}\S+({_GAP}\D\S*)?\s*")
_NAMES = ["station", "year", "month", "day", "discharge (ft3/s)", "flag"]


def recognises(reading: Reading) -> bool:
    lines = [line for line in reading.source.head if line.strip()]
    return bool(lines) and all(map(_ROW.fullmatch, lines[:5]))


def read(reading: Reading) -> None:
    table = read_delimited(reading.source, find_delimiter(reading.source.head), Layout(_NAMES, 0, 0))
    plain.read_arranged(reading, table, codes=USGS_VALUES)
