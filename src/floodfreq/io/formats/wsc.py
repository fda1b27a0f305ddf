"""CSV of the Water Survey of Canada: daily values in its three layouts, and annual extremes."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.io.detection.statements import refusal_of
from floodfreq.io.formats import plain
from floodfreq.io.inputs.codes import WSC_SYMBOLS
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.row_times import dates_from_day_of_year
from floodfreq.io.tables.table import Table, as_mask, is_filled

READS = {"Water Survey of Canada CSV": "m³/s"}
_DISCHARGE = "discharge (m3/s)"


def recognises(reading: Reading) -> bool:
    table = reading.table
    return table.find("PARAM") is not None and (table.find("ID") is not None or table.find("SYM") is not None)


def read(reading: Reading) -> None:
    table = reading.table
    parameter = table.columns[table.require("PARAM")]
    is_flow = as_mask(pc.match_substring_regex(parameter, r"^1([.,]0+)?$"))
    if not is_flow.any() and "2" in parameter.unique().to_pylist():
        raise refusal_of(table.source, "level", "PARAM 2")
    if not is_flow.any():
        return plain.read(reading)
    table = table.select(is_flow)
    station = table.source.stem if (column := table.find("ID")) is None else column
    if table.find("MAX") is not None:
        table = _annual_extremes(table, station)
    elif (january := table.find("JAN")) is not None:
        table = _months_side_by_side(table, station, january)
    else:
        day = table.find("DD")
        date = table.find("Date") if day is None else dates_from_day_of_year(table, table.require("YEAR"), day)
        flow = table.require("Value", "Flow", "Discharge")
        table = table.arranged({"station": station, "date": date, _DISCHARGE: flow, "flag": table.find("SYM")})
    return plain.read_arranged(reading, table, codes=WSC_SYMBOLS)


def _annual_extremes(table: Table, station: int | str) -> Table:
    # Only the instantaneous extremes have a time of day.
    duration, flow = "24" if table.find("HH:MM") is None else "0", table.require("MAX")
    columns = {"station": station, "year": table.require("Year"), "duration_h": duration, _DISCHARGE: flow}
    return table.arranged(columns | {"flag": table.find("SYM")})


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
