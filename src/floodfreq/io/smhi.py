"""CSV of the Swedish SMHI: small tables of metadata above the record, and remarks in spare columns."""

import itertools
from dataclasses import replace

import pyarrow as pa

from floodfreq.io import plain
from floodfreq.io.codes import Codes
from floodfreq.io.reading import Reading
from floodfreq.io.vocabulary import same_name

# From the remarks in the files: green, yellow and orange.
_QUALITY = Codes({"Y": ("provisional", "roughly checked"), "O": ("provisional", "not checked")}, ordinary=("G",))


def _station(reading: Reading) -> str | None:
    rows = [row for row in reading.table.titles if any(cell.strip("- ") for cell in row)]
    for names, values in itertools.pairwise(rows):
        for name, value in zip(names, values, strict=False):
            if (same_name(name, "StationsId") or same_name(name, "Stationsnummer")) and value[:1].isdigit():
                return value
    return None


def recognises(reading: Reading) -> bool:
    return _station(reading) is not None or reading.table.find("Kvalitet") is not None


def read(reading: Reading) -> None:
    table = reading.table
    if station := _station(reading):
        cells = [*table.columns, pa.repeat(station, len(table))]
        table = replace(table, names=[*table.names, "station"], columns=cells)
    plain.read_arranged(reading, table, reading.options.column, _QUALITY)
