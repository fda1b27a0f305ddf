"""Any table, from delimited text, xlsx or Parquet, as named columns of trimmed text."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from floodfreq.arrays import Ints, Mask, first_true
from floodfreq.errors import InputError, suggest
from floodfreq.io.months import month_number
from floodfreq.io.tables import parquet, workbooks
from floodfreq.io.tables.delimited import split_text, transpose
from floodfreq.io.tables.layout import (
    DATED_LINE,
    Layout,
    find_delimiter,
    find_layout,
    is_value,
    lines_of_metadata,
    split_head,
    split_line,
)
from floodfreq.io.tables.source import HEAD_LINES, Source
from floodfreq.io.tables.times import looks_like_date
from floodfreq.io.vocabulary import role_of, same_name


@dataclass(frozen=True)
class Table:
    """`lines` has each row's number in the file. `titles` are the rows above the header.

    `sheets` names those of a workbook that were joined.
    """

    source: Source
    names: list[str]
    columns: list[pa.StringArray]
    lines: Ints
    titles: list[list[str]]
    delimiter: str | None = None
    sheets: tuple[str, ...] = ()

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
            if near := [index for index, header in enumerate(self.names) if same_name(header, name)]:
                return near[0]
        return None

    def require(self, *names: str) -> int:
        if (index := self.find(*names)) is None:
            raise self.source.error(f"there is no column '{names[0]}'. {suggest(names[0], self.names)}")
        return index

    def arranged(self, columns: Mapping[str, "int | str | pa.StringArray | None"], keep_titles: bool = False) -> Self:
        """The same rows under new names: each column is one of this table's, a constant, new cells, or left out."""
        chosen = {
            name: self.columns[c] if isinstance(c, int) else pa.repeat(c, len(self)) if isinstance(c, str) else c
            for name, c in columns.items()
            if c is not None
        }
        titles = self.titles if keep_titles else [[] for _ in self.titles]
        return replace(self, names=list(chosen), columns=list(chosen.values()), titles=titles)

    def renamed(self, column: int, name: str) -> Self:
        return replace(self, names=[*self.names[:column], name, *self.names[column + 1 :]])

    def with_column(self, name: str, cell: str) -> Self:
        """With one more column, which has the same cell on every row."""
        return replace(self, names=[*self.names, name], columns=[*self.columns, pa.repeat(cell, len(self))])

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

    def error(self, row: int | np.integer, problem: str) -> InputError:
        return self.source.error(problem, int(self.lines[row]))


def as_mask(flags: pa.BooleanArray) -> Mask:
    return flags.to_numpy(zero_copy_only=False)


def is_filled(cells: pa.StringArray) -> Mask:
    return pc.binary_length(cells).to_numpy() > 0


def read_table(source: Source, sheet: str | None = None, is_dated: bool = False) -> Table:
    """Find the table in a file by itself. One that `is_dated` has a date or a year on each row."""
    if source.columns is not None:
        names, columns = parquet.text_columns(source.columns)
        return _tidy(source, Layout(names, 0, 0), columns, [], None)
    if source.kind == "parquet":
        names, columns = parquet.parquet_columns(source)
        return _tidy(source, Layout(names, 0, 0), columns, [], None)
    if source.kind in ("xlsx", "xls"):
        sheets = workbooks.data_sheets(source, sheet)
        return _joined_sheets(source, {name: _read_sheet(source, rows, is_dated) for name, rows in sheets.items()})
    if source.kind != "text":
        raise source.error("only discharge is read from netCDF. Save this table as CSV.")
    head = source.head
    delimiter = find_delimiter(head)
    layout = find_layout(split_head(head, delimiter))
    if not _starts_a_table(head, layout, is_dated) and (skipped := lines_of_metadata(source.data, is_dated)):
        head = source.lines(skipped, skipped + HEAD_LINES)
        delimiter = find_delimiter(head)
        layout = _require_layout(source, find_layout(split_head(head, delimiter))).moved(skipped)
    return read_delimited(source, delimiter, _require_layout(source, layout))


def _starts_a_table(lines: list[str], layout: Layout | None, is_dated: bool) -> bool:
    """Whether these first lines show enough of the table, and not just what stands above it."""
    if layout is None or layout.first_data_row > HEAD_LINES / 2:
        return False
    rows = [line for line in lines[layout.first_data_row :] if line.strip()][:20]
    if not is_dated or sum(bool(DATED_LINE.match(line)) for line in rows) > len(rows) / 2:
        return True
    # Dates may be a spreadsheet's serial numbers.
    has_time = any(role_of(name) in ("time", "year") for name in layout.header)
    return has_time and sum(line.lstrip(' "')[:1].isdigit() for line in rows) > len(rows) / 2


def _read_sheet(source: Source, rows: list[list[str]], is_dated: bool) -> Table:
    lines, layout = ["\t".join(row) for row in rows[:HEAD_LINES]], find_layout(rows[:HEAD_LINES])
    if not _starts_a_table(lines, layout, is_dated):
        text = "\n".join("\t".join(row).replace("\n", " ") for row in rows)
        if skipped := lines_of_metadata(text.encode(), is_dated):
            layout = _require_layout(source, find_layout(rows[skipped : skipped + HEAD_LINES])).moved(skipped)
    layout = _require_layout(source, layout)
    return _tidy(source, layout, transpose(source, rows[layout.first_data_row :]), rows[: layout.title_rows], None)


def _joined_sheets(source: Source, sheets: dict[str, Table]) -> Table:
    """Sheets that are named for periods, and say the same above their rows, are one table."""
    first, *others = sheets.values()
    if not others:
        return first

    def wording(table: Table) -> tuple[list[str], str]:
        return table.names, re.sub(r"[\d\s]", "", "".join(table.title_lines))

    if any(wording(table) != wording(first) for table in others):
        raise workbooks.several_sheets(source, list(sheets))
    if sum(bool(month_number(name)) for name in first.names) == 12 and first.find("year") is None:
        sheets = {name: table.with_column("year", name) for name, table in sheets.items()}
    for name, table in sheets.items():
        # Station numbers such as 2112 look like years, but do not come back in the dates.
        year = re.findall(r"\d{4}", name)[0]
        if not any(as_mask(pc.match_substring(cells, year)).any() for cells in [*table.columns[:3], table.columns[-1]]):
            raise workbooks.several_sheets(source, list(sheets))
    tables = list(sheets.values())
    columns = [pa.concat_arrays(parts) for parts in zip(*(table.columns for table in tables), strict=True)]
    lines = np.concatenate([table.lines for table in tables])
    return replace(tables[0], columns=columns, lines=lines, sheets=tuple(sheets))


def table_of_rows(source: Source, names: list[str], rows: Mapping[int, Sequence[str]]) -> Table:
    """From the cells that a reader took from each line of a file, by line number."""
    if not rows:
        raise source.error("the file has a header but no values. Export the data again.")
    return Table(source, names, transpose(source, list(rows.values())), np.array(list(rows)), [])


def read_delimited(source: Source, delimiter: str, layout: Layout) -> Table:
    """Read a text file whose layout is known."""
    titles = [split_line(line, delimiter) for line in source.lines(0, layout.title_rows)]
    return _tidy(source, layout, split_text(source, delimiter, layout.first_data_row), titles, delimiter)


def _require_layout(source: Source, layout: Layout | None) -> Layout:
    if layout is None:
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
    if source.kind not in ("parquet", "memory"):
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
            if (row := first_true(as_mask(pc.match_substring_regex(cells, r"\n[^\n]*\d[,;\t] ?-?\d")))) is not None:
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
