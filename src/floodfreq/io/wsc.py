"""CSV of the Water Survey of Canada: daily values in its three layouts, and annual extremes."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.io import plain
from floodfreq.io.codes import Codes
from floodfreq.io.columns import LEVEL_REFUSAL
from floodfreq.io.numbers import read_numbers
from floodfreq.io.reading import Reading
from floodfreq.io.table import Table, as_mask, is_filled

_DISCHARGE = "discharge (m3/s)"
_SYMBOLS = Codes(
    {
        "A": ("quality_code", "partial day"),
        "B": ("ice", "ice conditions"),
        "D": ("quality_code", "dry"),
        "E": ("estimated", "estimated"),
    },
    ordinary=("S", "R"),
)


def recognises(reading: Reading) -> bool:
    table = reading.table
    return table.find("PARAM") is not None and (table.find("ID") is not None or table.find("SYM") is not None)


def read(reading: Reading) -> None:
    table = reading.table
    parameter = table.columns[table.require("PARAM")]
    is_flow = as_mask(pc.match_substring_regex(parameter, r"^1([.,]0+)?$"))
    if not is_flow.any() and "2" in parameter.unique().to_pylist():
        raise table.source.error(LEVEL_REFUSAL.format(what="PARAM 2"))
    if not is_flow.any():
        return plain.read(reading)
    table = table.select(is_flow)
    station = table.source.stem if (column := table.find("ID")) is None else column
    if table.find("MAX") is not None:
        table = _annual_extremes(table, station)
    elif (january := table.find("JAN")) is not None:
        table = _months_side_by_side(table, station, january)
    else:
        date = table.find("Date") if table.find("DD") is None else _from_day_of_year(table)
        flow = table.require("Value", "Flow", "Discharge")
        table = table.arranged({"station": station, "date": date, _DISCHARGE: flow, "flag": table.find("SYM")})
    return plain.read_arranged(reading, table, codes=_SYMBOLS)


def _annual_extremes(table: Table, station: int | str) -> Table:
    # Only the instantaneous extremes have a time of day.
    duration, flow = "24" if table.find("HH:MM") is None else "0", table.require("MAX")
    columns = {"station": station, "year": table.require("Year"), "duration_h": duration, _DISCHARGE: flow}
    return table.arranged(columns | {"flag": table.find("SYM")})


def _from_day_of_year(table: Table) -> pa.StringArray:
    years, days = (read_numbers(table, table.require(name)).values for name in ("YEAR", "DD"))
    for row in np.flatnonzero(~((years >= 1) & (years <= 9999) & (days >= 1) & (days <= 366)))[:1]:
        raise table.error(row, "YEAR and DD are no year and day of the year. Correct them.")
    starts = (years.astype(int) - 1970).astype("datetime64[Y]").astype("datetime64[D]")
    return pc.cast(pa.array(starts + (days.astype(int) - 1)), pa.string())


def _months_side_by_side(table: Table, station: int | str, january: int) -> Table:
    """Rows are days of the month, and each month has a column of values and one of symbols."""
    if len(table.columns) < january + 24:
        raise table.source.error("some months or their SYM columns are absent. Download the date-data format.")
    shared = {"station": station, "year": table.require("YEAR"), "day": table.require("DD")}
    months = [
        table.arranged(shared | {"month": str(month), _DISCHARGE: column, "flag": column + 1})
        for month, column in enumerate(range(january, january + 24, 2), 1)
    ]
    cells = [pa.concat_arrays(parts) for parts in zip(*(month.columns for month in months), strict=True)]
    stacked = replace(months[0], columns=cells, lines=np.tile(table.lines, 12))
    # 30 February has a cell too, which is empty.
    stacked = stacked.select(is_filled(stacked.columns[stacked.require(_DISCHARGE)]))
    year, month, day = (read_numbers(stacked, stacked.require(name)).values for name in ("year", "month", "day"))
    order = np.lexsort((day, month, year))
    return replace(stacked, columns=[cells.take(order) for cells in stacked.columns], lines=stacked.lines[order])
