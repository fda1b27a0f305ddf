"""Results of eWater's Source (.res.csv): a list of fields with their units and sites, then a column for each."""

import re
from collections import Counter
from dataclasses import replace

from floodfreq.io.detection.stated import columns_named
from floodfreq.io.detection.statements import quantity_of
from floodfreq.io.formats import plain
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.tables.layout import Layout, find_delimiter, split_line
from floodfreq.io.tables.opening import read_delimited
from floodfreq.io.units import find_unit
from floodfreq.option_names import option

READS = {"eWater Source .res.csv": "As stated"}
_MARK = re.compile(rb'^[ "]*(EO[CH])[ ",;\t|]*$', re.MULTILINE)


def recognises(reading: Reading) -> bool:
    return any(_MARK.fullmatch(line.encode()) and "EOC" in line for line in reading.source.head[:50])


def read(reading: Reading) -> None:
    source = reading.source
    marks = {match[1]: source.data.count(b"\n", 0, match.start()) for match in _MARK.finditer(source.data)}
    if not 0 < marks.get(b"EOC", 0) < marks.get(b"EOH", 0):
        raise source.error("the lines EOC and EOH, which end the header, are not in order. Export the results again.")
    start = marks[b"EOH"] + 1
    delimiter = find_delimiter(source.lines(start, start + 50))
    above = [split_line(line, delimiter) for line in source.lines(0, start)]
    headings = next((row for row in reversed(above[: marks[b"EOC"]]) if any(row)), [])
    headings = [re.sub(r"[\W_]", "", heading).lower() for heading in headings]
    # The number of fields comes first, and the columns' names last.
    listed = [row for row in above[marks[b"EOC"] + 1 : start - 1] if any(row)] or [[]]
    fields = [dict(zip(headings, row, strict=False)) for row in listed[1:-1]]
    table = read_delimited(source, delimiter, Layout(listed[-1], start - 2, start))
    if len(table.names) != len(fields) + 1 or not all({"units", "site", "elementname"} <= f.keys() for f in fields):
        raise source.error("the list of fields does not match the columns. Export the results again.")
    chosen = columns_named(table, reading.options.column, "column")
    flows = list(chosen) or [column for column, field in enumerate(fields, 1) if _is_discharge(field)]
    if not flows:
        raise source.error(f"no field is a flow. {table.as_seen()} If one is, name it with {option('column')}.")
    # The list of fields would read as a title that names every unit.
    titles = [row if "missing" in " ".join(row[:1]).lower() else [] for row in table.titles]
    plain.read_stations(reading, replace(table, names=["date", *_names(fields)], titles=titles), flows)


def _is_discharge(field: dict[str, str]) -> bool:
    unit = find_unit(field["units"])
    return unit is not None and "flow" in field["elementname"].lower() and quantity_of(field["elementname"]) != "other"


def _names(fields: list[dict[str, str]]) -> list[str]:
    """A site with one flow gives it its own name."""
    flows = Counter(field["site"] for field in fields if _is_discharge(field))
    names = []
    for field in fields:
        is_the_only_flow = _is_discharge(field) and flows[field["site"]] == 1
        name = field["site"] if is_the_only_flow else f"{field['site']} {field['elementname']}"
        names.append(f"{name} ({field['units']})")
    return names
