"""The history file: floods from before or outside the gauged record, and the periods in which they were noticed."""

import contextlib
import re
from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, first_true
from floodfreq.errors import InputError, enumerate_some, suggest
from floodfreq.io.inputs.reading import BEYOND_ANY_RIVER_M3S, clean_station
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.opening import open_table
from floodfreq.io.tables.source import Origin
from floodfreq.io.tables.table import Table, is_filled
from floodfreq.io.units import M3S, find_unit, foreign_unit, is_length, parse_unit, without_unit
from floodfreq.io.vocabulary import words_of
from floodfreq.series.history import history_table

_FLOWS = ("lower", "upper", "threshold", "ceiling")
# What people call the columns, without units and in lower case.
_SPELLINGS = {
    "station": ("station", "site", "stationid", "siteno"),
    "first_year": ("firstyear", "startyear", "fromyear", "first", "start", "from"),
    "last_year": ("lastyear", "endyear", "toyear", "last", "end", "to"),
    "year": ("year", "wateryear"),
    "lower": ("lower", "lowerbound"),
    "upper": ("upper", "upperbound"),
    "discharge": ("discharge", "flow", "peak", "q"),
    "threshold": ("threshold", "perceptionthreshold"),
    "ceiling": ("ceiling",),
    "duration_h": ("durationh", "duration"),
}
_YEARS = (-20_000, 2_200)
# PeakFQ writes an open bound as 1E+20.
_OPEN_BOUND = 1e19
_NO_BOUND = re.compile(r"|[-–—.]+|n\.?/?a\.?|nan|null|none|\+?(inf|infinity|∞)|-9+(\.[09]+)?", re.IGNORECASE)


def read_histories(paths: Iterable[Origin], options: ReadOptions, stations: Collection[str] | None) -> pd.DataFrame:
    return history_table([_in_any_sheet(path, options, stations) for path in paths])


def _in_any_sheet(path: Origin, options: ReadOptions, stations: Collection[str] | None) -> pd.DataFrame:
    """The sheet that the user names may be the record's, and not the history's."""
    if options.sheet is not None:
        with contextlib.suppress(InputError):
            return read_history(path, options, stations)
    return read_history(path, replace(options, sheet=None), stations)


def read_history(path: Origin, options: ReadOptions, stations: Collection[str] | None) -> pd.DataFrame:
    """The rows of the `history` table. `stations` are those with gauged floods, or None if they are not known yet."""
    options = options.for_other_table(path)
    table = open_table(path, options)
    # A line of text beneath the table fills one cell only.
    table = table.select(table.filled_cells() > 1)
    columns = _columns(table)
    rows = pd.DataFrame(_years(table, columns, options))
    for name in (*_FLOWS, "discharge"):
        rows[f"{name}_m3s"] = _flows(table, columns[name], options) if name in columns else np.nan
    unbounded = rows["lower_m3s"].isna() & rows["upper_m3s"].isna()
    rows.loc[unbounded, "lower_m3s"] = rows.loc[unbounded, "upper_m3s"] = rows["discharge_m3s"]
    if "duration_h" in columns:
        rows["duration_h"] = read_numbers(table, columns["duration_h"], options.decimal).values
    _check_rows(table, rows)
    rows["station"] = _stations(table, columns.get("station"), stations)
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
        if (row := first_true((years % 1 != 0) | (years < _YEARS[0]) | (years > _YEARS[1]))) is not None:
            raise table.error(row, "a year is missing, or is no year. Write it as 1868.")
    has_threshold = is_filled(table.columns[columns["threshold"]]) if "threshold" in columns else False
    if (row := first_true(has_threshold & np.isnan(years_in("last_year")))) is not None:
        raise table.error(row, "a threshold holds for a period. Give its first_year and last_year.")
    if (row := first_true(first > last)) is not None:
        raise table.error(row, "the first year comes after the last. Swap them.")
    return {"first_year": first, "last_year": last}


def _flows(table: Table, column: int, options: ReadOptions) -> Floats:
    header = table.names[column]
    if foreign_unit(header) or is_length(header):
        raise table.source.error(f"column '{header}' is no discharge in a known unit. Convert it to m³/s.")
    unit = find_unit(header) or (parse_unit(options.unit) if options.unit else None)
    if unit is None or unit.per_area:
        name = without_unit(header).lower()
        raise table.source.error(
            f"column '{header}' must name a unit of discharge. Call it {name}_m3s if it is in {M3S.name}, or "
            f"{name}_cfs if in ft³/s.",
            table.header_line,
        )
    values = read_numbers(table, column, options.decimal).values
    # Elsewhere a word is a missing value. Here it would open a bound, and so change what the row says.
    for place in np.flatnonzero(np.isnan(values)).tolist():
        if not _NO_BOUND.fullmatch(text := table.columns[column][place].as_py() or ""):
            raise table.error(place, f"{header} is '{text[:40]}'. Give a number, or leave the cell empty for no bound.")
    flows = np.where(values < _OPEN_BOUND, values * unit.factor, np.nan)
    if (row := first_true((flows < 0) | (flows > 100 * BEYOND_ANY_RIVER_M3S))) is not None:
        raise table.error(
            row, f"{header} is {values[row]:g}, which no river has. Leave the cell empty if it is unknown."
        )
    return flows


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


def _stations(table: Table, column: int | None, stations: Collection[str] | None) -> list[str]:
    """Empty names stand for the only station, where that is not known yet."""
    names = [""] * len(table) if column is None else [clean_station(n) for n in table.columns[column].to_pylist()]
    if stations is None:
        return names
    if len(stations) == 1 and not any(names):
        return [*stations] * len(table)
    for row, name in enumerate(names):
        if not name:
            raise table.error(row, f"there are {len(stations)} stations, so each row needs one in a column 'station'.")
    if not set(names) & set(stations) or (len(stations) > 1 and set(names) - set(stations)):
        row = next(row for row, name in enumerate(names) if name not in stations)
        raise table.error(row, f"station {names[row]} has no gauged floods. {suggest(names[row], stations)}")
    return names
