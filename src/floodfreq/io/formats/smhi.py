"""CSV of the Swedish SMHI: small tables of metadata above the record, and remarks in spare columns."""

import itertools

from floodfreq.io.formats import plain
from floodfreq.io.inputs.codes import Codes
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.vocabulary import same_name

READS = {"SMHI CSV": "As stated"}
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
        table = table.with_column("station", station)
    plain.read_as_stated(reading, table, _QUALITY)
