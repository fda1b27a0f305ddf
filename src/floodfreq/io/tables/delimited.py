"""Splitting delimited text into columns of cells, with one row for each line."""

import itertools
from collections import Counter
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.csv

from floodfreq.io.tables.layout import WHITESPACE, split_line
from floodfreq.io.tables.source import HEAD_LINES, Source

# Beyond this many lines of another width, Python's own splitting is no slower.
_MOST_ODD_LINES = 20_000


def split_text(source: Source, delimiter: str, first_line: int) -> list[pa.StringArray]:
    """The columns from `first_line` (counted from 0) on. Short rows are padded with empty cells."""
    start = 0
    for _ in range(first_line):
        start = source.data.find(b"\n", start) + 1 or len(source.data)
    sample = [line for line in source.lines(first_line, first_line + HEAD_LINES) if line.strip()] or [""]
    width = Counter(len(split_line(line, delimiter)) for line in sample).most_common(1)[0][0]
    source.check_size(source.data.count(b"\n"), width)
    body, usual = memoryview(source.data)[start:], sample[len(sample) // 2]
    is_padded = f'{delimiter} "' in usual or (delimiter == WHITESPACE and width != usual.count(" ") + 1)
    if columns := None if is_padded else _split_quickly(source, body, delimiter, width):
        return columns
    return transpose(source, [split_line(line, delimiter) for line in str(body, "utf-8").split("\n")])


def transpose(source: Source, rows: Sequence[Sequence[str]]) -> list[pa.StringArray]:
    source.check_size(len(rows), max(map(len, rows), default=0))
    return [pa.array(cells, pa.string()) for cells in itertools.zip_longest(*rows, fillvalue="")]


def _split_quickly(source: Source, body: memoryview, delimiter: str, width: int) -> list[pa.StringArray] | None:
    """Arrow takes the lines that have the usual width; the few others are split here and put back in place."""
    odd_lines: dict[int, str] = {}

    def set_aside(row: pyarrow.csv.InvalidRow) -> str:
        odd_lines[row.number - 1] = row.text
        return "skip" if len(odd_lines) < _MOST_ODD_LINES else "error"

    names = [str(index) for index in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.py_buffer(body),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=1 << 24),
            pyarrow.csv.ParseOptions(
                delimiter=delimiter, ignore_empty_lines=False, newlines_in_values=True, invalid_row_handler=set_aside
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None
    columns = [column.combine_chunks() for column in table.columns]
    if not odd_lines:
        return columns
    if any("\n" in line for line in odd_lines.values()):
        return None  # a stray quotation mark has run lines together
    odd = transpose(source, [split_line(line, delimiter) for line in odd_lines.values()])
    size = len(table) + len(odd_lines)
    source.check_size(size, len(odd))
    is_odd = np.isin(np.arange(size), list(odd_lines))
    order = np.where(is_odd, len(table) + np.cumsum(is_odd), np.cumsum(~is_odd)) - 1
    columns += [pa.repeat("", len(table))] * (len(odd) - width)
    odd += [pa.repeat("", len(odd_lines))] * (width - len(odd))
    return [pa.concat_arrays(pair).take(order) for pair in zip(columns, odd, strict=True)]
