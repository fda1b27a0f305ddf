"""CSV from NVE's Sildre. The percentiles and flood values beneath the record are dropped as a footer."""

import re
from dataclasses import replace

import pyarrow as pa

from floodfreq.io import plain
from floodfreq.io.codes import NVE_CORRECTIONS
from floodfreq.io.reading import Reading

# As in "#Bulken (Vangsvatnet), 62.5.0, Vannføring, dogn".
_STATION = re.compile(r"#.*,\s*(\d+\.\d+\.\d+)\s*,")
_CORRECTION = ("Korrigert", "Corrected", "Correction")


def _station(reading: Reading) -> str | None:
    return next((match[1] for line in reading.table.title_lines if (match := _STATION.search(line))), None)


def recognises(reading: Reading) -> bool:
    return _station(reading) is not None or reading.table.find("Korrigert") is not None


def read(reading: Reading) -> None:
    table, station = reading.table, _station(reading) or reading.source.stem
    correction, control = table.find(*_CORRECTION), table.find("Kontrollert", "Controlled", "Quality")
    kept = [column for column, name in enumerate(table.names) if column != control and (name or not any(table.names))]
    names = ["flag" if column == correction else table.names[column] for column in kept]
    cells = [*(table.columns[column] for column in kept), pa.repeat(station, len(table))]
    plain.read_arranged(
        reading, replace(table, names=[*names, "station"], columns=cells), reading.options.column, NVE_CORRECTIONS
    )
