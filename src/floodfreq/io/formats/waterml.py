"""Time series in OGC WaterML 2."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from floodfreq.io.detection.statements import quantity_of, refusal_of
from floodfreq.io.formats import plain
from floodfreq.io.inputs.reading import Reading
from floodfreq.io.tables.source import Source
from floodfreq.io.tables.table import table_of_rows

READS = {"WaterML 2": "As stated"}
_DEEPEST = 100


@dataclass
class _Series:
    """`about` has what was said of the series: its station, variable, unit and statistic."""

    about: dict[str, str]
    points: list[tuple[int, str, str, str]] = field(default_factory=list)


class _Parser:
    """Streams the document, so that memory grows with its values and not with its markup."""

    def __init__(self, source: Source) -> None:
        self.source, self.expat = source, expat.ParserCreate("utf-8")
        self.series: list[_Series] = []
        self.about: dict[str, str] = {}
        self.point: dict[str, str] | None = None
        self.text: list[str] = []
        self.depth = self.points = 0
        self.expat.buffer_text = True
        self.expat.StartElementHandler, self.expat.EndElementHandler = self.start, self.end
        self.expat.CharacterDataHandler = self.text.append
        self.expat.StartDoctypeDeclHandler = self.refuse_doctype

    def refuse_doctype(self, *_: object) -> None:
        # Its entities could expand beyond any limit.
        raise self.source.error("the XML has a DOCTYPE, which WaterML 2 has not. Remove it, or save the data as CSV.")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name, self.depth = tag.rpartition(":")[2], self.depth + 1
        if self.depth > _DEEPEST:
            raise self.source.error(f"the XML is nested beyond the limit of {_DEEPEST} levels. Save the data as CSV.")
        self.text.clear()
        given = {key.rpartition(":")[2]: value for key, value in attributes.items()}
        link = re.split(r"[/#=]", given.get("href", ""))[-1]
        if name == "OM_Observation":
            self.about = {}
        elif name == "MeasurementTimeseries":
            self.series.append(_Series(dict(self.about)))
        elif name == "MeasurementTVP":
            self.point = {}
        elif name == "observedProperty":
            self.about["variable"] = given.get("title") or link
        elif name == "featureOfInterest":
            self.about["station"] = link or given.get("title", "")
        elif name == "interpolationType" and self.series and self.point is None:
            self.series[-1].about["statistic"] = link or given.get("title", "")
        elif (
            unit := given.get("code") or given.get("title") or link if name == "uom" else given.get("uom")
        ) and self.series:
            (self.series[-1].about if self.point is None else self.point)["unit"] = unit

    def end(self, tag: str) -> None:
        name, self.depth = tag.rpartition(":")[2], self.depth - 1
        if self.point is None or not self.series:
            return
        if name in ("time", "value"):
            self.point.setdefault(name, "".join(self.text).strip())
        elif name == "MeasurementTVP":
            time, value, unit = (self.point.get(key, "") for key in ("time", "value", "unit"))
            self.series[-1].points.append((self.expat.CurrentLineNumber, time, value, unit))
            self.point, self.points = None, self.points + 1
            self.source.check_size(self.points, 4)


def recognises(reading: Reading) -> bool:
    return reading.source.kind == "text" and bool(re.match(rb"\s*<[?!\w]", reading.source.data[:1000]))


def read(reading: Reading) -> None:
    source, parser = reading.source, _Parser(reading.source)
    if b"MeasurementTimeseries" not in source.data:
        raise source.error("this is XML or HTML, but has no time series of WaterML 2. Save the data as CSV.")
    try:
        parser.expat.Parse(source.data.lstrip(), True)
    except expat.ExpatError as error:
        problem = f"the XML is cut short or damaged ({expat.ErrorString(error.code)}). Fetch it again."
        raise source.error(problem, error.lineno) from None
    filled = [series for series in parser.series if series.points]
    quantities = [quantity_of(s.about.get("variable", "")) or quantity_of(f"({s.about.get('unit')})") for s in filled]
    flows = [series for series, quantity in zip(filled, quantities, strict=True) if quantity in ("discharge", None)]
    if filled and not flows:
        what = filled[0].about.get("variable") or filled[0].about.get("unit", "")
        raise refusal_of(source, str(quantities[0]), f"'{what[:60]}'")
    if not flows:
        raise source.error("its time series have no values. Fetch a period that has data.")
    for series in flows:
        _read_series(reading, series)


def _read_series(reading: Reading, series: _Series) -> None:
    about = series.about
    rows = {
        index: (time, value, unit or about.get("unit", ""))
        for index, (_, time, value, unit) in enumerate(series.points)
    }
    table = table_of_rows(reading.source, ["time", "value", "unit"], rows)
    table.lines[:] = [point[0] for point in series.points]
    table = table.with_column("station", about.get("station") or reading.source.stem)
    for role in about.keys() & {"variable", "statistic"}:
        table = table.with_column(role, about[role])
    plain.read_arranged(reading, table)
