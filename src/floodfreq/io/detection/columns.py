"""The columns that place a value: its station, its time, and what else a table says on each row."""

import re

from floodfreq.errors import InputError
from floodfreq.io import units
from floodfreq.io.detection.cells import CLOCK, YEAR, are_whole_numbers, is_measurement, mostly
from floodfreq.io.detection.row_kinds import with_kind_columns
from floodfreq.io.detection.series_rows import place_column
from floodfreq.io.detection.stated import Stated, time_roles
from floodfreq.io.tables.layout import is_value
from floodfreq.io.tables.row_times import TIME_ROLES
from floodfreq.io.tables.table import Table
from floodfreq.io.tables.times import looks_like_date
from floodfreq.io.vocabulary import FLOW_ROLES, all_words_of, hinted_role, role_of, words_of
from floodfreq.option_names import option
from floodfreq.samples.durations import HOURS_IN, WITH_TIME_UNIT, stated_hours

_TIME_PARTS = ("year", "month", "day", "day_of_year", "hour", "minute", "zone")
_KEYS = ("station", *_TIME_PARTS, "duration", "unit", "variable", "statistic", "quality")
_MOST_POPULATIONS = 12
_DURATION_IN_NAME = re.compile(
    rf"(?:(?:q|max|peak|discharge|flow)[ _]?)*(?P<duration>{WITH_TIME_UNIT.pattern})(?:[ _](?:max|peak|flow|mean))*",
    re.IGNORECASE,
)


def time_and_value_columns(table: Table) -> tuple[dict[str, int], list[int]]:
    """As `find_columns`, for a table that must have times."""
    keys, numeric = find_columns(table, Stated(), None)
    if not has_times(keys):
        raise table.source.error(f"no column holds dates or years. {table.as_seen()} Name one time.", table.header_line)
    return keys, numeric


def find_columns(table: Table, stated: Stated, date_order: str | None) -> tuple[dict[str, int], list[int]]:
    """The column of each role, such as station, date, clock and year; and the other columns that hold numbers."""
    has_header = any(table.names)
    unstated = [column for column in range(len(table.names)) if column not in stated.columns]
    keys: dict[str, int] = {}
    if unstated:
        rest = table.only(unstated) if stated.columns else table
        keys = _key_columns(rest, rest.samples, may_be_alone=bool(stated.values))
        keys = {role: unstated[column] for role, column in keys.items()}
    if not has_header and not stated.times:
        by_position = _keys_by_position(table, table.samples, keys)
        keys |= {role: column for role, column in by_position.items() if column in unstated}
    if stated.times:
        keys = {role: column for role, column in keys.items() if role not in TIME_ROLES}
        keys |= time_roles(table, stated.times, date_order)
    if stated.station is not None:
        keys["station"] = stated.station
    elif stated.has_no_station:
        keys.pop("station", None)
    if (labels := _population_column(table, unstated)) is not None:
        keys["population"] = labels
    keys = with_kind_columns(table, keys, stated.columns)
    lacks_station = "station" not in keys and not stated.has_no_station
    if lacks_station and (place := place_column(table, keys, stated.columns)) is not None:
        keys["station"] = place
    numeric = [
        column
        for column in unstated
        if column not in keys.values()
        and (not has_header or may_hold_values(table.names[column]))
        and (role_of(table.names[column]) in FLOW_ROLES or any(map(is_measurement, table.samples[column])))
    ]
    return keys, numeric


def _population_column(table: Table, columns: list[int]) -> int | None:
    """It names each flood's kind. A column of that name with many values counts people."""
    named = (column for column in columns if words_of(table.names[column]) in (["population"], ["populations"]))
    return next((column for column in named if len(table.columns[column].unique()) <= _MOST_POPULATIONS), None)


def has_times(keys: dict[str, int]) -> bool:
    return "date" in keys or "year" in keys


