"""CSV from NVE's Sildre. The percentiles and flood values beneath the record are dropped as a footer."""

import re

import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.io.formats import plain
from floodfreq.io.inputs.codes import NVE_CODES
from floodfreq.io.inputs.reading import Reading

READS = {"NVE Sildre CSV": "As stated"}
# As in "#Bulken (Vangsvatnet), 62.5.0, Vannføring, dogn".
_STATION = re.compile(r"#.*,\s*(\d+\.\d+\.\d+)\s*,")
_CORRECTION = ("Korrigert", "Corrected", "Correction")


def _station(reading: Reading) -> str | None:
    return next((match[1] for line in reading.table.title_lines if (match := _STATION.search(line))), None)


def recognises(reading: Reading) -> bool:
    return _station(reading) is not None or reading.table.find("Korrigert") is not None


def read(reading: Reading) -> None:
    table, station = reading.table, _station(reading) or reading.source.stem
    codes = table.find(*_CORRECTION), table.find("Kontrollert", "Controlled", "Quality")
    kept = [column for column, name in enumerate(table.names) if column not in codes and (name or not any(table.names))]
    correction, quality = ("" if column is None else table.columns[column] for column in codes)
    flags = pc.binary_join_element_wise(pa.repeat("correction=", len(table)), correction, " quality=", quality, "")
    flagged = table.only(kept).with_column("flag", flags).with_column("station", station)
    plain.read_as_stated(reading, flagged, NVE_CODES)
