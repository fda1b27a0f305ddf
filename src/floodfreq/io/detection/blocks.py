"""Several tables side by side in one sheet: a table that goes on in a second block, or other tables at its side."""

import itertools
import re
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.arrays import Floats
from floodfreq.io.detection.bookkeeping import is_sorted
from floodfreq.io.detection.cells import YEAR, is_clock, is_measurement, known_numbers, mostly
from floodfreq.io.detection.columns import may_hold_values
from floodfreq.io.detection.stated import Stated
from floodfreq.io.tables.row_times import without_footer
from floodfreq.io.tables.table import Table, as_mask, is_filled
from floodfreq.io.tables.times import looks_like_date
from floodfreq.io.vocabulary import hinted_role, role_of, words_of

DATES = "dates"
YEARS = "years"
_PARTS = ("month", "day", "day_of_year", "hour", "minute", "time", "station")


@dataclass(frozen=True)
class Block:
    """`anchor` is its column of dates or years, of this `kind`. A list without times has none."""

    columns: list[int]
    anchor: int | None
    kind: str | None
    rows: int


class Sheet:
    """A table's columns, divided into `blocks`."""

    def __init__(self, table: Table, stated: Stated) -> None:
        self.table = table
        self.stated = stated
        kinds = {column: self._time_kind(column) for column in range(len(table.names))}
        self.kinds = {column: kind for column, kind in kinds.items() if kind}
        starts = [*self._without_stated_joins(self._starts()), len(table.names)]
        self.blocks = [self._block(list(range(start, stop))) for start, stop in itertools.pairwise(starts)]

    def _time_kind(self, column: int) -> str | None:
        cells, role = self.table.samples[column], role_of(self.table.names[column])
        if not cells or role == "station" or column in self.stated.values or column == self.stated.station:
            return None
        if len(set(cells)) == 1 and column not in self.stated.times and role != "year":
            return None  # the day of the export, or of a last edit
        if mostly(cells, looks_like_date) or (role == "time" and mostly(cells, re.compile(r"\d{5}\b").match)):
            return DATES
        if not mostly(cells, YEAR.fullmatch):
            return None
        years = np.array([int(cell[:4]) for cell in cells if YEAR.fullmatch(cell)])
        return YEARS if role in ("year", "time") or column in self.stated.times or is_sorted(years) else None

    def _has_values(self, columns: range | list[int]) -> bool:
        return any(map(self.holds_values, columns))

    def holds_values(self, column: int) -> bool:
        name, cells = self.table.names[column], self.table.samples[column]
        if column in self.kinds or column in self.stated.times or (any(self.table.names) and not may_hold_values(name)):
            return column in self.stated.values
        return mostly(cells, is_measurement) and not mostly(cells, lambda cell: ":" in cell)

    def _rows(self, column: int) -> int:
        """How far down the column reaches."""
        filled = np.flatnonzero(is_filled(self.table.columns[column]))
        return int(filled[-1]) + 1 if filled.size else 0

    def _block(self, columns: list[int]) -> Block:
        anchors = [column for column in columns if column in self.kinds]
        anchor = next((column for column in anchors if column in self.stated.times), anchors[0] if anchors else None)
        if len(columns) == len(self.table.names):
            return Block(columns, anchor, None, len(self.table))
        rows = max(map(self._rows, anchors or columns))
        return Block(columns, anchor, DATES if DATES in map(self.kinds.get, anchors) else YEARS, rows)

    def _starts(self) -> list[int]:
        starts, anchor = [0], None
        gaps = [column for column in range(len(self.table.names)) if self.table.follows_gap(column)]
        for column in sorted({*self.kinds, *gaps}):
            last_gap = max((gap for gap in gaps if starts[-1] < gap <= column), default=None)
            if column not in self.kinds:
                group = range(column, min((gap for gap in gaps if gap > column), default=len(self.table.names)))
                if anchor is not None and self._is_side_list(group, range(starts[-1], column), anchor):
                    starts.append(column)
                    anchor = None
            elif anchor is None:
                if last_gap is not None and (len(starts) > 1 or self._is_leading_list(last_gap)):
                    starts.append(last_gap)
                anchor = column
            elif (start := self._start_of_next(starts[-1], anchor, column, last_gap)) is not None:
                starts.append(start)
                anchor = column
        return starts

    def _without_stated_joins(self, starts: list[int]) -> list[int]:
        """The stated columns are one table, unless a value has other times of the same kind in its own block."""
        stated = self.stated
        if not stated.times or len(stated.values) != 1:
            return starts
        (value,) = stated.values
        own_start = max(start for start in starts if start <= value)
        own_block = range(own_start, min((start for start in starts if start > value), default=len(self.table.names)))
        stated_kinds = {self.kinds.get(column) for column in stated.times}
        has_own_times = any(self.kinds[column] in stated_kinds for column in own_block if column in self.kinds)
        if has_own_times and set(stated.times).isdisjoint(own_block):
            return starts
        spanned = (*stated.times, value)
        return [start for start in starts if not min(spanned) < start <= max(spanned)]

    def _is_leading_list(self, gap: int) -> bool:
        """Whether the columns before the first times are a table of their own."""
        names_rows = any(role_of(name) in ("station", "variable") for name in self.table.names[:gap])
        is_short = max(map(self._rows, range(gap))) < 0.8 * len(self.table)
        is_apart = is_short or (self._has_values(range(gap)) and not names_rows)
        return is_apart and self._has_values(range(gap, len(self.table.names)))

    def _is_side_list(self, group: range, before: range, anchor: int) -> bool:
        """Such as return levels or statistics. Stations whose records end early have no labels and are not sorted."""
        if len(group) < 2 or not self.kinds.keys().isdisjoint(group) or not self._has_values(before):
            return False
        if max(map(self._rows, group)) >= 0.8 * self._rows(anchor):
            return False
        return not all(map(self.holds_values, group)) or any(map(self.is_ranked, group))

    def _start_of_next(self, start: int, anchor: int, column: int, gap: int | None) -> int | None:
        """Where a new table starts, if this further column of times is that of one."""
        if gap is not None and (gap <= anchor or not self._has_values(range(start, gap))):
            gap = None
        lead = anchor - start
        is_repeat = self.kinds[anchor] == self.kinds[column] and column - lead > anchor
        is_repeat = is_repeat and self._names(range(start, anchor + 1)) == self._names(range(column - lead, column + 1))
        next_start = column - lead if is_repeat else column
        if gap is not None:
            before = [place for place in range(gap, next_start) if role_of(self.table.names[place]) != "bookkeeping"]
            next_start = next_start if is_repeat and self._has_values(before) else min(gap, next_start)
        if not self._has_values(range(start, next_start)):
            return None
        if not self._has_values(range(next_start, len(self.table.names))):
            return next_start if next_start == gap and not self._are_aligned(anchor, column) else None
        rows = sorted((self._rows(anchor), self._rows(column)))
        if rows[0] < rows[1] / 2:
            if self._rows(anchor) == rows[0]:
                values = list(filter(self.holds_values, range(start, next_start)))
            else:
                values = list(itertools.islice(filter(self.holds_values, range(column, len(self.table.names))), 1))
            # A date that is only known for some floods leaves the values beside it as long as before.
            return next_start if values and all(self._rows(place) < rows[1] / 2 + 1 for place in values) else None
        if self._are_aligned(anchor, column):
            return None
        return next_start if is_repeat or next_start == gap or self._leads_values(column) else None

    def _leads_values(self, column: int) -> bool:
        """Whether times are those of the numbers that follow, and not one more remark on each row."""
        before, after = (
            {role_of(name) for name in names} for names in (self.table.names[:column], self.table.names[column:])
        )
        if (after - before) & {"station", "variable", "statistic", "unit"}:
            return False
        following = range(column + 1, min(column + 1 + max(len(self.stated.times), 1), len(self.table.names)))
        varying = [place for place in following if len(set(self.table.samples[place])) > 1]
        return self._has_values(varying) and len({cell[:10] for cell in self.table.samples[column]}) > 1

    def _names(self, columns: range | list[int]) -> list[list[str]]:
        """Without the numbers and remarks by which a repeated header differs."""
        return [words_of(re.sub(r"(?<=\D)[ _.]?\d$", "", self.table.names[column])) for column in columns]

    def _are_aligned(self, anchor: int, column: int) -> bool:
        """Whether two columns give the same time on each row, or the date of a flood and its water year."""
        if self.kinds[anchor] == self.kinds[column]:
            first, second = self.times_at(anchor, anchor), self.times_at(anchor, column)
            both = is_filled(self.table.columns[anchor]) & is_filled(self.table.columns[column])
            if as_mask(pc.equal(first, second))[both].all():
                return True
            has_years = any(kind == YEARS and place < anchor for place, kind in self.kinds.items())
            is_of_the_row = self._names([anchor]) != self._names([column]) and not self.stated.times
            if self.kinds[anchor] == YEARS or not (has_years or is_of_the_row):
                return False
        distances = np.abs(self._years(anchor) - self._years(column))
        return bool(np.sum(distances > 1) <= np.isfinite(distances).sum() // 10)

    def _years(self, column: int) -> Floats:
        matches = (re.search(r"(1[5-9]|2[01])\d\d", cell) for cell in self.table.columns[column][:300].to_pylist())
        return np.array([float(match[0]) if match else np.nan for match in matches])

    def times_at(self, anchor: int, column: int) -> pa.StringArray:
        """Each row's station and whole time at `column`, from the columns that stand around it as around `anchor`."""
        if anchor in self.stated.times:
            around = {*self.stated.times, *(() if self.stated.station is None else [self.stated.station])}
            around = {place for place in around if place not in self.kinds} | {anchor}
        else:
            before = itertools.takewhile(self._is_part, range(anchor - 1, -1, -1))
            around = {*before, anchor, *itertools.takewhile(self._is_part, range(anchor + 1, len(self.table.names)))}
        places = [place + column - anchor for place in sorted(around)]
        are_alike = all(0 <= place < len(self.table.names) for place in places)
        return self.table.joined(places if are_alike else [column])

    def _is_part(self, column: int) -> bool:
        has_clocks = mostly(self.table.samples[column], is_clock)
        return column not in self.kinds and (hinted_role(self.table.names[column]) in _PARTS or has_clocks)

    def is_ranked(self, column: int) -> bool:
        return is_sorted(known_numbers(self.table.only([column]).take(np.arange(min(len(self.table), 200))), 0))

    def follow_each_other(self, first: Block, second: Block) -> bool:
        """Whether two blocks have the same kind of times, and hardly one in common."""
        if first.anchor is None or second.anchor is None or self.kinds[first.anchor] != self.kinds[second.anchor]:
            return False
        model = second.anchor if second.anchor in self.stated.times else first.anchor
        times = [
            set(self.times_at(model, anchor).filter(is_filled(self.table.columns[anchor])).to_pylist())
            for anchor in (first.anchor, second.anchor)
        ]
        return len(times[0] & times[1]) <= min(map(len, times)) // 5

    def have_one_header(self, first: Block, second: Block) -> bool:
        """The first may have further columns before it, such as the station, and either some after it."""
        names = [self._names(self._matching(block, other)) for block, other in ((first, second), (second, first))]
        if not any(self.table.names) and len(first.columns) != len(second.columns):
            return False
        return names[0] == names[1] and self._has_values(self._matching(first, second))

    def _matching(self, block: Block, other: Block) -> list[int]:
        """The block's columns that have a counterpart in the other, at the same distance from the anchor."""
        assert block.anchor is not None and other.anchor is not None
        return [column for column in block.columns if column - block.anchor + other.anchor in other.columns]

    def stacked(self, blocks: list[Block]) -> Table:
        """The first block, with the rows of the others beneath it."""
        first, table = blocks[0], self.table
        assert first.anchor is not None
        parts = []
        for block in blocks:
            assert block.anchor is not None
            cells = []
            for column in first.columns:
                counterpart = column - first.anchor + block.anchor
                if counterpart in block.columns:
                    cells.append(table.columns[counterpart])
                else:
                    cells.append(table.columns[column] if column < first.anchor else pa.repeat("", len(table)))
            has_cells = table.only(block.columns).filled_cells() > 0
            part = replace(table.only(first.columns), columns=cells).select(has_cells)
            values = [place for place, column in enumerate(first.columns) if self.holds_values(column)]
            parts.append(without_footer(part, first.columns.index(first.anchor), values or [0])[0])
        columns = [pa.concat_arrays(cells) for cells in zip(*(part.columns for part in parts), strict=True)]
        return replace(parts[0], columns=columns, lines=np.concatenate([part.lines for part in parts]))