def refusal_without_times(table: Table) -> InputError:
    return table.source.error(
        f"no column holds dates or years. {table.as_seen()} Name the columns with {option('time_columns')} and "
        f"{option('column')}, and any other header with {option('header_row')}. For annual maxima without their "
        f"years, give {option('holds', 'maxima')}.",
        table.header_line,
    )


def may_hold_values(name: str) -> bool:
    # An unnamed column under a header is a row number or a remark.
    return bool(name) and not name.startswith("Unnamed:") and role_of(name) not in (*_KEYS, "time")


def duration_in_name(name: str) -> float | None:
    match = _DURATION_IN_NAME.fullmatch(units.without_unit(name))
    return stated_hours(match["duration"]) if match else None


def _key_columns(table: Table, samples: list[list[str]], may_be_alone: bool) -> dict[str, int]:
    roles = [role_of(name) for name in table.names]
    keys = {role: roles.index(role) for role in _KEYS if role in roles}
    if stations := _station_columns(table, samples):
        keys["station"] = stations[0]
    else:
        keys.pop("station", None)
    keys = _with_doubtful_keys_settled(table, samples, keys)
    dated = [c for c, cells in enumerate(samples) if roles[c] != "station" and mostly(cells, looks_like_date)]
    # A number of eight digits is a date only under a name that says so, or in the first column.
    dated = [c for c in dated if c == 0 or hinted_role(table.names[c]) == "time" or not samples[c][0].isdigit()]
    named = [column for column, role in enumerate(roles) if role == "time"]
    clocks = [
        column
        for column, cells in enumerate(samples)
        if column not in dated
        and mostly(cells, CLOCK.fullmatch)
        and (roles[column] in ("time", "hour") or ":" in cells[0])
    ]
    if dated or (named := [column for column in named if column not in clocks and samples[column]]):
        # The first day of a water year stands for the year, if another date is that of the flood.
        starts = [column for column in dated if _are_first_days_of_years(table.names[column], samples[column])]
        dated = [column for column in dated if column not in starts] or dated
        keys["date"] = next((column for column in dated if column in named), (dated or named)[0])
        keys = {role: column for role, column in keys.items() if role == "date" or column != keys["date"]}
        if starts and "year" not in keys:
            keys = {role: column for role, column in keys.items() if column != starts[0]} | {"year": starts[0]}
    if clocks := clocks or [c for c in named if dated and c not in dated and mostly(samples[c], str.isdigit)]:
        keys["clock"] = clocks[0]
        keys.pop("hour", None)
    is_year = mostly(samples[0], YEAR.fullmatch) and roles[0] not in ("station", *FLOW_ROLES)
    # A single column holds the floods, however much they look like years.
    is_year = is_year and (len(roles) > 1 or may_be_alone)
    if is_year and "year" not in keys and not dated:
        keys = {role: column for role, column in keys.items() if column != 0} | {"year": 0}
    return keys


def _are_first_days_of_years(name: str, cells: list[str]) -> bool:
    """Or last days: dates that differ in their year alone, under a name that speaks of years."""
    days = {re.sub(r"\d{4}", "", cell, count=1) for cell in cells}
    return len(days) == 1 and len(cells) > 1 and any(role_of(word) == "year" for word in words_of(name))


