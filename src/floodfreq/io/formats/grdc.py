"""Daily station files of the Global Runoff Data Centre."""

import re

import numpy as np
import pyarrow.compute as pc

from floodfreq.io.formats import plain
from floodfreq.io.inputs.codes import Codes
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.times import looks_like_date
from floodfreq.io.units import M3S, find_unit

READS = {"GRDC daily": "m³/s"}


# From the legend in the files' header.
_FLAGS = Codes(
    {
        "1": ("estimated", "corrected"),
        "99": ("not_recommended", "the provider advises against using it"),
        "900": ("estimated", "calculated from the daily water level"),
    },
    ordinary=("-999", "0"),
    pattern=r"(?<![.\d])-?\d+",
)


def recognises(reading: Reading) -> bool:
    table = reading.table
    has_blank_clock = len(table.columns) > 2 and any(cells[0].as_py() == "--:--" for cells in table.columns[:3])
    return has_blank_clock or any(re.search("GRDC-No|GRDC STATION DATA", line) for line in table.title_lines)


def read(reading: Reading) -> None:
    table, titles = reading.table, "\n".join(reading.table.title_lines)
    if re.search(r"Data Set Content:.*MONTHLY", titles, re.IGNORECASE):
        raise table.source.error("it holds monthly means, which cannot show floods. Get the station's daily file.")
    named = re.search(r"GRDC-No\W+(\w+)", titles) or re.match(r"(\d+)_Q_", table.source.stem)
    stated = re.search(r"Unit.*", titles)
    unit = (stated and find_unit(stated[0])) or M3S
    flow_column = table.find("Value", "Original", "Calculated")
    flows = table.columns[-1 if flow_column is None else flow_column]
    # Older files list the provider's values beside those that the GRDC completed or corrected.
    if (calculated := table.find("Calculated")) is not None:
        flows = pc.if_else(np.isnan(read_numbers(table, calculated).values), flows, table.columns[calculated])
    date = next((column for column, cells in enumerate(table.columns) if looks_like_date(cells[0].as_py())), 0)
    columns = {"station": named[1] if named else table.source.stem, "date": date, f"discharge ({unit.name})": flows}
    plain.read_arranged(reading, table.arranged(columns | {"flag": table.find("Flag")}), codes=_FLAGS)
