"""The series in a document of OGC WaterML 2, with what it says of each and of each point."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.parsers import expat

from floodfreq.io.tables.source import Source

_DEEPEST = 100
_OF_CODES = ("quality", "qualifier", "censoredReason", "nilReason")


class Point(NamedTuple):
    """The series' default stands where a point has no unit, interpolation type or code of its own."""

    line: int
    time: str
    value: str
    unit: str
    interpolation: str
    codes: str


@dataclass
class TimeSeries:
    """`about` has what was said of the series: its station, name and variable, and the defaults of its points."""

    about: dict[str, str]
    points: list[Point] = field(default_factory=list)


def parse_series(source: Source) -> list[TimeSeries]:
    parser = _Parser(source)
    try:
        parser.expat.Parse(source.data.lstrip(), True)
    except expat.ExpatError as error:
        problem = f"the XML is cut short or damaged ({expat.ErrorString(error.code)}). Fetch it again."
        raise source.error(problem, error.lineno) from None
    return parser.series


class _Parser:
    """Streams the document, so that memory grows with its values and not with its markup."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.expat = expat.ParserCreate("utf-8")
        self.series: list[TimeSeries] = []
        self.observation: dict[str, str] = {}
        self.point: dict[str, str] | None = None
        self.open_code: str | None = None
        self.text: list[str] = []
        self.depth = 0
        self.points = 0
        self.expat.buffer_text = True
        self.expat.StartElementHandler = self.start
        self.expat.EndElementHandler = self.end
        self.expat.CharacterDataHandler = self.text.append
        self.expat.StartDoctypeDeclHandler = self.refuse_doctype

    def refuse_doctype(self, *_: object) -> None:
        # Its entities could expand beyond any limit.
        raise self.source.error("the XML has a DOCTYPE, which WaterML 2 has not. Remove it, or save the data as CSV.")

    def described(self) -> dict[str, str]:
        """The open point, or else the series."""
        if self.point is not None:
            return self.point
        return self.series[-1].about if self.series else {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2]
        self.depth += 1
        if self.depth > _DEEPEST:
            raise self.source.error(f"the XML is nested beyond the limit of {_DEEPEST} levels. Save the data as CSV.")
        self.text.clear()
        if name == "MeasurementTVP":
            self.point = {}
        elif name == "OM_Observation":
            self.observation = {}
        elif name == "MeasurementTimeseries":
            series_id = next((value for key, value in attributes.items() if key.endswith("id")), "")
            self.series.append(TimeSeries({"name": series_id} | self.observation))
        elif name in _OF_CODES:
            self.open_code = name
        if attributes:
            self.take_attributes(name, {key.rpartition(":")[2]: value for key, value in attributes.items()})

    def take_attributes(self, name: str, given: dict[str, str]) -> None:
        link = re.split(r"[/#=]", given.get("href", ""))[-1]
        title = given.get("title", "")
        if name == "observedProperty":
            self.observation["variable"] = title or link
        elif name == "featureOfInterest":
            self.observation["station"] = link or title
        elif name == "procedure" and title:
            self.observation["name"] = title
        elif name == "interpolationType":
            self.described()["interpolation"] = link or title
        elif name in _OF_CODES:
            self.add_code(name, link or title)
            if "bom.gov.au" in given.get("href", "") and self.series:
                self.series[-1].about["agency"] = "bom"
        elif self.open_code is None:
            unit = (given.get("code") or title or link) if name == "uom" else given.get("uom")
            if unit:
                self.described()["unit"] = unit

    def add_code(self, kind: str, code: str) -> None:
        if code:
            described = self.described()
            described[kind] = f"{described[kind]};{code}" if kind in described else code

    def end(self, tag: str) -> None:
        name = tag.rpartition(":")[2]
        self.depth -= 1
        if self.open_code is not None:
            if name in ("value", self.open_code):
                self.add_code(self.open_code, "".join(self.text).strip())
            self.open_code = None if name == self.open_code else self.open_code
            self.text.clear()
        elif name == "cumulative":
            self.described()[name] = "".join(self.text).strip()
        elif self.point is not None and self.series:
            if name in ("time", "value"):
                self.point.setdefault(name, "".join(self.text).strip())
            elif name == "MeasurementTVP":
                self.finish_point(self.series[-1].about | self.point)

    def finish_point(self, said: dict[str, str]) -> None:
        codes = ";".join([said[kind] for kind in _OF_CODES if kind in said])
        time, value = said.get("time", ""), said.get("value", "")
        point = Point(
            self.expat.CurrentLineNumber, time, value, said.get("unit", ""), said.get("interpolation", ""), codes
        )
        self.series[-1].points.append(point)
        self.point = None
        self.points += 1
        self.source.check_size(self.points, len(point))