def _with_doubtful_keys_settled(table: Table, samples: list[list[str]], keys: dict[str, int]) -> dict[str, int]:
    """Some columns show their role only by their neighbours or their cells."""
    keys, words = dict(keys), [words_of(name) for name in table.names]
    if "day" in keys:
        # MM is the month before the day, and the minute after the hour.
        for column in (c for c in range(len(words)) if words[c] in (["mm"], ["min"], ["mi"])):
            if "hour" in keys and column == keys["hour"] + 1:
                keys.setdefault("minute", column)
            elif words[column] == ["mm"] and abs(column - keys["day"]) == 1:
                keys.setdefault("month", column)
        if "month" not in keys and are_whole_numbers(samples[keys["day"]], 1, 366, reaching=32):
            keys["day_of_year"] = keys.pop("day")
    if "duration" in keys and mostly(samples[keys["duration"]], re.compile("[DHE]").fullmatch):
        del keys["duration"]  # the time step of a record: daily, hourly or by event
    for column, name in enumerate(table.names):
        if hinted_role(name) == "duration" and any(HOURS_IN.get(word, 1) != 1 for word in all_words_of(name)):
            # In days or minutes, it may as well be how long each flood lasted.
            keys = {role: place for role, place in keys.items() if place != column}
            if _repeats_each_year(table, keys, column):
                keys.setdefault("duration", column)
    if "variable" in keys and words[keys["variable"]] == ["measure"] and mostly(samples[keys["variable"]], is_value):
        del keys["variable"]  # the measurement itself
    for column, cells in enumerate(samples):
        if "unit" not in keys and column not in keys.values() and mostly(cells, _is_unit):
            keys["unit"] = column
    return keys


def _repeats_each_year(table: Table, keys: dict[str, int], column: int) -> bool:
    """Whether a column is constant, or has several values for a station's year."""
    places = [keys[role] for role in ("station", "year") if role in keys]
    return len(table.columns[column].unique()) == 1 or (
        "year" in keys and len(table.joined(places).unique()) < len(table)
    )


def _is_unit(cell: str) -> bool:
    if not cell[0].isalpha() and cell[0] not in "°([":
        return False
    return not units.without_unit(cell) or cell in ("m", "cm", "ft", "mm", "°C", "degC")


def _keys_by_position(table: Table, samples: list[list[str]], known: dict[str, int]) -> dict[str, int]:
    """Without a header: perhaps a station, then a date, a year, or the year, month and day in either order."""
    if "date" in known:
        # A single name stays a remark, and the file keeps its stem.
        ids = samples[0]
        is_station = known["date"] == 1 and len(samples) > 2 and len(set(ids)) < len(ids) / 2
        return {"station": 0} if is_station and (len(set(ids)) > 1 or ids[0].isdigit()) else {}
    # The sample's even steps could meet the same day of each month.
    values = [cells.slice(0, 20_000).unique().to_pylist() for cells in table.columns[:9]]
    values = [[cell for cell in cells if cell[:1].isdigit()] for cells in values]
    years = [column for column in range(min(6, len(samples) - 1)) if mostly(samples[column], YEAR.fullmatch)]

    def holds(column: int, lowest: int, highest: int, reaching: int) -> bool:
        return 0 <= column < min(len(values), len(samples) - 1) and are_whole_numbers(
            values[column], lowest, highest, reaching
        )

    def is_label(column: int) -> bool:
        return not values[column]

    for year in years:
        for step in (1, -1):
            month, day = year + step, year + 2 * step
            if holds(month, 1, 12, 1) and holds(day, 1, 31, 13) and all(map(is_label, range(1, min(year, day)))):
                keys = {"year": year, "month": month, "day": day} | ({"station": 0} if min(year, day) else {})
                if holds(hour := max(year, day) + 1, 0, 24, 12):
                    keys["hour"] = hour
                    keys |= {"minute": hour + 1} if holds(hour + 1, 0, 59, 0) else {}
                return keys
    if 1 in years and len(set(samples[0])) < len(samples[0]) / 2:
        return {"station": 0, "year": 1}
    return {}


def _station_columns(table: Table, samples: list[list[str]]) -> list[int]:
    """Ids before names. A column called just id, with a new value on every row, numbers the rows."""
    candidates = [column for column, name in enumerate(table.names) if role_of(name) == "station" and samples[column]]
    candidates = [
        column
        for column in candidates
        if words_of(table.names[column]) != ["id"] or len(table.columns[column].unique()) < len(table)
    ]
    return sorted(candidates, key=lambda c: (words_of(table.names[c]) == ["id"], "name" in table.names[c].lower()))
