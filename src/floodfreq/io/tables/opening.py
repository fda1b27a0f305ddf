"""Finding the table in delimited text, a workbook or a Parquet file."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from floodfreq.arrays import first_true
from floodfreq.errors import enumerate_some
from floodfreq.io.months import month_number
from floodfreq.io.options import ReadOptions, each_chosen
from floodfreq.io.tables import parquet, workbooks
from floodfreq.io.tables.delimited import split_text, transpose
from floodfreq.io.tables.layout import (
    DATED_LINE,
    WHITESPACE,
    Layout,
    find_delimiter,
    find_layout,
    is_list_with_decimal_commas,
    is_row_of_data,
    is_value,
    layout_at,
    lines_of_metadata,
    split_head,
    split_line,
)
from floodfreq.io.tables.source import HEAD_LINES, Origin, Source, load_source
from floodfreq.io.tables.table import Table, as_mask, is_filled
from floodfreq.io.tables.times import looks_like_date
from floodfreq.io.vocabulary import role_of
from floodfreq.option_names import option

_DATE_AND_CLOCK = re.compile(r"\S{6,11}\s+\d\d?:\d\d.*")


def open_table(origin: Origin, options: ReadOptions, is_dated: bool = False) -> Table:
    return read_table(load_source(origin, options.encoding), options, is_dated)


def read_table(source: Source, options: ReadOptions, is_dated: bool = False) -> Table:
    """Find the table in a file, or start it at the stated header. One that `is_dated` has a date or a year on each
    row."""
    if source.columns is not None:
        names, columns = parquet.text_columns(source.columns)
        return _tidy(source, Layout(names, 0, 0), columns, [], None)
    if source.kind == "parquet":
        names, columns = parquet.parquet_columns(source)
        return _tidy(source, Layout(names, 0, 0), columns, [], None)
    if source.kind in ("xlsx", "xls"):
        sheets = workbooks.data_sheets(source, options.sheet)
        return _joined_sheets(
            source, {name: _read_sheet(source, rows, is_dated, options.header_row) for name, rows in sheets.items()}
        )
    if source.kind != "text":
        raise source.error("only discharge is read from netCDF. Save this table as CSV.")
    table = read_delimited(source, *_text_layout(source, options, is_dated))
    return _with_clock_apart(table, options) if table.delimiter == WHITESPACE else table


def _text_layout(source: Source, options: ReadOptions, is_dated: bool) -> tuple[str, Layout]:
    """The delimiter and the layout."""
    if options.header_row:
        head = source.lines(options.header_row - 1, options.header_row - 1 + HEAD_LINES)
        delimiter = _delimiter_of(head, options)
        return delimiter, _stated_layout(source, split_head(head, delimiter), options.header_row)
    has_header = options.header_row is None
    head = source.head
    delimiter = _delimiter_of(head, options)
    layout = find_layout(split_head(head, delimiter), has_header)
    if not _starts_a_table(head, layout, is_dated) and (skipped := lines_of_metadata(source.data, is_dated)):
        head = source.lines(skipped, skipped + HEAD_LINES)
        delimiter = _delimiter_of(head, options)
        layout = _require_layout(source, find_layout(split_head(head, delimiter), has_header)).moved(skipped)
    return delimiter, _require_layout(source, layout)


def _delimiter_of(lines: list[str], options: ReadOptions) -> str:
    if options.decimal == "," and is_list_with_decimal_commas(lines):
        return "\t"
    return find_delimiter(lines)


def _stated_layout(source: Source, rows: list[list[str]], header_row: int) -> Layout:
    """`rows` start at the header."""
    # A header whose quoted cell has a line break stands whole at its second line.
    index = next((index for index, row in enumerate(rows[:2]) if any(row)), None)
    if index is None:
        raise source.error(f"{option('header_row')} names a row that is empty, or beyond the end. Count from 1.")
    if is_row_of_data(rows[index]):
        raise source.error(
            f"{option('header_row')} names a row of data ({enumerate_some(cell for cell in rows[index] if cell)}), "
            f"which would be lost. Name the row above the data, or give {option('header_row', '0')} if there is none.",
            header_row + index,
        )
    return layout_at(rows, index).moved(header_row - 1)


def _with_clock_apart(table: Table, options: ReadOptions) -> Table:
    """Between spaces, a date and its time of day are one cell, unless the header or the user counts them as two."""
    stamps = (column for column, cells in enumerate(table.columns) if _DATE_AND_CLOCK.fullmatch(cells[0].as_py()))
    if (column := next(stamps, None)) is None or column + 1 == len(table.names):
        return table
    if not any(table.names) and len(each_chosen(options.time_columns, lambda name: False)) > 1:
        names = [*table.names, ""]
    elif role_of(table.names[column + 1]) in ("time", "hour") and not is_filled(table.columns[-1]).any():
        names = table.names
    else:
        return table
    dates = pc.replace_substring_regex(table.columns[column], r"\s+\d\d?:.*", "")
    clocks = pc.replace_substring_regex(table.columns[column], r"^\S+\s*", "")
    columns = [*table.columns[:column], dates, clocks, *table.columns[column + 1 :]]
    return replace(table, names=names, columns=columns[: len(names)], positions=tuple(range(1, len(names) + 1)))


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


def _read_sheet(source: Source, rows: list[list[str]], is_dated: bool, header_row: int | None) -> Table:
    layout = _sheet_layout(source, rows, is_dated, header_row)
    return _tidy(source, layout, transpose(source, rows[layout.first_data_row :]), rows[: layout.title_rows], None)


def _sheet_layout(source: Source, rows: list[list[str]], is_dated: bool, header_row: int | None) -> Layout:
    if header_row:
        return _stated_layout(source, rows[header_row - 1 : header_row + 2], header_row)
    has_header = header_row is None
    layout = find_layout(rows[:HEAD_LINES], has_header)
    if not _starts_a_table(["\t".join(row) for row in rows[:HEAD_LINES]], layout, is_dated):
        text = "\n".join("\t".join(row).replace("\n", " ") for row in rows)
        if skipped := lines_of_metadata(text.encode(), is_dated):
            layout = _require_layout(source, find_layout(rows[skipped : skipped + HEAD_LINES], has_header))
            layout = layout.moved(skipped)
    return _require_layout(source, layout)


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
        first_line = next((line.strip() for line in source.head if line.strip()), "")
        start = f" It starts with '{first_line[:80]}'." if first_line else ""
        raise source.error(
            f"no rows of dates or numbers were found.{start} A table needs a header, such as time,discharge or "
            f"year,peak, with the data beneath it. If it has one, name its line with {option('header_row')}."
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
    return table.only(used)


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
                    f"save the file with semicolons between the columns. {table.as_seen()} If that is not the header, "
                    f"name it with {option('header_row')}.",
                )
