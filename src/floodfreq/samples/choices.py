"""What the engineer chooses of a record: its years, its season, its kinds of flood, its rating and its neighbour."""

import calendar
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from floodfreq.arrays import Ints, Mask
from floodfreq.samples.years import MONTH_DAYS

ALL_YEARS = "all"
# In place of a neighbour's id.
BEST = "best"
NO_NEIGHBOUR = "none"
# The years that MOVE.3 adds: the most recent ones as in Bulletin 17C, or those that match the skew as in PeakFQ 8.
RECENT, MATCHING_SKEW = EXTENSION_YEARS = ("recent", "skew")
# PeakFQ's default.
LEAST_CORRELATION = 0.8

_SPAN = re.compile(r"(?P<first>\d{4})?(?P<dash>\s*(?:-|–|\bto\b)\s*)?(?P<last>\d{4})?")
_OPEN = 100_000

# The first and the last year.
Span = tuple[int, int]


def spans_in(text: str) -> tuple[Span, ...]:
    """From text such as `1950-1967,1970-`. Raises ValueError."""
    if text.strip().lower() == ALL_YEARS:
        return ((-_OPEN, _OPEN),)
    spans = []
    for part in map(str.strip, re.split("[,;]", text)):
        match = _SPAN.fullmatch(part)
        if not match or not (match["first"] or match["last"]) or (match["last"] and not match["dash"]):
            raise ValueError(f"'{part}' is no year or period. Write years in full, as in 1950-1967,1970-")
        first = int(match["first"] or -_OPEN)
        last = int(match["last"] or _OPEN) if match["dash"] else first
        if first > last:
            raise ValueError(f"{part} ends before it starts. Swap the two years")
        spans.append((first, last))
    return tuple(spans)


def _within(years: Ints, spans: tuple[Span, ...]) -> Mask:
    is_within = np.zeros(years.shape, dtype=bool)
    for first, last in spans:
        is_within |= (first <= years) & (years <= last)
    return is_within


@dataclass(frozen=True)
class YearChoice:
    """Without any `used` periods, all years are used but the `excluded` ones."""

    used: tuple[Span, ...] = ()
    excluded: tuple[Span, ...] = ()
    reason: str = ""

    @property
    def is_made(self) -> bool:
        return bool(self.excluded) or self.used not in ((), spans_in(ALL_YEARS))

    def excludes(self, years: Ints) -> Mask:
        return _within(years, self.excluded)

    def keeps(self, years: Ints) -> Mask:
        return ~self.excludes(years) & (_within(years, self.used) if self.used else True)


class Season(NamedTuple):
    """From the start of the month `first` to the end of the month `last`, each from 1 to 12. It may span New Year."""

    first: int
    last: int

    @property
    def months(self) -> Ints:
        return (self.first - 1 + np.arange((self.last - self.first) % 12 + 1)) % 12 + 1

    @property
    def share(self) -> float:
        """Of the days of a year."""
        return float(MONTH_DAYS[self.months - 1].sum() / MONTH_DAYS.sum())

    @property
    def name(self) -> str:
        return "-".join(calendar.month_name[month] for month in dict.fromkeys(self))

    def holds(self, months: Ints) -> Mask:
        return np.isin(months, self.months)

    def year_start(self, usual: int) -> int:
        """The first month of years that do not split the season: the `usual` one, or else the season's own."""
        return self.first if usual in self.months[1:] else usual


@dataclass(frozen=True)
class RecordChoice:
    """The choices at one station. `rating_error` is the sd of the log of a factor on the flow above `rating_above`."""

    years: YearChoice = field(default_factory=YearChoice)
    season: Season | None = None
    populations: Mapping[str, Season] = field(default_factory=dict)
    rating_error: float = 0.0
    rating_above: float = 0.0
    extend_from: str | None = None
    extension_years: str = RECENT
    min_correlation: float = LEAST_CORRELATION


@dataclass(frozen=True)
class RecordChoices:
    """`stations` has the choices of those stations that differ from the `usual` ones."""

    usual: RecordChoice = field(default_factory=RecordChoice)
    stations: Mapping[str, RecordChoice] = field(default_factory=dict)

    def at(self, station: str) -> RecordChoice:
        return self.stations.get(station, self.usual)

    @property
    def all(self) -> list[RecordChoice]:
        return [self.usual, *self.stations.values()]

    def of_whole_years(self) -> "RecordChoices":
        """The same without any season."""
        stations = {station: replace(choice, season=None) for station, choice in self.stations.items()}
        return RecordChoices(replace(self.usual, season=None), stations)
