"""Any table, from delimited text, xlsx or Parquet, as named columns of trimmed text."""

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from floodfreq.arrays import Ints, Mask
from floodfreq.errors import InputError, suggest
from floodfreq.io.tables.source import Source
from floodfreq.io.vocabulary import same_name

_MOST_SHOWN = 12


class MissingColumnError(InputError):
    """A table lacks a column that its format has."""


@dataclass(frozen=True)
class Table:
    """`lines` has each row's number in the file. `titles` are the rows above the header.

    `sheets` names those of a workbook that were joined. `positions` has each column's place in the file, from 1 and
    counting the empty ones, for as long as the columns are the file's.
    """

    source: Source
    names: list[str]
    columns: list[pa.StringArray]
    lines: Ints
    titles: list[list[str]]
    delimiter: str | None = None
    sheets: tuple[str, ...] = ()
    positions: tuple[int, ...] = ()

    def __len__(self) -> int:
        return self.lines.size

    def select(self, keep: Mask) -> Self:
        if keep.all():
            return self
        return replace(self, columns=[column.filter(keep) for column in self.columns], lines=self.lines[keep])

    def take(self, rows: Ints) -> Self:
        return replace(self, columns=[column.take(rows) for column in self.columns], lines=self.lines[rows])

    def only(self, columns: Sequence[int]) -> Self:
        return replace(
            self,
            names=[self.names[column] for column in columns],
            columns=[self.columns[column] for column in columns],
            positions=tuple(map(self.position, columns)),
        )

    def as_one_column(self) -> Self:
        """The cells of a single row, beneath each other."""
        cells = pa.concat_arrays(self.columns)
        return replace(self, names=[""], columns=[cells], lines=np.repeat(self.lines, len(cells)), positions=())

    def position(self, column: int) -> int:
        return self.positions[column] if column < len(self.positions) else column + 1

    def follows_gap(self, column: int) -> bool:
        """Whether an empty column stands between this one and the one before."""
        return column > 0 and self.position(column) - self.position(column - 1) > 1

    def label(self, column: int) -> str:
        return self.names[column] or f"column {self.position(column)}"

    def find(self, *names: str) -> int | None:
        """The first of these columns that the table has, by its exact name or else a near spelling."""
        for name in names:
            if name in self.names:
                return self.names.index(name)
            if near := [index for index, header in enumerate(self.names) if same_name(header, name)]:
                return near[0]
        return None

    def require(self, *names: str) -> int:
        if (index := self.find(*names)) is None:
            problem = f"there is no column '{names[0]}'. {suggest(names[0], self.names)}"
            raise MissingColumnError(str(self.source.error(problem)))
        return index

    def arranged(self, columns: Mapping[str, "int | str | pa.StringArray | None"], keep_titles: bool = False) -> Self:
        """The same rows under new names: each column is one of this table's, a constant, new cells, or left out."""
        chosen = {
            name: self.columns[c] if isinstance(c, int) else pa.repeat(c, len(self)) if isinstance(c, str) else c
            for name, c in columns.items()
            if c is not None
        }
        titles = self.titles if keep_titles else [[] for _ in self.titles]
        return replace(self, names=list(chosen), columns=list(chosen.values()), titles=titles, positions=())

    def renamed(self, column: int, name: str) -> Self:
        return replace(self, names=[*self.names[:column], name, *self.names[column + 1 :]])

    def with_column(self, name: str, cells: "str | pa.StringArray") -> Self:
        """With one more column. A single cell stands on every row."""
        column = pa.repeat(cells, len(self)) if isinstance(cells, str) else cells
        return replace(self, names=[*self.names, name], columns=[*self.columns, column])

    def with_cells(self, column: int, cells: pa.StringArray) -> Self:
        return replace(self, columns=[*self.columns[:column], cells, *self.columns[column + 1 :]])

    @property
    def title_lines(self) -> list[str]:
        return [(self.delimiter or " ").join(row) for row in self.titles]

    @property
    def numbered_titles(self) -> list[tuple[int, str]]:
        return list(enumerate(self.title_lines, self.source.lines_before + 1))

    @property
    def header_line(self) -> int | None:
        if self.source.kind in ("parquet", "netcdf", "memory"):
            return None
        return self.source.lines_before + len(self.titles) + 1

    def sample(self, column: int, size: int = 40) -> list[str]:
        """Some filled cells from all along a column."""
        cells, rows = self.columns[column], np.arange(0, len(self), max(1, len(self) // size))
        if not is_filled(cells.take(rows)).all():
            rows = np.flatnonzero(is_filled(cells))
            rows = rows[:: max(1, rows.size // size)]
        return cells.take(rows).to_pylist()

    @functools.cached_property
    def samples(self) -> list[list[str]]:
        return [self.sample(column) for column in range(len(self.names))]

    def filled_cells(self) -> Ints:
        """How many each row has."""
        return np.sum([is_filled(cells) for cells in self.columns], axis=0)

    def joined(self, columns: Sequence[int]) -> pa.StringArray:
        """One text for each row, which is the same where these columns are."""
        return pc.binary_join_element_wise(*(self.columns[column] for column in columns), "|")

    def as_seen(self) -> str:
        """For a refusal: the header and the first row, as they were split into columns."""
        shown = []
        for column, name in enumerate(self.names[:_MOST_SHOWN]):
            first_cell = self.columns[column][0].as_py()[:25] if len(self) else ""
            named = f" '{name[:30]}'" if name else ""
            shown.append(f"{self.position(column)}{named} ({first_cell or 'empty'})")
        more = f" and {len(self.names) - _MOST_SHOWN:,} more" if len(self.names) > _MOST_SHOWN else ""
        place = "line" if self.source.kind == "text" else "row"
        header = ""
        if self.header_line is not None:
            header = f"The header is {place} {self.header_line}. " if any(self.names) else "No header was found. "
        return f"{header}The columns and their first cells are {', '.join(shown)}{more}."

    def error(self, row: int | np.integer, problem: str) -> InputError:
        return self.source.error(problem, int(self.lines[row]))


def as_mask(flags: pa.BooleanArray) -> Mask:
    return flags.to_numpy(zero_copy_only=False)


def translated(cells: pa.StringArray, translate: Callable[[str], str]) -> pa.StringArray:
    """Each distinct cell is translated once."""
    encoded = cells.dictionary_encode()
    return pa.array(map(translate, encoded.dictionary.to_pylist()), pa.string()).take(encoded.indices)


def is_filled(cells: pa.StringArray) -> Mask:
    return pc.binary_length(cells).to_numpy() > 0
