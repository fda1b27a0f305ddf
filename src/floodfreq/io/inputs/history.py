"""The history file: floods from before or outside the gauged record, and the periods in which they were noticed."""

import functools
from collections.abc import Collection, Iterable

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, first_true
from floodfreq.errors import enumerate_some, suggest
from floodfreq.io.inputs.side_tables import POSSIBLE_YEARS, SHARED_SPELLINGS, flows_in, from_any_sheet, stations_in
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.opening import open_table
from floodfreq.io.tables.source import Origin
from floodfreq.io.tables.table import Table, is_filled
from floodfreq.io.units import find_unit, without_unit
from floodfreq.io.vocabulary import words_of
from floodfreq.series.history import history_table

_FLOWS = ("lower", "upper", "threshold", "ceiling")
_SPELLINGS = SHARED_SPELLINGS | {
    "lower": ("lower", "lowerbound"),
    "upper": ("upper", "upperbound"),
    "discharge": ("discharge", "flow", "peak", "q"),
    "threshold": ("threshold", "perceptionthreshold"),
    "ceiling": ("ceiling",),
    "duration_h": ("durationh", "duration"),
}


def read_histories(paths: Iterable[Origin], options: ReadOptions, stations: Collection[str] | None) -> pd.DataFrame:
    readers = (functools.partial(read_history, path, stations=stations) for path in paths)
    return history_table([from_any_sheet(read, options) for read in readers])


def read_history(path: Origin, options: ReadOptions, stations: Collection[str] | None) -> pd.DataFrame:
    """The rows of the `history` table. `stations` are those with gauged floods, or None if they are not known yet."""
    options = options.for_other_table(path)
    table = open_table(path, options)
    # A line of text beneath the table fills one cell only.
    table = table.select(table.filled_cells() > 1)
    columns = _columns(table)
    rows = pd.DataFrame(_years(table, columns, options))
    for name in (*_FLOWS, "discharge"):
        rows[f"{name}_m3s"] = flows_in(table, columns[name], options) if name in columns else np.nan
    unbounded = rows["lower_m3s"].isna() & rows["upper_m3s"].isna()
    rows.loc[unbounded, "lower_m3s"] = rows.loc[unbounded, "upper_m3s"] = rows["discharge_m3s"]
    if "duration_h" in columns:
        rows["duration_h"] = read_numbers(table, columns["duration_h"], options.decimal).values
    _check_rows(table, rows)
    rows["station"] = stations_in(table, columns.get("station"), stations)
    # Equal rows of a single year say the same. Equal rows of a period are so many floods.
    return history_table([rows[~(rows.duplicated() & (rows["first_year"] == rows["last_year"]))]])


def _columns(table: Table) -> dict[str, int]:
    columns: dict[str, int] = {}
    for index, header in enumerate(table.names):
        words = words_of(without_unit(header))
        role = next((name for name, spellings in _SPELLINGS.items() if "".join(words) in spellings), None)
        if role in columns:
            raise table.source.error(f"two columns give the {role.replace('_', ' ')}. Keep one.", table.header_line)
        if role is not None:
            columns[role] = index
        elif find_unit(header) or {"threshold", "lower", "upper", "year"} & set(words):
            known = ["first_year", "last_year", *(f"{name}_m3s" for name in _FLOWS)]
            raise table.source.error(f"column '{header}' is unknown. {suggest(header, known)}", table.header_line)
    if not columns.keys() & {"first_year", "year"} or not columns.keys() & {*_FLOWS, "discharge"}:
        raise table.source.error(
            "a history has the columns first_year, last_year, lower_m3s, upper_m3s and threshold_m3s, and this has "
            f"{enumerate_some(table.names)}. Rename them."
        )
    return columns


def _years(table: Table, columns: dict[str, int], options: ReadOptions) -> dict[str, Floats]:
    def years_in(name: str) -> Floats:
        if name not in columns:
            return np.full(len(table), np.nan)
        return read_numbers(table, columns[name], options.decimal).values

    first = np.where(np.isnan(years_in("first_year")), years_in("year"), years_in("first_year"))
    last = np.where(np.isnan(years_in("last_year")), first, years_in("last_year"))
    for years in (first, last):
        if (
            row := first_true((years % 1 != 0) | (years < POSSIBLE_YEARS[0]) | (years > POSSIBLE_YEARS[1]))
        ) is not None:
            raise table.error(row, "a year is missing, or is no year. Write it as 1868.")
    has_threshold = is_filled(table.columns[columns["threshold"]]) if "threshold" in columns else False
    if (row := first_true(has_threshold & np.isnan(years_in("last_year")))) is not None:
        raise table.error(row, "a threshold holds for a period. Give its first_year and last_year.")
    if (row := first_true(first > last)) is not None:
        raise table.error(row, "the first year comes after the last. Swap them.")
    return {"first_year": first, "last_year": last}


def _check_rows(table: Table, rows: pd.DataFrame) -> None:
    lower, upper, threshold = (rows[f"{name}_m3s"] for name in _FLOWS[:3])
    says_nothing = ~(lower > 0) & upper.isna() & threshold.isna()
    faults = {
        "the lower bound is above the upper one. Swap them.": lower > upper,
        "the row has neither a flood nor a threshold. Give one, or remove the row.": says_nothing,
        "the ceiling needs a threshold below it. Give one, or 0.": rows["ceiling_m3s"] <= threshold.fillna(np.inf),
    }
    for problem, is_faulty in faults.items():
        if (row := first_true(is_faulty)) is not None:
            raise table.error(row, problem)
