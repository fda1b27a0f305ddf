"""RDB files of the US Geological Survey: daily values, instantaneous values and annual peaks."""

import itertools
import re
from collections.abc import Iterator

from floodfreq.errors import InputError, enumerate_some
from floodfreq.io import plain
from floodfreq.io.codes import USGS_VALUES, Codes, peak_codes
from floodfreq.io.columns import LEVEL_REFUSAL
from floodfreq.io.numbers import read_numbers
from floodfreq.io.options import option
from floodfreq.io.peaks import add_agency_peaks, peak_years
from floodfreq.io.reading import Reading, rows_by_station
from floodfreq.io.table import Table, read_table
from floodfreq.io.table_times import row_times, without_footer
from floodfreq.io.units import CFS

_OCTOBER = 10
_HEADER = re.compile(rb"^(?!#)[^\n]{0,200}?\bsite_no\b", re.MULTILINE | re.IGNORECASE)
# A column is named series_parameter, with _statistic in daily files; statistic 00003 is the mean.
_SERIES = re.compile(r"(?:.*?[_ ])??(?P<parameter>00060|30208|00065|30207)(?:[_ ](?P<statistic>\d{5}))?")
_UNITS = {"00060": "ft3/s", "30208": "m3/s"}
# From the legend at the top of each file of peaks.
_PEAK_CODES = Codes(
    {
        "1": ("daily_fill", "a daily mean, not a peak"),
        "2": ("estimated", "estimated"),
        "3": ("regulated", "affected by a dam failure"),
        "4": ("quality_code", "less than shown"),
        "5": ("regulated", "regulation or diversion of unknown effect"),
        "6": ("regulated", "affected by regulation or diversion"),
        "7": ("historic_peak", "a historic peak, from outside the systematic record"),
        "8": ("quality_code", "greater than shown"),
        "9": ("quality_code", "from snowmelt, a hurricane, or the break-up of ice or debris"),
        "A": ("quality_code", "year uncertain"),
        "B": ("quality_code", "month or day uncertain"),
        "Bd": ("quality_code", "day uncertain"),
        "Bm": ("quality_code", "month uncertain"),
        "C": ("regulated", "affected by changes in land use or the channel"),
        "O": ("historic_peak", "an opportunistic value, from outside the systematic record"),
    },
    ordinary=("F", "R"),
)


def recognises(reading: Reading) -> bool:
    source = reading.source
    if any(re.match(r'"?agency_cd\b.*\bsite_no\b', line) for line in source.head):
        return True
    names = [name.lower() for name in reading.table.names]
    return "peak_va" in names or any(_SERIES.fullmatch(name) and not name.isdigit() for name in names)


def read(reading: Reading) -> None:
    refusals = []
    for table in _tables(reading):
        if table.find("peak_va") is not None:
            _read_peaks(reading, table)
        elif isinstance(found := _discharge_column(reading, table), InputError):
            refusals.append(found)
        else:
            _read_values(reading, table, found)
    if refusals and not reading.stations:
        raise refusals[0]


def _tables(reading: Reading) -> Iterator[Table]:
    """A file of several sites has a header, and other columns, for each."""
    source = reading.source
    starts = [match.start() for match in _HEADER.finditer(source.data)] if source.data.count(b"site_no\t") > 1 else []
    if len(starts) < 2:
        yield reading.table
        return
    for start, stop in itertools.pairwise([*starts, len(source.data)]):
        if re.search(rb"\d{4}-\d\d", re.sub(rb"(?m)^#.*", b"", source.data[start : min(stop, start + 20_000)])):
            yield read_table(source.part(start, stop))


def _discharge_column(reading: Reading, table: Table) -> int | InputError:
    if reading.options.column:
        return table.require(reading.options.column)
    series = {column: match for column, name in enumerate(table.names) if (match := _SERIES.fullmatch(name))}
    flows = [column for column, match in series.items() if match["parameter"] in _UNITS]
    means = [column for column in flows if series[column]["statistic"] in (None, "00003", "00000", "00011")]
    means = [column for column in means if series[column]["parameter"] == "00060"] or means
    if len(means) == 1:
        return means[0]
    if flows:
        listed = enumerate_some(table.names[column] for column in flows)
        raise table.source.error(
            f"no single series of mean discharge is among {listed}. Choose with {option('column')}."
        )
    if series:
        return table.source.error(LEVEL_REFUSAL.format(what="gage height"))
    return table.source.error("it has no discharge, which is parameter 00060. Download that parameter.")


def _station_cells(table: Table) -> int | str:
    return table.source.stem if (column := table.find("site_no")) is None else column


def _read_values(reading: Reading, table: Table, column: int) -> None:
    name = table.names[column]
    parameter = match["parameter"] if (match := _SERIES.fullmatch(name)) else ""
    columns = {
        "station": _station_cells(table),
        "time": table.require("datetime", "date"),
        "zone": table.find("tz_cd"),
        f"discharge ({_UNITS[parameter]})" if parameter in _UNITS else name: column,
        "flag": table.find(f"{name}_cd"),
    }
    plain.read_arranged(reading, table.arranged(columns), codes=USGS_VALUES)


def _read_peaks(reading: Reading, table: Table) -> None:
    date, flow = table.require("peak_dt"), table.require("peak_va")
    table, _ = without_footer(table, date, [flow])
    table = table.arranged(
        {"station": _station_cells(table), "date": date, "peak_va": flow, "flag": table.find("peak_cd") or ""}
    )
    times = row_times(table, {"date": 1}, reading.options.date_order, partial=True)
    values, years = read_numbers(table, 2, reading.options.decimal).values, peak_years(times, _OCTOBER)
    for station, rows in rows_by_station(table.columns[0]):
        add_agency_peaks(
            reading, station, years[rows], times.select(rows), values[rows], table.lines[rows], CFS, _OCTOBER
        )
        reading.findings += peak_codes(station, table.columns[3].take(rows), _PEAK_CODES, years[rows])
