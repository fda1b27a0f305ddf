"""Cells of a workbook that have a format and no value. One in the last column makes a row 16,384 cells wide."""

import io
import re
import zipfile
from collections.abc import Iterator

from floodfreq.errors import InputError
from floodfreq.io.tables.source import Source

MAX_EMPTY_CELLS = 10_000_000
# A table of short records may be mostly empty, but not a hundred times over.
_MOST_EMPTY_FOR_EACH_FILLED = 100
_BLOCK_BYTES = 1 << 24
_EMPTY_CELL = re.compile(rb'<(?:\w+:)?c r="\w+"[^<>]*?(?:/>|></(?:\w+:)?c>)')
_EMPTY_ROW = re.compile(rb'<(?:\w+:)?row r="\d+"[^<>]*?(?:/>|></(?:\w+:)?row>)')
# These are placed by counting those before them, so that none may be taken out.
_UNNUMBERED = re.compile(rb'<(?:\w+:)?(?:c|row)(?:>|/| (?![^<>]*\br="))')


def without_empty_cells(source: Source) -> bytes:
    """The xlsx file with those cells and rows taken out of its sheets, which is far quicker than parsing them."""
    with zipfile.ZipFile(io.BytesIO(source.data)) as book:
        sheets = [name for name in book.namelist() if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)]
        if not any(_has_empty_cells(block) for name in sheets for block in _blocks_of_rows(book, name)):
            return source.data
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as stripped:
            for name in dict.fromkeys(book.namelist()):
                stripped.writestr(name, _stripped_sheet(source, book, name) if name in sheets else book.read(name))
        return copy.getvalue()


def check_empty_share(source: Source, cells: int, filled: int) -> None:
    """`cells` counts the whole rectangle of a sheet, which a few stray values can make huge."""
    if cells - filled > max(MAX_EMPTY_CELLS, _MOST_EMPTY_FOR_EACH_FILLED * filled):
        raise _too_empty(source)


def _too_empty(source: Source) -> InputError:
    return source.error(
        f"a sheet exceeds the limit of {MAX_EMPTY_CELLS:,} empty cells. Delete the unused rows and columns, or copy "
        "the table to a new workbook."
    )


def _has_empty_cells(block: bytes) -> bool:
    rows = block[block.find(b"row ") : block.rfind(b"row>") + len(b"row>")]
    # Most sheets have no element that ends where it starts, which is far quicker to see.
    return (b"/>" in rows or b'"></' in rows) and bool(_EMPTY_CELL.search(rows))


def _blocks_of_rows(book: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    with book.open(name) as sheet:
        rest = b""
        while block := sheet.read(_BLOCK_BYTES):
            whole_rows, end_of_row, rest = (rest + block).rpartition(b"row>")
            yield whole_rows + end_of_row
        yield rest


def _stripped_sheet(source: Source, book: zipfile.ZipFile, name: str) -> bytes:
    blocks = []
    removed = 0
    for block in _blocks_of_rows(book, name):
        stripped, count = _EMPTY_CELL.subn(b"", block)
        if _UNNUMBERED.search(stripped):
            return book.read(name)
        blocks.append(_EMPTY_ROW.sub(b"", stripped))
        removed += count
        if removed > MAX_EMPTY_CELLS:
            raise _too_empty(source)
    return b"".join(blocks)
