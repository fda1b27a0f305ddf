"""The ratings file: the error of the rating curve in each period."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, first_true
from floodfreq.errors import enumerate_some, suggest
from floodfreq.io.inputs.side_tables import (
    POSSIBLE_YEARS,
    SHARED_SPELLINGS,
    bounds_in,
    flows_in,
    from_any_sheet,
    stations_in,
)
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.opening import open_table
from floodfreq.io.tables.source import Origin
from floodfreq.io.tables.table import Table
from floodfreq.io.units import find_unit, without_unit
from floodfreq.io.vocabulary import words_of
from floodfreq.samples.ratings import RATING_TYPES

_SPELLINGS = SHARED_SPELLINGS | {
    "error": ("error", "ratingerror", "sd", "logsd"),
    "above": ("above", "ratingabove"),
    "rating": ("rating", "ratingid", "ratingcurve"),
}
_COLUMNS = ["first_year", "last_year", "error", "above_m3s", "rating", "station"]
# A column with one of these words is meant to be read.
_TELLING_WORDS = {"year", "error", "above"}
_HOW_TO_WRITE_ERRORS = "Write about 20% as 0.2, and an exact rating as 0."


def read_ratings(path: Origin, options: ReadOptions, stations: Collection[str] | None) -> pd.DataFrame:
    """Rows with the `RATING_TYPES`. `stations` are those with gauged floods, or None if they are not known yet."""
    return from_any_sheet(lambda tried: _read(path, tried.for_other_table(path), stations), options)


def _read(path: Origin, options: ReadOptions, stations: Collection[str] | None) -> pd.DataFrame:
    table = open_table(path, options)
    columns = _columns(table)
    # A line of text beneath the table fills one cell only, and so does an error for all years.
    has_digits = np.array([any(map(str.isdigit, cell or "")) for cell in table.columns[columns["error"]].to_pylist()])
    table = table.select((table.filled_cells() > 1) | has_digits)
    if not len(table):
        raise table.source.error("it has no row. Give the period and the error of each rating.")
    first, last = (
        _years(table, columns.get(name, columns.get("year")), options) for name in ("first_year", "last_year")
    )
    rows = pd.DataFrame({"first_year": first, "last_year": last, "error": _errors(table, columns["error"], options)})
    rows["above_m3s"] = flows_in(table, columns["above"], options) if "above" in columns else np.nan
    rows["station"] = stations_in(table, columns.get("station"), stations)
    names = table.columns[columns["rating"]].to_pylist() if "rating" in columns else [""] * len(table)
    rows["rating"] = [
        " ".join(name.split()) or _period(row) for name, row in zip(names, rows.itertuples(), strict=True)
    ]
    _check_rows(table, rows)
    return rows.drop_duplicates()[list(RATING_TYPES)].astype(RATING_TYPES)


def _columns(table: Table) -> dict[str, int]:
    columns: dict[str, int] = {}
    for index, header in enumerate(table.names):
        words = [word for word in words_of(without_unit(header)) if word not in ("pct", "percent")]
        role = next((name for name, spellings in _SPELLINGS.items() if "".join(words) in spellings), None)
        if role in columns:
            raise table.source.error(f"two columns give the {role.replace('_', ' ')}. Keep one.", table.header_line)
        if role is not None:
            columns[role] = index
        elif find_unit(header) or _TELLING_WORDS & set(words):
            raise table.source.error(f"column '{header}' is unknown. {suggest(header, _COLUMNS)}", table.header_line)
    if "error" not in columns or not ("year" in columns or {"first_year", "last_year"} <= columns.keys()):
        raise table.source.error(
            "a table of ratings has the columns first_year, last_year and error, and this has "
            f"{enumerate_some(table.names)}. Rename them."
        )
    return columns


def _years(table: Table, column: int | None, options: ReadOptions) -> Floats:
    years = np.full(len(table), np.nan) if column is None else bounds_in(table, column, options)
    if (row := first_true((years % 1 > 0) | (years < POSSIBLE_YEARS[0]) | (years > POSSIBLE_YEARS[1]))) is not None:
        raise table.error(row, f"{years[row]:g} is no year. Write it as 1968, or leave the cell empty for an open end.")
    return years


def _errors(table: Table, column: int, options: ReadOptions) -> Floats:
    header = table.names[column].lower()
    errors = bounds_in(table, column, options, _HOW_TO_WRITE_ERRORS)
    if "%" in header or {"pct", "percent"} & set(words_of(header)):
        errors = errors / 100
    if (row := first_true(~((errors >= 0) & (errors <= 1)))) is not None:
        raise table.error(row, f"the error must lie between 0 and 1. {_HOW_TO_WRITE_ERRORS}")
    return errors


def _period(row: tuple) -> str:
    """The name of a rating that has none."""
    _, first, last, _, above, _ = row
    years = "–".join("" if np.isnan(year) else f"{year:.0f}" for year in (first, last))
    return ("all years" if years == "–" else f"years {years}") + (f" above {above:.4g} m³/s" if above > 0 else "")


def _check_rows(table: Table, rows: pd.DataFrame) -> None:
    if (row := first_true(rows["first_year"] > rows["last_year"])) is not None:
        raise table.error(row, "the first year comes after the last. Swap them.")
    if (
        row := first_true(rows["error"] != rows.groupby(["station", "rating"])["error"].transform("first"))
    ) is not None:
        raise table.error(row, "this rating has another error on an earlier row. Give it one, or another name.")
    # Errors that start at the same flow would both be applied to a year that two periods share by a slip.
    spans = rows.fillna({"first_year": -np.inf, "last_year": np.inf, "above_m3s": 0}).drop_duplicates()
    for _, alike in spans.sort_values("first_year", kind="stable").groupby(["station", "above_m3s"]):
        overlaps = alike["first_year"] <= alike["last_year"].cummax().shift()
        if overlaps.any():
            problem = (
                "this period overlaps another. Give each year one rating, and split a period around any exception."
            )
            raise table.error(int(overlaps.idxmax()), problem)
