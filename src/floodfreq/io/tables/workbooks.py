"""The cells of Excel files, as text, so that one set of rules serves every kind of table."""

import datetime
import io
import re
import warnings
from typing import Any

from floodfreq.errors import InputError, enumerate_some, suggest
from floodfreq.io.tables.empty_cells import check_empty_share, without_empty_cells
from floodfreq.io.tables.layout import is_value
from floodfreq.io.tables.source import Source
from floodfreq.option_names import option

_FIXED_DIGITS = re.compile(r"(0+)(?:\.(0+))?")
_YEAR = re.compile(r"(?<!\d)(?:18|19|20)\d\d(?:[-_]\d\d)?(?!\d)")


def data_sheets(source: Source, sheet: str | None) -> dict[str, list[list[str]]]:
    """The rows of the named sheet, of the only one that holds a table, or of several that are named for years."""
    try:
        sheets = (_read_old_sheets if source.kind == "xls" else _read_sheets)(source, sheet)
    except InputError:
        raise
    except Exception as error:  # the libraries raise whatever their zip, XML and binary layers do
        raise source.error(
            f"the workbook cannot be read ({error}). Save it again with no password, or as CSV."
        ) from None
    if not sheets:
        raise source.error("the workbook has no sheet. Save it again.")
    sizes = {name: sum(any(map(is_value, row)) for row in rows[-400:]) for name, rows in sheets.items()}
    largest = max(sizes, key=lambda name: sizes[name])
    # A sheet of notes has a few numbers too.
    tables = [name for name, size in sizes.items() if size >= max(3, min(sizes[largest] / 4, 15))]
    patterns = {_YEAR.sub("0000", name) for name in tables}
    if len(tables) > 1 and (len(patterns) > 1 or not _YEAR.search(largest)):
        raise several_sheets(source, tables)
    if len(tables) > 1:  # with a last year that has only begun
        tables = [name for name in sheets if _YEAR.sub("0000", name) in patterns and sizes[name]]
    return {name: sheets[name] for name in tables or [largest]}


def several_sheets(source: Source, names: list[str]) -> InputError:
    return source.error(f"several sheets hold data ({enumerate_some(names)}). Choose one with {option('sheet')}.")


def _wanted_sheets(source: Source, names: list[str], sheet: str | None) -> list[str]:
    if sheet is not None and sheet not in names and len(names) > 1:
        raise source.error(f"there is no sheet '{sheet}'. {suggest(sheet, names)}")
    return [sheet] if sheet in names else names


def _read_old_sheets(source: Source, sheet: str | None) -> dict[str, list[list[str]]]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=source.data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )

    def text_of(cell: Any) -> str:
        value = cell.value
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return "#N/A"
        if cell.ctype == xlrd.XL_CELL_DATE:
            value = xlrd.xldate_as_datetime(value, book.datemode)
        elif cell.ctype == xlrd.XL_CELL_NUMBER and value.is_integer():
            value = int(value)
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key) if cell.ctype else None
        return _cell_text(value, style and style.format_str)

    sheets: dict[str, list[list[str]]] = {}
    cells = 0
    for name in _wanted_sheets(source, book.sheet_names(), sheet):
        page = book.sheet_by_name(name)
        cells += page.nrows * page.ncols
        source.check_size(max(page.nrows, 1), cells // max(page.nrows, 1))
        sheets[name] = []
        for row in range(page.nrows):
            # Types 0 and 6 are cells without a value.
            width = len(bytes(page.row_types(row)).rstrip(b"\0\6"))
            sheets[name].append([text_of(cell) for cell in page.row_slice(row, 0, width)] or [""])
    return sheets


def _read_sheets(source: Source, sheet: str | None) -> dict[str, list[list[str]]]:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(without_empty_cells(source)), read_only=True, data_only=True)
        names = [page.title for page in book.worksheets]
        sheets: dict[str, list[list[str]]] = {}
        cells = 0
        for name in _wanted_sheets(source, names, sheet):
            book[name].reset_dimensions()  # some programs state them wrongly, which would cut the table short
            rows = sheets.setdefault(str(name), [])
            width = filled = 0
            for row in book[name].iter_rows():
                texts = ["" if (value := cell.value) is None else _text_of(cell, value) for cell in row]
                rows.append(texts or [""])
                cells += len(row)
                filled += len(texts) - texts.count("")
                width = max(width, len(texts))
                source.check_size(len(rows), cells // len(rows))
                check_empty_share(source, len(rows) * width, filled)
        return sheets


def _text_of(cell: Any, value: Any) -> str:
    # Looking up the format takes longer than all else.
    return _cell_text(value, None if isinstance(value, (str, datetime.datetime)) else cell.number_format)


def _cell_text(value: Any, number_format: str | None) -> str:
    if isinstance(value, datetime.time) and "y" in (number_format or "").lower():
        value = datetime.datetime.combine(datetime.date(1899, 12, 31), value)  # day 0 comes back as a time of day
    if isinstance(value, datetime.datetime):
        # Excel keeps time as a fraction of a day, so midnight can come back as 23:59:59.999.
        if value.microsecond:
            value = (value + datetime.timedelta(milliseconds=500)).replace(microsecond=0)
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, datetime.timedelta):
        minutes = round(value.total_seconds() / 60)
        return f"{minutes // 60:02d}:{minutes % 60:02d}"
    if isinstance(value, int | float) and (digits := _FIXED_DIGITS.fullmatch(number_format or "")):
        # A station id such as 04165500 or 2.10 survives only in the cell's format.
        shown = f"{value:0{len(digits[0])}.{len(digits[2] or '')}f}"
        if float(shown) == value:
            return shown
    return str(value).strip()
