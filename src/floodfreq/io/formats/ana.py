"""Daily discharge from HidroWeb of Brazil's ANA: a row a month, once raw and once checked."""

import numpy as np
import pandas as pd

from floodfreq.io.detection.calendars import stack_days
from floodfreq.io.detection.statements import refusal_of
from floodfreq.io.formats import plain
from floodfreq.io.inputs.codes import Codes
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.row_times import with_written_dates
from floodfreq.io.tables.times import parse_times

READS = {"ANA HidroWeb CSV, Brazil": "m³/s"}
_DAYS = range(1, 32)
# From the legend at the top of the files.
_STATUS = Codes(
    {"2": ("estimated", "estimated"), "3": ("quality_code", "doubtful"), "4": ("quality_code", "dry gauge")},
    ordinary=("0", "1"),
    pattern=r"^\d+",
)


def recognises(reading: Reading) -> bool:
    return all(reading.table.find(name) is not None for name in ("EstacaoCodigo", "NivelConsistencia"))


def read(reading: Reading) -> None:
    table = reading.table
    for name, quantity in (("Cota01", "level"), ("Chuva01", "other")):
        if table.find(name) is not None:
            raise refusal_of(table.source, quantity, f"columns {name} and on", table.header_line)
    station, date = table.require("EstacaoCodigo"), table.require("Data")
    days = [table.require(f"Vazao{day:02d}") for day in _DAYS]
    table = with_written_dates(table, date)
    # Each date is the first of its month.
    order = "mdy" if any(cell[:2].strip("0/.-") != "1" for cell in table.sample(date)) else "dmy"
    months = parse_times(table.columns[date], table.error, order).local.astype("datetime64[s]").astype("datetime64[M]")
    rank = read_numbers(table, table.require("NivelConsistencia")).values
    if (is_mean := table.find("MediaDiaria")) is not None:
        rank = 2 * rank + (read_numbers(table, is_mean).values == 1)
    best = pd.Series(rank).groupby([table.columns[station].to_pylist(), months.astype(np.int64)]).transform("max")
    kept = ~(rank < best.to_numpy())
    table, numbers = table.select(kept), months[kept].astype(np.int64)
    flags = [column for day in _DAYS if (column := table.find(f"Vazao{day:02d}Status")) is not None]
    series = {"discharge (m3/s)": days} | ({"flag": flags} if len(flags) == len(days) else {})
    record = stack_days(table, numbers // 12 + 1970, numbers % 12 + 1, series, {"station": station})
    plain.read_arranged(reading, record, codes=_STATUS)
    if not kept.all():
        reading.note_everywhere("rows_skipped.unchecked", count=np.sum(~kept))
