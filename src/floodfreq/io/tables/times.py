"""Columns of dates and times, in any common spelling.

A column has millions of cells but only a few shapes, such as 0000-00-00 00:00. A regular expression
finds the fields in each shape, and their digits are then picked out of all its cells at once.
"""

import contextlib
import datetime
import functools
import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from floodfreq.arrays import Ints, Mask, first_true
from floodfreq.io.months import month_number
from floodfreq.option_names import option
from floodfreq.series.record import DAY, HOUR, MINUTE

ZONE_HOURS = {
    **dict.fromkeys(["Z", "UTC", "GMT", "WET"], 0.0),
    **{"BST": 1, "WEST": 1, "CET": 1, "CEST": 2, "EET": 2, "EEST": 3, "NST": -3.5, "NDT": -2.5, "GST": 10},
    **{"AST": -4, "ADT": -3, "EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6},
    **{"PST": -8, "PDT": -7, "AKST": -9, "AKDT": -8, "HST": -10, "SST": -11},
}
_NAME = r"(?P<name>[a-z\xc3\xa4]{3,9})\.?"
_DATES = (
    r"(?P<year>0000)(?P<gap>[-/. ])(?P<month>00?)(?P=gap)(?P<day>00?)",
    r"(?P<year>0000)(?P<month>00)(?P<day>00)",
    r"(?P<first>00?)(?P<gap>[-/. ]) ?(?P<second>00?)(?P=gap) ?(?P<year>0000|00(?!0))",
    rf"(?P<day>00?)(?:st|nd|rd|th|\.)?[-/ ]?{_NAME}[-/ ,]*(?P<year>0000|00(?!0))",
    rf"{_NAME} (?P<day>00?)(?:st|nd|rd|th)?,? (?P<year>0000)",
    rf"(?P<year>0000)[-/ ]{_NAME}[-/ ](?P<day>00?)",
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
_CLOCK = (
    r"(?:(?:,? +|[T/_:-]|(?<=00000000))(?P<hour>00?)(?:[:.h]?(?P<minute>00)(?:[:.]?(?P<sec>00)(?:[.,]0+)?)?)?"
    r" ?(?P<half>[ap]\.?m\.?)?"
    r" ?(?P<zone>[a-z]{1,4})?(?:(?P<sign>[-+])(?P<zone_hour>00?):?(?P<zone_minute>00)?)?)?"
)
_PATTERNS = [re.compile(_WEEKDAY + date + _CLOCK, re.IGNORECASE) for date in _DATES]
_PARTIAL = re.compile(r"(?P<year>0000)(?:[-/](?P<month>00?))?")
_TO_SHAPE = bytes.maketrans(b"123456789", b"000000000")
_FIELDS = ("year", "month", "day", "first", "second", "hour", "minute", "sec", "zone_hour", "zone_minute")
NO_OFFSET = -(2**31)
NO_SUCH_DAY = -1

Fail = Callable[[int, str], Exception]


@functools.lru_cache(maxsize=4096)
def _match(shape: bytes) -> re.Match[str] | None:
    text = shape.decode("latin-1")
    for pattern in _PATTERNS:
        if match := pattern.fullmatch(text):
            fields = match.groupdict()
            known_month = "name" not in fields or _month_of(fields["name"])
            if known_month and (fields["zone"] or "Z").upper() in ZONE_HOURS:
                return match
    return None


def _month_of(name: str) -> int:
    return month_number(name.encode("latin-1").decode(errors="replace"))


def looks_like_date(cell: str) -> bool:
    if cell.isdigit():  # a station number is no date
        return bool(re.fullmatch(r"(1[6-9]|2[01])\d\d(0[1-9]|1[0-2])[0-3]\d(\d\d){0,3}", cell))
    return 6 <= len(cell) < 50 and _match(cell.encode().translate(_TO_SHAPE)) is not None


def is_written_date(cell: str) -> bool:
    """A date that cannot be a number as well, as 20011231 can."""
    return not cell.isdigit() and looks_like_date(cell)


@dataclass(frozen=True)
class Times:
    """Seconds since 1970 on the clock as written, and that clock's offset from UTC or `NO_OFFSET`.

    `precision` is 2 for a whole date; partial dates lack the day (1) or the month too (0).
    It is `NO_SUCH_DAY` for a date such as 30 February, where those are admitted.
    """

    local: Ints
    offsets: Ints
    precision: Ints
    short_years: bool = False

    def select(self, rows: Ints | Mask | slice) -> "Times":
        return Times(self.local[rows], self.offsets[rows], self.precision[rows], self.short_years)

    def standard(self) -> Ints:
        """On one clock: that of the smallest offset, which is winter time where summer time is kept.

        Years then turn at the station's own midnight. Daily values keep their dates.
        """
        known = self.offsets != NO_OFFSET
        if not known.any() or np.all(self.local % DAY == self.local[0] % DAY):
            return self.local
        return self.local - np.where(known, self.offsets - self.offsets[known].min(), 0)


def parse_times(
    cells: pa.StringArray, fail: Fail, date_order: str | None, partial: bool = False, padded: bool = False
) -> Times:
    """`fail(row, problem)` makes the error. `partial` admits dates such as 1953-00-00 and 1869-07, and `padded` the
    days that fill a month up to 31."""
    with contextlib.suppress(pa.ArrowInvalid):  # Arrow reads plain ISO 8601 several times faster
        if len(cells) and cells[0].as_py()[4:5] == "-":
            seconds = cells.cast(pa.timestamp("s")).cast(pa.int64()).to_numpy()
            return Times(seconds, np.broadcast_to(NO_OFFSET, seconds.shape), np.broadcast_to(2, seconds.shape))
    fields, unordered, short, dotted = _pick_fields(cells, fail, partial)
    if unordered.any():
        day_first = _is_day_first(cells, fields, unordered, dotted, date_order, fail)
        fields["day"] += fields["first" if day_first else "second"]
        fields["month"] += fields["second" if day_first else "first"]
    if short.any():
        this_year = datetime.date.today().year
        fields["year"][short] = this_year - (this_year - fields["year"][short]) % 100
    year, month, day = fields["year"], fields["month"], fields["day"]
    precision = np.full(len(cells), 2)
    if partial:
        precision = np.where(month == 0, 0, np.where(day == 0, 1, 2))
        month, day = np.maximum(month, 1), np.maximum(day, 1)
    clock = fields["hour"] * HOUR + fields["minute"] * MINUTE + fields["sec"]
    bad_clock = (clock > DAY) | (fields["minute"] > 59) | (fields["sec"] > 60)
    days, bad_date = days_since_1970(year, month, day)
    if padded and bad_date.any():
        is_padding = bad_date & (day >= 29) & (day <= 31) & (month >= 1) & (month <= 12)
        precision = np.where(is_padding, NO_SUCH_DAY, precision)
        bad_date = bad_date & ~is_padding
    if (row := first_true(bad_date | bad_clock)) is not None:
        raise fail(row, f"there is no such date or time as '{cells[row].as_py()}'. Correct it.")
    # Daily values stamped 24:00 belong to the day that ends then.
    local = days * DAY + (0 if np.all(clock == DAY) else clock)
    # Year-month-day with a two-digit year would pass for day-month-year, with a new year on every row.
    if short.any() and not partial and np.sum(np.abs(np.diff(days)) > 300) > len(cells) / 2:
        raise fail(0, f"dates such as '{cells[0].as_py()}' can be read in several ways. Write years with four digits.")
    return Times(local, fields["offset"], precision, bool(short.any()))


def days_since_1970(year: Ints, month: Ints, day: Ints) -> tuple[Ints, Mask]:
    """Each date's day number, and which of the dates do not exist."""
    months = (np.clip(year, 1, 9999) - 1970) * 12 + np.clip(month, 1, 12) - 1
    earliest = months.min()
    starts = np.arange(earliest, months.max() + 2).astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)
    days = starts[months - earliest] + day - 1
    impossible = (year < 1) | (year > 9999) | (month < 1) | (month > 12) | (day < 1)
    return days, impossible | (days >= starts[months - earliest + 1])


def _pick_fields(cells: pa.StringArray, fail: Fail, partial: bool) -> tuple[dict[str, Ints], Mask, Mask, bool]:
    """Every field of every cell; which cells have day and month unordered, or a two-digit year; and whether
    all the unordered ones are written with dots."""
    size = len(cells)
    _, offset_buffer, data = cells.buffers()
    text = np.frombuffer(data, np.uint8)
    starts = np.frombuffer(offset_buffer, np.int32)[cells.offset : cells.offset + size]
    shape_data = pa.py_buffer(data.to_pybytes().translate(_TO_SHAPE))
    shapes = pa.Array.from_buffers(pa.binary(), size, [None, offset_buffer, shape_data], offset=cells.offset)
    encoded = shapes.dictionary_encode()
    kinds = encoded.indices.to_numpy()
    fields = {name: np.zeros(size, np.int64) for name in _FIELDS} | {"offset": np.full(size, NO_OFFSET)}
    unordered, short, dotted = np.zeros(size, bool), np.zeros(size, bool), True
    for kind, shape in enumerate(encoded.dictionary.to_pylist()):
        rows = slice(None) if len(encoded.dictionary) == 1 else np.flatnonzero(kinds == kind)
        match = _match(shape) or (_PARTIAL.fullmatch(shape.decode("latin-1")) if partial else None)
        if match is None:
            row = int(np.argmax(kinds == kind))
            raise fail(
                row, f"'{cells[row].as_py()[:40]}' is not a date. Write dates as 2001-12-31 or 2001-12-31 23:00."
            )
        parts = {name: value for name, value in match.groupdict().items() if value}
        origins = starts[rows].astype(np.intp)
        for name in parts.keys() & _FIELDS:
            number = np.zeros(origins.size, np.int16)
            for position in range(*match.span(name)):
                number = number * 10 + (text[position:].take(origins) - 48)
            fields[name][rows] = number
        _apply_words(parts, fields, rows)
        unordered[rows], short[rows] = "first" in parts, len(parts["year"]) == 2
        dotted &= "first" not in parts or parts["gap"] == "."
    return fields, unordered, short, dotted


def _apply_words(parts: dict[str, str], fields: dict[str, Ints], rows: slice | Ints) -> None:
    if "name" in parts:
        fields["month"][rows] = _month_of(parts["name"])
    if "half" in parts:
        fields["hour"][rows] = fields["hour"][rows] % 12 + (12 if parts["half"][0] in "pP" else 0)
    if "sign" in parts:
        offsets = fields["zone_hour"][rows] * HOUR + fields["zone_minute"][rows] * MINUTE
        fields["offset"][rows] = offsets if parts["sign"] == "+" else -offsets
    elif "zone" in parts:
        fields["offset"][rows] = int(ZONE_HOURS[parts["zone"].upper()] * HOUR)


def _is_day_first(
    cells: pa.StringArray, fields: dict[str, Ints], unordered: Mask, dotted: bool, order: str | None, fail: Fail
) -> bool:
    if order:
        return order == "dmy"
    day_first, month_first = np.flatnonzero(fields["first"] > 12), np.flatnonzero(fields["second"] > 12)
    if day_first.size and month_first.size:
        odd, usual = sorted((day_first, month_first), key=len)
        raise fail(
            odd[0],
            f"'{cells[odd[0]].as_py()}' has day and month in the other order than '{cells[usual[0]].as_py()}'. "
            "Write all dates the same way.",
        )
    # Nobody writes month.day.year with dots.
    if day_first.size or month_first.size or dotted:
        return not month_first.size
    # A year or more of dates that are all the first of their months.
    first, second = (np.unique(fields[part][unordered]) for part in ("first", "second"))
    if unordered.sum() > 12 and sorted((first.size, second.size)) == [1, 12] and 1 in (first.max(), second.max()):
        return first.size == 1
    row = int(np.argmax(unordered))
    raise fail(
        row,
        f"the order of day and month in '{cells[row].as_py()}' is ambiguous, as no date has a day above 12. "
        f"Give {option('date_order', 'dmy or mdy')}.",
    )
