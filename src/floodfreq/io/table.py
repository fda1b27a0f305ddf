"""Any table, from delimited text, xlsx or Parquet, as named columns of trimmed text."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from floodfreq.arrays import Ints, Mask
from floodfreq.errors import InputError, suggest
from floodfreq.io import binary_tables
from floodfreq.io.delimited import split_text, transpose
from floodfreq.io.layout import Layout, find_delimiter, find_layout, is_value, split_head, split_line
from floodfreq.io.source import Source
from floodfreq.io.times import looks_like_date
from floodfreq.io.vocabulary import same_name


@dataclass(frozen=True)
class Table:
    """`lines` has each row's number in the file. `titles` are the rows above the header."""

    source: Source
    names: list[str]
    columns: list[pa.StringArray]
    lines: Ints
    titles: list[list[str]]
    delimiter: str | None = None

    def __len__(self) -> int:
        return self.lines.size

    def select(self, keep: Mask) -> Self:
        if keep.all():
            return self
        return replace(self, columns=[column.filter(keep) for column in self.columns], lines=self.lines[keep])

    def find(self, *names: str) -> int | None:
        """The first of these columns that the table has, by its exact name or else a near spelling."""
        for name in names:
            if name in self.names:
                return self.names.index(name)
            if near := [index for index, own in enumerate(self.names) if same_name(own, name)]:
                return near[0]
        return None

    def require(self, *names: str) -> int:
        if (index := self.find(*names)) is None:
            raise self.source.error(f"there is no column '{names[0]}'. {suggest(names[0], self.names)}")
        return index

    def arranged(self, columns: Mapping[str, "int | str | pa.StringArray | None"]) -> Self:
        """The same rows under new names: each column is one of this table's, a constant, new cells, or left out."""
        chosen = {
            name: self.columns[c] if isinstance(c, int) else pa.repeat(c, len(self)) if isinstance(c, str) else c
            for name, c in columns.items()
            if c is not None
        }
        return replace(self, names=list(chosen), columns=list(chosen.values()), titles=[])

    @property
    def title_lines(self) -> list[str]:
        return [(self.delimiter or " ").join(row) for row in self.titles]

    def sample(self, column: int, size: int = 40) -> list[str]:
        """Some filled cells from all along a column."""
        cells, rows = self.columns[column], np.arange(0, len(self), max(1, len(self) // size))
        if not is_filled(cells.take(rows)).all():
            rows = np.flatnonzero(is_filled(cells))
            rows = rows[:: max(1, rows.size // size)]
        return cells.take(rows).to_pylist()

    def error(self, row: int | np.integer, problem: str) -> InputError:
        return self.source.error(problem, int(self.lines[row]))


def as_mask(flags: pa.BooleanArray) -> Mask:
    return flags.to_numpy(zero_copy_only=False)


def is_filled(cells: pa.StringArray) -> Mask:
    return pc.binary_length(cells).to_numpy() > 0


def read_table(source: Source, sheet: str | None = None) -> Table:
    """Find the table in a file by itself."""
    if source.kind == "parquet":
        names, columns = binary_tables.parquet_columns(source)
        return _tidy(source, Layout(names, 0, 0), columns, [], None)
    if source.kind == "xlsx":
        rows = binary_tables.sheet_rows(source, sheet)
        layout = _require_layout(source, rows[:400])
        return _tidy(source, layout, transpose(source, rows[layout.first_data_row :]), rows[: layout.title_rows], None)
    delimiter = find_delimiter(source.head)
    layout = _require_layout(source, split_head(source.head, delimiter))
    return read_delimited(source, delimiter, layout)


def read_delimited(source: Source, delimiter: str, layout: Layout) -> Table:
    """Read a text file whose layout is known."""
    titles = [split_line(line, delimiter) for line in source.head[: layout.title_rows]]
    return _tidy(source, layout, split_text(source, delimiter, layout.first_data_row), titles, delimiter)


def _require_layout(source: Source, rows: list[list[str]]) -> Layout:
    if (layout := find_layout(rows)) is None:
        raise source.error(
            "no rows of dates or numbers were found. A table needs a header, such as time,discharge or "
            "year,peak, with the data beneath it."
        )
    return layout


def _tidy(
    source: Source, layout: Layout, columns: list[pa.StringArray], titles: list[list[str]], delimiter: str | None
) -> Table:
    """Trim the cells, and drop empty rows, comments, repeats of the header and empty unnamed columns."""
    if not columns or not len(columns[0]):
        raise source.error("the table has a header but no rows. Export the data again.")
    is_ascii = source.kind == "text" and source.data.isascii()
    columns = [pc.ascii_trim_whitespace(c) if is_ascii else pc.utf8_trim(c, " \t\n\xa0\ufeff\u200b") for c in columns]
    size = len(columns[0])
    columns += [pa.repeat("", size)] * (len(layout.header) - len(columns))
    names = layout.header + [""] * (len(columns) - len(layout.header))
    filled = [is_filled(column) for column in columns]
    keep = np.logical_or.reduce(filled)
    if source.kind != "parquet":
        keep &= ~as_mask(pc.starts_with(columns[0], "#"))
        if named := [index for index, name in enumerate(names) if name][:2]:
            keep &= ~np.logical_and.reduce([as_mask(pc.equal(columns[i], names[i])) for i in named])
    lines = np.arange(size) + source.lines_before + layout.first_data_row + 1
    table = Table(source, names, columns, lines, titles, delimiter).select(keep)
    if not len(table):
        raise source.error("the table has a header but no rows. Export the data again.")
    if delimiter:
        _check_cells_line_up(table, len(layout.header))
    used = [index for index, name in enumerate(names) if name or filled[index][keep].any()]
    return replace(table, names=[names[i] for i in used], columns=[table.columns[i] for i in used])


def _check_cells_line_up(table: Table, header_width: int) -> None:
    """Refuse the two faults that shift or swallow values without breaking the parse."""
    if b'"' in table.source.data:
        for cells in table.columns:
            for row in np.flatnonzero(as_mask(pc.match_substring_regex(cells, r"\n[^\n]*\d[,;\t] ?-?\d")))[:1]:
                raise table.error(row, "a quotation mark is not closed, so later rows run into it. Remove it.")
    if header_width and len(table.columns) > header_width:
        extra = table.columns[header_width]

        def is_dated(row: int | np.integer) -> bool:
            return any(looks_like_date(cells[row].as_py()) for cells in table.columns[:header_width])

        for row in np.flatnonzero(is_filled(extra))[:10_000]:
            # A block of other figures beneath the table may be as wide as it likes.
            if is_value(extra[row].as_py()) and is_dated(row) == is_dated(0):
                raise table.error(
                    row,
                    "the row has more values than the header has names. If its numbers have decimal commas, "
                    "save the file with semicolons between the columns.",
                )
