"""What the small tables beside a record share: the history and the ratings."""

import contextlib
import re
from collections.abc import Callable, Collection
from dataclasses import replace
from typing import TypeVar

import numpy as np

from floodfreq.arrays import Floats, first_true
from floodfreq.errors import InputError, suggest
from floodfreq.io.inputs.reading import BEYOND_ANY_RIVER_M3S, clean_station
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.table import Table
from floodfreq.io.units import M3S, Unit, find_unit, foreign_unit, is_length, parse_unit, without_unit

Contents = TypeVar("Contents")

# What people call the columns, without units and in lower case.
SHARED_SPELLINGS = {
    "station": ("station", "site", "stationid", "siteno"),
    "first_year": ("firstyear", "startyear", "fromyear", "first", "start", "from"),
    "last_year": ("lastyear", "endyear", "toyear", "last", "end", "to"),
    "year": ("year", "wateryear"),
}
POSSIBLE_YEARS = (-20_000, 2_200)
# PeakFQ writes an open bound as 1E+20.
_OPEN_BOUND = 1e19
_NO_BOUND = re.compile(r"|[-–—.]+|n\.?/?a\.?|nan|null|none|\+?(inf|infinity|∞)|-9+(\.[09]+)?", re.IGNORECASE)
_NUMBER_OR_NONE = "Give a number, or leave the cell empty for no bound."


def from_any_sheet(read: Callable[[ReadOptions], Contents], options: ReadOptions) -> Contents:
    """The sheet that the user names may be the record's, and not this table's."""
    if options.sheet is not None:
        with contextlib.suppress(InputError):
            return read(options)
    return read(replace(options, sheet=None))


def bounds_in(table: Table, column: int, options: ReadOptions, remedy: str = _NUMBER_OR_NONE) -> Floats:
    """NaN is no bound. Elsewhere a word is a missing value, but here it would change what the row says."""
    values = read_numbers(table, column, options.decimal).values
    for place in np.flatnonzero(np.isnan(values)).tolist():
        if not _NO_BOUND.fullmatch(text := table.columns[column][place].as_py() or ""):
            raise table.error(place, f"{table.names[column]} is '{text[:40]}'. {remedy}")
    return values


def flow_unit(header: str, options: ReadOptions) -> Unit | None:
    """The column's own, or else the user's. None if it has another kind of unit, or one that needs an area."""
    unit = find_unit(header) or (parse_unit(options.unit) if options.unit and not foreign_unit(header) else None)
    return None if unit is None or unit.per_area else unit


def flows_in(table: Table, column: int, options: ReadOptions) -> Floats:
    """In m³/s, with NaN for no bound."""
    header = table.names[column]
    if foreign_unit(header) or is_length(header):
        raise table.source.error(f"column '{header}' is no discharge in a known unit. Convert it to m³/s.")
    if (unit := flow_unit(header, options)) is None:
        name = without_unit(header).lower()
        raise table.source.error(
            f"column '{header}' must name a unit of discharge. Call it {name}_m3s if it is in {M3S.name}, or "
            f"{name}_cfs if in ft³/s.",
            table.header_line,
        )
    values = bounds_in(table, column, options)
    flows = np.where(values < _OPEN_BOUND, values * unit.factor, np.nan)
    if (row := first_true((flows < 0) | (flows > 100 * BEYOND_ANY_RIVER_M3S))) is not None:
        raise table.error(
            row, f"{header} is {values[row]:g}, which no river has. Leave the cell empty if it is unknown."
        )
    return flows


def stations_in(table: Table, column: int | None, stations: Collection[str] | None) -> list[str]:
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
