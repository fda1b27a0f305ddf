"""CSV of Bavaria's Gewässerkundlicher Dienst, whose header may name one column more than its rows have."""

import re

from floodfreq.io.detection.stated import one_column_named
from floodfreq.io.formats import plain
from floodfreq.io.inputs.codes import Codes
from floodfreq.io.inputs.reading import Reading

READS = {"GKD Bavaria CSV": "As stated"}
_STATUS = Codes({"Rohdaten": ("provisional", "not checked")}, ordinary=("Geprueft", "Geprüft"))


def _station(reading: Reading) -> str | None:
    match = re.search(r"Messstellen-Nr\W+(\w+)", "\n".join(reading.table.title_lines), re.IGNORECASE)
    return match[1] if match else None


def recognises(reading: Reading) -> bool:
    return _station(reading) is not None and reading.table.find("Datum") is not None


def read(reading: Reading) -> None:
    table = reading.table
    date = table.require("Datum")
    chosen = one_column_named(table, reading.options.column)
    flow = table.find("Mittelwert") if chosen is None else chosen
    flow = min(date + 1, len(table.names) - 1) if flow is None else flow
    # The quantity and its unit stand in the last title, as in "Tageswerte Abfluss [m³/s]".
    headings = [*reversed(table.title_lines), *table.names]
    variable = next((text for text in headings if re.search(r"\[.+\]", text)), None)
    status = max(column for column in range(len(table.names)) if column == flow or table.sample(column))
    is_status = status > flow and not table.sample(status)[0][0].isdigit()
    columns = {"station": _station(reading), "time": date, "variable": variable, table.names[flow]: flow}
    arranged = table.arranged(columns | {"flag": status if is_status else None}, keep_titles=True)
    plain.read_arranged(reading, arranged, _STATUS, table.names[flow])
