"""The UK's lists of peaks over a threshold, which must not pass for annual maxima or for a record."""

import re

import numpy as np

from floodfreq.arrays import Ints
from floodfreq.io.formats.winfap import blocks_of, station_of
from floodfreq.io.inputs.peak_lists import add_peak_list
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.tables.layout import Layout, find_delimiter
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.opening import read_delimited, table_of_rows
from floodfreq.io.tables.row_times import row_times
from floodfreq.io.tables.source import Source
from floodfreq.io.tables.table import is_filled
from floodfreq.io.units import M3S, find_unit
from floodfreq.option_names import option
from floodfreq.samples.peaks import DAYS_A_YEAR
from floodfreq.samples.years import water_year
from floodfreq.series.record import DAY

READS = {"WINFAP .PT and NRFA peaks over a threshold": "m³/s, for the model pot"}


def _is_winfap(reading: Reading) -> bool:
    return any(line.strip(' \t"').lower().startswith(("[pot values]", "[pot details]")) for line in reading.source.head)


def recognises(reading: Reading) -> bool:
    return _is_winfap(reading) or any(
        "amax only" in line.lower() and "date" in line.lower() for line in reading.source.head
    )


def read(reading: Reading) -> None:
    if not reading.options.takes_peak_lists:
        raise reading.source.error(
            "it lists peaks over a threshold, and is neither a daily record nor a table of annual maxima. Use the "
            f"station's .AM file, or fit these peaks with {option('model', 'pot')}."
        )
    (_read_winfap if _is_winfap(reading) else _read_nrfa)(reading)


def _cells(block: Source) -> dict[int, list[str]]:
    lines = enumerate(block.data.decode(errors="replace").split("\n"), block.lines_before + 1)
    rows = {number: [cell.strip(' "\r') for cell in re.split(r"[,;\t]", line)] for number, line in lines}
    return {number: cells for number, cells in rows.items() if any(cells)}


def _spans(reading: Reading, rows: dict[int, list[str]]) -> list[Ints]:
    """The first and the last day of each row."""
    table = table_of_rows(
        reading.source, ["first", "last"], {number: [*cells, ""][:2] for number, cells in rows.items()}
    )
    return [row_times(table, {"date": column}, reading.options.date_order or "dmy").local // DAY for column in (0, 1)]


def _read_winfap(reading: Reading) -> None:
    source, blocks = reading.source, blocks_of(reading.source)
    details = _cells(blocks["pot details"]) if "pot details" in blocks else {}
    period = {number: cells[1:] for number, cells in details.items() if cells[0].lower() == "record period"}
    stated = {number: [*cells, ""][1:2] for number, cells in details.items() if cells[0].lower() == "threshold"}
    block = blocks.get("pot values")
    if len(period) != 1 or block is None or not block.data.strip():
        raise source.error("it lacks the Record Period or the block [POT Values]. Fetch the file again.")
    (first,), (last,) = _spans(reading, period)
    is_observed = np.ones(max(last - first + 1, 0), dtype=bool)
    for name in ("pot gaps", "pot rejected"):
        if name in blocks and (rows := _cells(blocks[name])):
            for start, end in zip(*_spans(reading, rows), strict=True):
                is_observed[max(start - first, 0) : max(end - first + 1, 0)] = False
    table = read_delimited(block, find_delimiter(block.head), Layout(["date", "flow", "stage"], 0, 0))
    days = row_times(table, {"date": 0}, reading.options.date_order or "dmy").local // DAY
    is_kept = np.isin(days, first + np.flatnonzero(is_observed))
    station = station_of(source, blocks)
    if not is_kept.all():
        reading.note("rows_skipped.in_gaps", station, count=np.sum(~is_kept))
    threshold = read_numbers(table_of_rows(source, ["threshold"], stated), 0).values[0] if stated else None
    values = read_numbers(table, 1).values
    add_peak_list(reading, station, days[is_kept], values[is_kept], M3S, is_observed.sum() / DAYS_A_YEAR, threshold)


def _read_nrfa(reading: Reading) -> None:
    """A year without a peak over the threshold is marked by its annual maximum, so a year with no row is missing."""
    table, head = reading.table, "\n".join(reading.source.head[:10])
    flow, mark = (
        next((column for column, name in enumerate(table.names) if name.lower().startswith(start)), None)
        for start in ("flow", "amax only")
    )
    if flow is None or mark is None:
        raise reading.source.error("it lacks the column FLOW or AMAX ONLY. Fetch the file again.")
    named = re.search(r"NUMBER:\W+(\w+)", head, re.IGNORECASE)
    station = named[1] if named else reading.source.stem
    days = row_times(table, {"date": table.require("date")}, reading.options.date_order or "dmy").local // DAY
    is_over, values = ~is_filled(table.columns[mark]), read_numbers(table, flow, reading.options.decimal).values
    years = np.unique(water_year(days, 10)).size
    if reading.options.record_years is None:
        reading.note("years_assumed", station, years=years)
    add_peak_list(reading, station, days[is_over], values[is_over], find_unit(table.names[flow]) or M3S, years)
