"""Tables of Canada's HYDAT database, as they are stored and as tidyhydat gives them."""

from floodfreq.io.detection.calendars import as_record
from floodfreq.io.detection.statements import discharge_rows, statistic_rows
from floodfreq.io.formats import plain
from floodfreq.io.inputs.codes import WSC_SYMBOLS
from floodfreq.io.inputs.reading import Reading

READS = {"HYDAT and tidyhydat tables, Canada": "m³/s"}


def recognises(reading: Reading) -> bool:
    table = reading.table
    is_tidy = all(table.find(name) is not None for name in ("Parameter", "Value", "Symbol"))
    return table.find("STATION_NUMBER") is not None and (is_tidy or table.find("FLOW_SYMBOL1") is not None)


def read(reading: Reading) -> None:
    table = reading.table
    if table.find("Value") is None:
        table = as_record(table, None)
        return plain.read_arranged(reading, table.renamed(len(table.names) - 1, "discharge (m3/s)"))
    table = discharge_rows(table, table.require("Parameter"))
    columns: dict[str, int | str | None] = {"station": table.require("STATION_NUMBER")}
    if (statistic := table.find("Sum_stat", "PEAK_CODE")) is not None:
        table = statistic_rows(table, statistic, of_maxima=True)
        # The annual statistics are those of daily means.
        columns |= {"year": table.find("Year"), "duration_h": "0" if table.find("Sum_stat") is None else "24"}
    # A user who has converted the values says so with a unit.
    name = "discharge" if reading.options.unit else "discharge (m3/s)"
    columns |= {"time": table.find("Date", "Datetime"), name: table.require("Value"), "flag": table.find("Symbol")}
    return plain.read_arranged(reading, table.arranged(columns), codes=WSC_SYMBOLS)
