"""Columns of numbers, with decimal commas, thousands separators and marks for missing values."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.arrays import Floats, Mask
from floodfreq.io.tables.table import Table, as_mask, is_filled
from floodfreq.io.vocabulary import KEY_ROLES, hinted_role, role_of
from floodfreq.option_names import option

_PLAIN = r"^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$"
_MISSING_CODES = [-999.0, -999.9, -999.99, -999.999, -9999.0, -9999.9, -9999.99, -99999.0, -999999.0]
_OTHER_MARK = {".": ",", ",": "."}


@dataclass(frozen=True)
class Numbers:
    """`marks` counts the words and codes that stood for a missing value; empty cells are not counted."""

    values: Floats
    marks: Counter[str]


def doubtful_decimal_mark(table: Table, column: int) -> str | None:
    """Between semicolons, the mark of a column in which every number is like 1,234. It is read as the decimal mark."""
    if table.delimiter != ";" or not (numbers := [cell for cell in table.sample(column) if cell[:1].isdigit()]):
        return None
    mark = numbers[0][-4:-3]
    if mark not in _OTHER_MARK or not all(re.fullmatch(rf"[1-9]\d{{0,2}}[{mark}]\d{{3}}", cell) for cell in numbers):
        return None
    return None if _shown_mark(table.columns[column]) else mark


def read_numbers(table: Table, column: int, decimal: str | None = None, codes: Sequence[float] = ()) -> Numbers:
    """A cell with no digit in it, such as NaN or Ice, is missing. So are -999, -9999 and the file's own `codes`."""
    cells = table.columns[column]
    marks: Counter[str] = Counter()
    values = None if decimal == "," or table.delimiter == ";" else _plain_values(cells)
    if values is None or not np.isfinite(values).all():
        numeric = _matches(cells, r"\p{Nd}") & ~as_mask(pc.starts_with(cells, "#"))
        words = pc.value_counts(cells.filter(~numeric & is_filled(cells)))
        marks.update({entry["values"]: entry["counts"] for entry in words.to_pylist()})
        values = np.full(len(cells), np.nan)
        values[numeric] = _local_values(table.select(numeric), column, decimal)
    if codes or np.any(values <= _MISSING_CODES[0]):
        # Single precision, as in many Parquet files, does not hold -999.9 exactly.
        coded = np.isin(np.round(np.clip(values, -1e9, 0), 3), _MISSING_CODES) | np.isin(values, codes)
        marks.update(
            {f"{code:g}": int(n) for code, n in zip(*np.unique(values[coded], return_counts=True), strict=True)}
        )
        values = np.where(coded, np.nan, values)
    return Numbers(values, marks)


def _plain_values(cells: pa.StringArray) -> Floats | None:
    try:
        return pc.cast(cells, pa.float64()).to_numpy()
    except pa.ArrowInvalid:
        return None


def _matches(cells: pa.StringArray, pattern: str) -> Mask:
    return as_mask(pc.match_substring_regex(cells, pattern))


def _grouped(mark: str) -> str:
    return rf"^[-+]?[1-9]\d{{0,2}}([{mark}]\d{{3}})+"


def _local_values(table: Table, column: int, decimal: str | None) -> Floats:
    original = cells = table.columns[column]
    if _matches(cells, r"[^-+\d.,eE]").any():
        cells = pc.replace_substring(pc.utf8_normalize(cells, "NFKC"), "−", "-")
        cells = pc.replace_substring_regex(cells, "[ '’\xa0\u202f\u2009](\\d{3})", r"\1")
    mark = decimal or _shown_mark(cells) or _unshown_mark(table, column)
    separator = _OTHER_MARK[mark]
    misgrouped = as_mask(pc.match_substring(cells, separator))
    if misgrouped.any():
        misgrouped = misgrouped & ~_matches(cells, rf"{_grouped(separator)}([{mark}]\d*)?$")
        cells = pc.replace_substring(cells, separator, "")
    cells = pc.replace_substring(cells, ",", ".")
    values = None if misgrouped.any() else _plain_values(cells)
    if values is None or not np.isfinite(values).all():
        bad = misgrouped | ~_matches(cells, _PLAIN) if values is None else ~np.isfinite(values)
        row = int(np.argmax(bad))
        raise table.error(
            row,
            f"'{original[row].as_py()[:40]}' in column '{table.names[column]}' is not a number with a decimal "
            f"{'point' if mark == '.' else 'comma'}. Correct it, or leave the cell empty if the value is missing.",
        )
    return values


def _shown_mark(cells: pa.StringArray) -> str | None:
    """The decimal mark, if some cell can be read in one way only."""
    votes = {}
    for mark, other in _OTHER_MARK.items():
        marked = cells.filter(pc.match_substring(cells, mark))[:5000]
        last = _matches(marked, rf"^[-+]?[\d{other}]*[{mark}]\d*([eE][-+]?\d+)?$")
        votes[mark] = int(np.sum(last & ~_matches(marked, _grouped(mark) + "$")))
        votes[mark] += int(np.sum(_matches(cells[:5000], rf"{_grouped(other)}[{other}]\d{{3}}$")))
    return max(votes, key=lambda mark: votes[mark]) if any(votes.values()) else None


def _may_show_the_mark(name: str) -> bool:
    """An id such as 2.10 and a list of codes such as 2,7 are no numbers."""
    return role_of(name) not in KEY_ROLES and hinted_role(name) != "quality"


def _unshown_mark(table: Table, column: int) -> str:
    """The decimal mark of a column in which every mark has three digits after it, as in 1,234."""
    cells = table.columns[column]
    commas, points = (as_mask(pc.match_substring(cells, mark)) for mark in ",.")
    if not commas.any() and (not points.any() or points.all() or table.delimiter != ";"):
        return "."
    mark, marked = (",", commas) if commas.any() else (".", points)
    if table.delimiter == ";" and marked.all():
        return mark
    others = (c for name, c in zip(table.names, table.columns, strict=True) if _may_show_the_mark(name))
    if shown := next(filter(None, map(_shown_mark, others)), None):
        return shown
    if table.delimiter == "," and not marked.all():
        return "."
    row = int(np.argmax(marked))
    raise table.error(
        row,
        f"in '{cells[row].as_py()}', '{mark}' may mark either decimals or thousands. Name the decimal mark with "
        f"{option('decimal')}.",
    )
