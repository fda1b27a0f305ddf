"""Text from NVE's Hydra II database: `19900101/1200 0.125540` on each line, with -9999 for missing."""

import re

from floodfreq.io.inputs.reading import Reading
from floodfreq.io.tables.layout import WHITESPACE, Layout
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.opening import read_delimited
from floodfreq.io.tables.row_times import without_footer
from floodfreq.io.tables.times import parse_times
from floodfreq.io.units import M3S

READS = {"NVE Hydra text": "m³/s"}
_ROW = re.compile(r"\s*\d{8}/\d{4}[ \t]+\S+\s*")


def recognises(reading: Reading) -> bool:
    """Title rows may state a unit or a parameter, so a file with any is left to the plain reader."""
    lines = [line for line in reading.source.head if line.strip()]
    return bool(lines) and all(map(_ROW.fullmatch, lines[:5]))


def read(reading: Reading) -> None:
    table = read_delimited(reading.source, WHITESPACE, Layout(["time", "discharge"], 0, 0))
    table, _ = without_footer(table, 0, [1])
    numbers = read_numbers(table, 1, reading.options.decimal)
    times = parse_times(table.columns[0], table.error, None)
    station = reading.source.stem
    # The format states no unit, but Hydra keeps discharge in m³/s.
    reading.add_record(station, times, numbers.values, None if reading.options.unit else M3S, table.lines)
    reading.note_missing(station, numbers.marks)
