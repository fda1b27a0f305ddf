"""Exports of Austria's eHYD and Hydrographisches Zentralbüro: a block of metadata, then `Werte:` and the values."""

import re

from floodfreq.io.detection.statements import quantity_of, refusal_of
from floodfreq.io.formats import plain
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.tables.layout import Layout, find_delimiter
from floodfreq.io.tables.opening import read_delimited

READS = {"eHYD and HZB, Austria": "As stated"}


def _values_line(reading: Reading) -> int | None:
    lines = enumerate(reading.source.head, 1)
    return next((number for number, line in lines if re.fullmatch(r"\W*Werte:\W*", line, re.IGNORECASE)), None)


def recognises(reading: Reading) -> bool:
    return _values_line(reading) is not None


def read(reading: Reading) -> None:
    source, start = reading.source, _values_line(reading) or 0

    def stated(key: str) -> str:
        match = re.search(rf'(?im)^\W*{key}:[ \t;,"]*([^;\n"]*)', "\n".join(source.head[:start]))
        return match[1].strip(" \t,") if match else ""

    series = stated("Exportzeitreihe")
    if (quantity := quantity_of(series.split(",")[0])) in ("level", "other"):
        raise refusal_of(source, str(quantity), f"'{series[:40]}'")
    if re.search(r"\bMin\b", series, re.IGNORECASE) or re.search(r"\bMit,[MJ]\b", series, re.IGNORECASE):
        raise source.error(f"it holds minima or long-term means ('{series[:40]}'). Export the daily means or maxima.")
    table = read_delimited(source, find_delimiter(source.head[start:]), Layout(["time", "value"], start, start))
    name = f"{'max ' if re.search(r'(?i),Max,', series) else ''}{'discharge' if quantity else 'value'}"
    columns = {"station": stated("HZB-Nummer") or source.stem, "time": 0, name: 1, "unit": stated("Einheit") or None}
    plain.read_arranged(reading, table.arranged(columns, keep_titles=True))
