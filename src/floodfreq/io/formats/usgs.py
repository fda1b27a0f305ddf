"""RDB files of the US Geological Survey, and the frames that its dataRetrieval packages make of them."""

import itertools
import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.arrays import Mask
from floodfreq.errors import InputError, enumerate_some
from floodfreq.io.detection.stated import one_column_named
from floodfreq.io.detection.statements import quantity_of, refusal_of
from floodfreq.io.formats import plain
from floodfreq.io.inputs.codes import USGS_VALUES
from floodfreq.io.inputs.peaks import add_usgs_peaks
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.opening import read_table
from floodfreq.io.tables.row_times import with_written_dates, without_footer
from floodfreq.io.tables.table import Table, as_mask
from floodfreq.io.units import CFS, find_unit
from floodfreq.io.vocabulary import role_of
from floodfreq.option_names import option

READS = {"USGS RDB and dataRetrieval, values and peaks": "ft³/s"}
_HEADER = re.compile(rb"^(?!#)[^\n]{0,200}?\bsite_no\b", re.MULTILINE | re.IGNORECASE)
# A column is named series_parameter, with _statistic in daily files; statistic 00003 is the mean.
_SERIES = re.compile(
    r"(?:.*?[_ .])??X?(?P<parameter>00060|30208|00065|30207)(?:[_ ]\d)?"
    r"(?:[_ ](?P<statistic>\d{5}|mean|maximum|minimum))?",
    re.IGNORECASE,
)
# As R's renameNWISColumns writes them.
_RENAMED = re.compile(r"(?:.+_)?Flow(?:_Inst)?", re.IGNORECASE)
_MEANS = ("", "00003", "00000", "00011", "mean")
_UNITS = {"00060": "ft3/s", "30208": "m3/s"}


def recognises(reading: Reading) -> bool:
    source = reading.source
    if any(re.match(r'"?agency_cd\b.*\bsite_no\b', line) for line in source.head):
        return True
    names = [name.lower() for name in reading.table.names]
    if "site_no" in names and not {"agency_cd", "flow_cd", "flow_inst_cd"}.isdisjoint(names):
        return True
    return "peak_va" in names or any(_SERIES.fullmatch(name) and not name.isdigit() for name in names)


def read(reading: Reading) -> None:
    refusals = []
    for table in _tables(reading):
        if table.find("peak_va") is not None:
            _read_peaks(reading, table)
        elif isinstance(columns := _discharge_columns(reading, table), InputError):
            refusals.append(columns)
        else:
            _read_values(reading, table, columns)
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
            yield read_table(source.part(start, stop), ReadOptions())


def _discharge_columns(reading: Reading, table: Table) -> list[int] | InputError:
    """Several only where one series takes over from another, as when a gauge is moved."""
    if (chosen := one_column_named(table, reading.options.column)) is not None:
        return [chosen]
    series = {column: match for column, name in enumerate(table.names) if (match := _SERIES.fullmatch(name))}
    flows = [column for column, match in series.items() if match["parameter"] in _UNITS]
    means = [column for column in flows if (series[column]["statistic"] or "").lower() in _MEANS]
    means = [column for column in means if series[column]["parameter"] == "00060"] or means
    if not flows:
        flows = means = [column for column, name in enumerate(table.names) if _is_renamed(name)]
    if len(means) == 1:
        return means
    if means and np.sum([_has_number(table, column) for column in means], axis=0).max() <= 1:
        return means
    if flows:
        listed = enumerate_some(table.names[column] for column in flows)
        remedy = f"Choose with {option('column')}" if means else "Download the daily mean, which is statistic 00003"
        raise table.source.error(f"no single series of mean discharge is among {listed}. {remedy}.", table.header_line)
    if series or table.find("GH", "GH_Inst") is not None:
        return refusal_of(table.source, "level", "gage height", table.header_line)
    return table.source.error("it has no discharge, which is parameter 00060. Download that parameter.")


def _is_renamed(name: str) -> bool:
    return bool(_RENAMED.fullmatch(name)) or role_of(name) == "discharge"


def _has_number(table: Table, column: int) -> Mask:
    return as_mask(pc.match_substring_regex(table.columns[column], r"\d"))


def _station_cells(table: Table) -> int | str:
    return table.source.stem if (column := table.find("site_no")) is None else column


def _read_values(reading: Reading, table: Table, columns: list[int]) -> None:
    def flags_of(column: int) -> pa.StringArray:
        flags = table.find(f"{table.names[column]}_cd")
        return pa.repeat("", len(table)) if flags is None else table.columns[flags]

    values, flags = table.columns[columns[0]], flags_of(columns[0])
    for column in columns[1:]:
        takes_over = _has_number(table, column)
        values = pc.if_else(takes_over, table.columns[column], values)
        flags = pc.if_else(takes_over, flags_of(column), flags)
    arranged = {
        "station": _station_cells(table),
        "time": table.require("datetime", "date"),
        "zone": table.find("tz_cd"),
        _name_with_unit(reading, table, columns[0]): values,
        "flag": flags,
    }
    plain.read_arranged(reading, table.arranged(arranged), codes=USGS_VALUES)
    if len(columns) > 1:
        reading.note_everywhere("columns_assumed.joined", columns=[table.names[column] for column in columns])


def _name_with_unit(reading: Reading, table: Table, column: int) -> str:
    name = table.names[column]
    if code := re.search(r"(?<!\d)(00060|30208|00065|30207|000[124]\d)(?!\d)", name):
        if code[0] not in _UNITS:
            quantity = "level" if code[0] in ("00065", "30207") else "other"
            raise refusal_of(table.source, quantity, f"parameter {code[0]}", table.header_line)
        return f"discharge ({_UNITS[code[0]]})"
    # A user who has converted the column says so with a unit.
    if reading.options.unit or find_unit(name) or quantity_of(name) in ("level", "other"):
        return name
    if not _RENAMED.fullmatch(name):
        raise table.source.error(
            f"column '{name}' states no unit, and may or may not still be in the USGS's ft³/s. Give {option('unit')}.",
            table.header_line,
        )
    return "discharge (ft3/s)"


def _read_peaks(reading: Reading, table: Table) -> None:
    date, flow = table.require("peak_dt"), table.require("peak_va")
    table, _ = without_footer(table, date, [flow])
    table = with_written_dates(table, date)
    flags = table.find("peak_cd")
    columns = {"station": _station_cells(table), "date": date, "peak": flow, "flag": "" if flags is None else flags}
    add_usgs_peaks(reading, table.arranged(columns), unit=find_unit(table.names[flow]) or CFS)
