"""The lines of a PeakFQ specification file (.psf). Flows are in ft³/s.

A keyword that could change the result is either applied or refused by name.
"""

import math
import re
from dataclasses import dataclass, field
from typing import NamedTuple

from floodfreq.errors import InputError, suggest
from floodfreq.io.tables.source import Source

_INFINITE = 1e19
_YEARS = (-20_000, 2_200)
# They label a station or its plot, repeat what the peaks show, or concern Bulletin 17B alone.
_IMMATERIAL = ("histperiod", "latitude", "longitude", "plotname", "name", "hisys", "lohist", "verbose", "update")
_NUMBERS = {
    "begyear": _YEARS,
    "endyear": _YEARS,
    "genskew": (-3, 3),
    "skewse": (0, 10),
    "skewmse": (0, 100),
    "lothresh": (0, 1e9),
}
_YES_OR_NO = {"yes": "yes", "no": "no", "y": "yes", "n": "no", "true": "yes", "false": "no"}
_CHOICES = {
    "analyze": {"ema": "ema", "b17c": "ema", "skip": "skip"},
    "skewopt": {"station": "station", "weighted": "weighted", "regional": "regional", "generalized": "regional"},
    "weightopt": {"hwn": "hwn", "inv": "inv", "erl": "erl"},
    "lotype": {"mgbt": "mgbt", "multiple": "mgbt", "fixed": "fixed", "none": "none"},
    "urb/reg": _YES_OR_NO,
    "useb17bskewmap": _YES_OR_NO,
}
# Accepted at 0, which switches them off.
_UNSUPPORTED = ("hithresh", "hioutlier", "gagebase", "gagebasedischarge")
# PeakFQ's own letters for the USGS's codes.
_LETTERS = {"D": "3", "G": "8", "X": "3,8", "L": "4", "K": "6", "H": "7"}
_USGS_CODES = re.compile(r"(?:B[dm]|[1-9ABCEFOR]|,){1,6}")


class Threshold(NamedTuple):
    first: int
    last: int
    lower: float
    upper: float


class Peak(NamedTuple):
    flow: float
    code: str
    line: int


@dataclass
class Block:
    """One station's lines. `numbers` and `choices` are by keyword in lower case."""

    station: str
    line: int
    thresholds: list[Threshold] = field(default_factory=list)
    intervals: dict[int, tuple[float, float]] = field(default_factory=dict)
    peaks: dict[int, Peak] = field(default_factory=dict)
    numbers: dict[str, float] = field(default_factory=dict)
    choices: dict[str, str] = field(default_factory=dict)


@dataclass
class Project:
    """`interval` is the probability between the confidence limits, if the file states it."""

    peaks_file: str = ""
    peaks_line: int = 0
    interval: float | None = None
    uses_ema: bool = True
    blocks: list[Block] = field(default_factory=list)


class _Line:
    def __init__(self, source: Source, number: int, text: str) -> None:
        self.source, self.number, self.text = source, number, text
        self.keyword, *self.words = text.split()

    def error(self, problem: str) -> InputError:
        return self.source.error(f"'{self.text[:60]}' {problem}", self.number)

    def value(self, index: int, lowest: float = 0, highest: float = math.inf) -> float:
        try:
            # Fortran writes the exponent with a D.
            value = float(self.words[index].upper().replace("D", "E"))
        except (IndexError, ValueError):
            raise self.error(f"needs a number as its value {index + 1}. Complete the line.") from None
        if not lowest <= value <= highest:
            raise self.error(f"has {value:g}, which should lie between {lowest:g} and {highest:g}. Correct it.")
        return math.inf if value >= _INFINITE else value

    def year(self, index: int) -> int:
        if (year := self.value(index, *_YEARS)) % 1:
            raise self.error(f"has {year:g} where a year should be. Correct it.")
        return int(year)

    def bounds(self, index: int) -> tuple[float, float]:
        lower, upper = self.value(index), self.value(index + 1)
        if lower > upper:
            raise self.error("has its lower value above the upper one. Swap them.")
        return lower, upper


def read_project(source: Source) -> Project:
    project = Project()
    source.check_size(source.data.count(b"\n"), 4)
    for number, text in enumerate(source.data.decode(errors="replace").split("\n"), 1):
        text = text.strip().strip("\x1a")
        if not text or text[0] in "'#!*":
            continue
        line = _Line(source, number, text)
        keyword = line.keyword.lower()
        if keyword == "i":
            _read_input(project, line)
        elif keyword == "o":
            _read_output(project, line)
        elif keyword == "station" and line.words:
            project.blocks.append(Block(line.words[0], number))
        elif keyword in _IMMATERIAL:
            continue
        elif project.blocks:
            _read_option(project.blocks[-1], keyword, line)
        else:
            raise line.error("stands before the first Station line. Move it beneath its station.")
    if not project.peaks_file:
        raise source.error("the project names no file of peaks. Add a line such as: I ASCI peaks.txt")
    return project


def _read_input(project: Project, line: _Line) -> None:
    if len(line.words) < 2 or line.words[0].lower() not in ("asci", "ascii", "rdb", "watstore"):
        raise line.error("is not supported. Export the peaks as WATSTORE or RDB text, and write: I ASCI peaks.txt")
    if project.peaks_file:
        raise line.error("names a second file of peaks. Keep one.")
    project.peaks_file, project.peaks_line = line.text.split(maxsplit=2)[2].strip("\"'"), line.number


def _read_output(project: Project, line: _Line) -> None:
    name = line.words[0].lower() if line.words else ""
    if name == "confinterval":
        project.interval = line.value(1, 0.5, 0.99)
    elif name == "confidence":
        # The older keyword gives one side.
        project.interval = round(2 * line.value(1, 0.75, 0.995) - 1, 6)
    elif name == "ema":
        project.uses_ema = _YES_OR_NO.get(line.words[-1].lower()) != "no"


def _read_option(block: Block, keyword: str, line: _Line) -> None:
    if keyword == "pcpt_thresh":
        threshold = Threshold(line.year(0), line.year(1), *line.bounds(2))
        if threshold.first > threshold.last:
            raise line.error("has its first year after the last. Swap them.")
        block.thresholds.append(threshold)
    elif keyword == "interval":
        block.intervals[line.year(0)] = line.bounds(1)
    elif keyword == "peak":
        block.peaks[line.year(0)] = Peak(line.value(1, -math.inf, 1e9), _code_of(line.words[2:]), line.number)
    elif keyword in _NUMBERS:
        block.numbers[keyword] = line.value(0, *_NUMBERS[keyword])
    elif keyword in _CHOICES:
        choices = _CHOICES[keyword]
        if not line.words or line.words[0].lower() not in choices:
            raise line.error(f"is not supported. {line.keyword} may be {', '.join(dict.fromkeys(choices.values()))}.")
        block.choices[keyword] = choices[line.words[0].lower()]
    elif keyword in _UNSUPPORTED:
        if line.value(0, -math.inf) > 0:
            raise line.error("is not supported. Give the same knowledge as PCPT_Thresh and Interval lines.")
    else:
        known = ["station", "pcpt_thresh", "interval", "peak", *_NUMBERS, *_CHOICES]
        raise line.error(f"is not supported, and might change the result. {suggest(keyword, known)}")


def _code_of(words: list[str]) -> str:
    """As the USGS's codes. A word that is no code starts a comment."""
    word = words[0] if words else ""
    if len(set(word)) == len(word) and set(word.upper()) <= _LETTERS.keys():
        return ",".join(_LETTERS[letter] for letter in word.upper())
    return word if _USGS_CODES.fullmatch(word) else ""
