"""Yearly tables of daily discharge from Japan's MLIT: a row a month, and a value and a flag for each day."""

import re

import numpy as np

from floodfreq.io.detection.calendars import stack_days
from floodfreq.io.detection.statements import refusal_of
from floodfreq.io.formats import plain
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.tables.opening import table_of_rows

READS = {"MLIT daily tables, Japan": "m³/s"}
# The flags for missing, for not registered and for a closed station.
_MISSING = ("$", "-", "#")
_GAP = r"[,;\t]"


def recognises(reading: Reading) -> bool:
    return any("観測所記号" in line for line in reading.source.head[:20])


def read(reading: Reading) -> None:
    source, titles = reading.source, "\n".join(reading.source.head[:20])
    heading = titles.strip().partition("\n")[0][:30]
    if "水位" in heading or "雨量" in heading:
        raise refusal_of(source, "level" if "水位" in heading else "other", f"'{heading}'", 1)
    if "日流量" not in heading:
        raise source.error(f"of MLIT's tables, only daily discharge (日流量年表) is read, and this is '{heading}'.", 1)
    source.check_size(source.data.count(b"\n"), 64)
    named = re.search(r"観測所記号\W+(\w+)", titles)
    station, year, rows, dates = named[1] if named else source.stem, 0, {}, []
    for number, line in enumerate(source.data.decode(errors="replace").split("\n"), 1):
        first, *cells = (cell.strip(' "') for cell in re.split(_GAP, line))
        if re.fullmatch(r"[0-9]{4}年", first):
            year = int(first[:4])
        elif re.fullmatch(r"[0-9]{1,2}月", first):
            cells += [""] * 62
            flags = cells[1:62:2]
            values = ["" if flag in _MISSING else value for value, flag in zip(cells[0:62:2], flags, strict=True)]
            rows[number] = [station, *values, *flags]
            dates.append((year, int(first[:-1])))
    table = table_of_rows(source, ["station", *map(str, range(1, 63))], rows)
    years, months = np.array(dates).T
    series = {"discharge (m3/s)": list(range(1, 32)), "flag": list(range(32, 63))}
    record = stack_days(table, years, months, series, {"station": 0})
    plain.read_arranged(reading, record)
