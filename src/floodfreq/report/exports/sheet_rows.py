"""Filling a workbook's long sheets. XlsxWriter takes five times as long, since it handles each cell by itself."""

import io
import math
import re
import zipfile
from collections.abc import Iterator, Mapping
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd
from xlsxwriter.utility import xl_col_to_name

MOST_CHARACTERS = 32_000
_ROWS_AT_A_TIME = 20_000
# A character that XML cannot hold is written as _xHHHH_. So is an underscore that could pass for the start of that.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_END_OF_ROWS = "</sheetData>"


def with_rows(workbook: bytes, tables: Mapping[int, pd.DataFrame]) -> bytes:
    """Puts each table under the heading of the sheet with that index, which must have no other row."""
    by_part = {f"xl/worksheets/sheet{index + 1}.xml": table for index, table in tables.items()}
    saved = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as source,
        zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as target,
    ):
        for name in source.namelist():
            with target.open(name, "w") as part:
                text = source.read(name).decode()
                for piece in _filled(text, by_part[name]) if name in by_part else [text]:
                    part.write(piece.encode())
    return saved.getvalue()


def _filled(sheet: str, table: pd.DataFrame) -> Iterator[str]:
    letters = [xl_col_to_name(place) for place in range(table.shape[1])]
    head, foot = sheet.split(_END_OF_ROWS)
    yield re.sub(r'<dimension ref="[^"]*"', f'<dimension ref="A1:{letters[-1]}{len(table) + 1}"', head)
    row = '<row r="{0}">' + "".join(f'<c r="{letter}{{0}}"{{{n}}}' for n, letter in enumerate(letters, 1)) + "</row>"
    for first in range(0, len(table), _ROWS_AT_A_TIME):
        part = table[first : first + _ROWS_AT_A_TIME]
        numbers = map(str, range(first + 2, first + 2 + len(part)))
        yield "".join(map(row.format, numbers, *(_cells(column) for _, column in part.items())))
    yield _END_OF_ROWS + foot


def _cells(column: pd.Series) -> np.ndarray:
    codes, distinct = pd.factorize(column)
    return np.array([*map(_cell, distinct.tolist()), "/>"], object)[codes]


def _cell(value: str | float) -> str:
    """All of its XML after its address."""
    if not isinstance(value, str):
        return f"><v>{value:.16G}</v></c>" if math.isfinite(value) else "/>"
    text = _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", escape(value[:MOST_CHARACTERS]))
    return f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
