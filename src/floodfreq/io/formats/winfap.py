"""Annual peaks of the UK National River Flow Archive, in WINFAP's .AM files."""

import itertools
import re

import numpy as np
import pandas as pd

from floodfreq.arrays import Ints
from floodfreq.io.inputs.peaks import OCTOBER, add_agency_peaks, peak_times, peak_years
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.months import month_number
from floodfreq.io.tables.layout import Layout, find_delimiter
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.opening import read_delimited
from floodfreq.io.tables.row_times import row_times
from floodfreq.io.tables.source import Source
from floodfreq.io.tables.times import Times
from floodfreq.io.units import M3S
from floodfreq.samples.years import first_day
from floodfreq.series.record import DAY, HOUR

READS = {"WINFAP .AM": "m³/s"}
_HEADING = re.compile(rb'^[ \t"]*\[([^\]\n]+)\][^\n]*\n?', re.MULTILINE)


def recognises(reading: Reading) -> bool:
    return any(line.strip(' \t"').lower().startswith("[am values]") for line in reading.source.head)


def read(reading: Reading) -> None:
    source = reading.source
    blocks = blocks_of(source)
    station = station_of(source, blocks)
    year_start = _year_start(source, " ".join(_lines(blocks, "am details")))
    block = blocks.get("am values")
    if block is None or not block.data.strip():
        raise source.error("the block [AM Values] is empty. Fetch the file again.")
    table = read_delimited(block, find_delimiter(block.head), Layout(["date", "flow", "stage"], 0, 0))
    times = row_times(table, {"date": 0}, reading.options.date_order or "dmy")
    values, years = read_numbers(table, 1).values, _water_years(times, year_start)
    values = np.where(values < 0, np.nan, values)
    # WINFAP names a water year after the year in which it starts.
    winfap_years, rejected = years - (year_start > 1), np.zeros(len(table), dtype=bool)
    for first, last in _rejected_ranges(blocks.get("am rejected")):
        rejected |= (winfap_years >= first) & (winfap_years <= last)
    if rejected.all() and "rejected" not in reading.options.keep:
        raise source.error("the agency has rejected every peak of this station. Use another station.")
    rows = pd.DataFrame({"year": years, "value": values, "time": peak_times(times), "line": table.lines})
    add_agency_peaks(reading, station, rows.assign(rule=np.where(rejected, "rejected", "")), M3S, year_start)


def blocks_of(source: Source) -> dict[str, Source]:
    blocks = {}
    for heading, following in itertools.pairwise([*_HEADING.finditer(source.data), None]):
        assert heading is not None
        name = " ".join(heading[1].decode().lower().split())
        if name in blocks and name != "end":
            raise source.error(f"the block [{heading[1].decode()}] comes twice. Keep one station in a file.")
        blocks[name] = source.part(heading.end(), following.start() if following else len(source.data))
    return blocks


def station_of(source: Source, blocks: dict[str, Source]) -> str:
    return next(iter(re.findall(r"\w+", " ".join(_lines(blocks, "station number")))), source.stem)


def _lines(blocks: dict[str, Source], name: str) -> list[str]:
    return blocks[name].head if name in blocks else []


def _year_start(source: Source, details: str) -> int:
    if "calendar" in details.lower():
        return 1
    if not (named := re.search(r"water year\W+([a-z]{3})", details, re.IGNORECASE)):
        return OCTOBER
    if not month_number(named[1]):
        raise source.error(f"the water year starts in '{named[1]}', which is no month. Correct [AM Details].")
    return month_number(named[1])


def _rejected_ranges(block: Source | None) -> list[tuple[int, int]]:
    ranges = []
    for number, line in enumerate(block.head if block else [], 1):
        years = sorted(map(int, re.findall(r"\b\d{4}\b", line)))
        if block and re.search(r"\w", line) and len(years) not in (1, 2):
            raise block.error(
                f"'{line[:40]}' is no range of years. Write it as 1970,1972.", block.lines_before + number
            )
        ranges += [(years[0], years[-1])] if years else []
    return ranges


def _water_years(times: Times, year_start: int) -> Ints:
    """The UK's water year turns at 09:00. A peak on its first day that has no time of day goes to the year before
    if that year has none and this one has another."""
    years = peak_years(times, year_start)
    clock = times.local % DAY
    on_first_day = (times.local // DAY == first_day(years, year_start)) & (year_start == OCTOBER)
    crowded = np.isin(years, years[~on_first_day]) & ~np.isin(years - 1, years)
    return years - (on_first_day & np.where(clock > 0, clock < 9 * HOUR, crowded))
