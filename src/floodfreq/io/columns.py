"""Which column of a plain table is which: station, time, and the ones that hold discharge."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from floodfreq.errors import enumerate_some
from floodfreq.io import units
from floodfreq.io.layout import is_value
from floodfreq.io.options import option
from floodfreq.io.table import Table
from floodfreq.io.times import looks_like_date
from floodfreq.io.vocabulary import FLOW_ROLES, hinted_role, role_of, words_of

_CLOCK = re.compile(r"\d{1,2}[:.]\d\d.*")
_KEYS = ("station", "year", "month", "day", "hour", "minute", "zone", "duration", "unit", "variable", "quality")
_DURATION_IN_NAME = re.compile(
    r"(?:(?:q|max|peak|discharge|flow)[ _]?)*(\d+(?:\.\d+)?)[ _]?(?:h|hr|hours?)", re.IGNORECASE
)
LEVEL_REFUSAL = (
    "it holds water level ({what}) and no discharge. Convert it with the station's rating curve, or get the "
    "discharge series."
)


@dataclass(frozen=True)
class Columns:
    """`keys` maps roles such as station, date, clock and year to their columns."""

    keys: dict[str, int]
    flows: list[int]
    ignored: list[int]


def time_and_value_columns(table: Table) -> tuple[dict[str, int], list[int]]:
    """The `keys` of `Columns`, and the other columns that hold numbers."""
    samples = [table.sample(column) for column in range(len(table.names))]
    keys = _key_columns(table, samples)
    if not keys.keys() & {"date", "year"}:
        raise table.source.error(
            f"no column holds dates or years; the columns are {_listed(table)}. A record needs "
            "a column such as time, and a table of maxima a column year."
        )
    has_header = any(table.names)
    numeric = [
        column
        for column, name in enumerate(table.names)
        if column not in keys.values()
        and (not has_header or _may_hold_values(name))
        and (role_of(name) in FLOW_ROLES or any(map(is_value, samples[column])))
    ]
    return keys, numeric


def identify_columns(table: Table, chosen: str | None) -> Columns:
    """`chosen` names the discharge column, if the user did."""
    (keys, numeric), has_header = time_and_value_columns(table), any(table.names)
    flows = [table.require(chosen)] if chosen else _flow_columns(table, numeric)
    if len(flows) > 1 and not _can_be_wide(table, keys, flows):
        listed = enumerate_some(table.names[column] or f"column {column + 1}" for column in flows)
        remedy = f"Choose one with {option('column')}" if has_header else "Add a header such as time,discharge"
        raise table.source.error(f"several columns could be the discharge ({listed}). {remedy}.")
    ignored = [column for column in numeric if column not in flows]
    if _can_be_wide(table, keys, flows):
        # Among stations, a named column without one number is a station too, and must not vanish unremarked.
        others = set(range(len(table.names))) - {*numeric, *keys.values()}
        ignored += [column for column in sorted(others) if _may_hold_values(table.names[column])]
    return Columns(keys, flows, ignored)


def _may_hold_values(name: str) -> bool:
    # An unnamed column under a header is a row number or a remark.
    return (
        bool(name) and not name.startswith("Unnamed:") and role_of(name) not in ("station", "time", "quality", "year")
    )


def duration_in_name(name: str) -> float | None:
    match = _DURATION_IN_NAME.fullmatch(units.without_unit(name))
    return float(match[1]) if match else None


def _listed(table: Table) -> str:
    return enumerate_some((name[:30] for name in table.names), 10) if any(table.names) else "unnamed"


def _mostly(cells: list[str], test: Callable[[str], object]) -> bool:
    return sum(bool(test(cell)) for cell in cells) > len(cells) / 2


def _key_columns(table: Table, samples: list[list[str]]) -> dict[str, int]:
    roles = [role_of(name) for name in table.names]
    keys = {role: roles.index(role) for role in _KEYS if role in roles}
    if stations := _station_columns(table, samples):
        keys["station"] = stations[0]
    else:
        keys.pop("station", None)
    dated = [c for c, cells in enumerate(samples) if roles[c] != "station" and _mostly(cells, looks_like_date)]
    # A number of eight digits is a date only under a name that says so, or in the first column.
    dated = [c for c in dated if c == 0 or hinted_role(table.names[c]) == "time" or not samples[c][0].isdigit()]
    named = [column for column, role in enumerate(roles) if role == "time"]
    clocks = [
        column
        for column, cells in enumerate(samples)
        if column not in dated
        and _mostly(cells, _CLOCK.fullmatch)
        and (roles[column] in ("time", "hour") or ":" in cells[0])
    ]
    if dated or (named := [column for column in named if column not in clocks and samples[column]]):
        keys["date"] = next((column for column in dated if column in named), (dated or named)[0])
        keys = {role: column for role, column in keys.items() if role == "date" or column != keys["date"]}
    if clocks := clocks or [c for c in named if dated and c not in dated and _mostly(samples[c], str.isdigit)]:
        keys["clock"] = clocks[0]
        keys.pop("hour", None)
    is_year = _mostly(samples[0], re.compile(r"(1[5-9]|2[01])\d\d").fullmatch) and roles[0] != "station"
    if is_year and "year" not in keys and not dated:
        keys = {role: column for role, column in keys.items() if column != 0} | {"year": 0}
    return keys


def _station_columns(table: Table, samples: list[list[str]]) -> list[int]:
    """Ids before names. A column called just id, with a new value on every row, numbers the rows."""
    found = [column for column, name in enumerate(table.names) if role_of(name) == "station" and samples[column]]
    found = [
        column
        for column in found
        if words_of(table.names[column]) != ["id"] or len(table.columns[column].unique()) < len(table)
    ]
    return sorted(found, key=lambda c: (words_of(table.names[c]) == ["id"], "name" in words_of(table.names[c])))


def _flow_columns(table: Table, numeric: list[int]) -> list[int]:
    names = {column: table.names[column] for column in numeric}
    levels = [c for c, name in names.items() if role_of(name) == "level" or units.is_length(name)]
    rest = {c: name for c, name in names.items() if c not in levels and role_of(name) != "weather"}
    for test in (
        lambda name: role_of(name) in FLOW_ROLES or duration_in_name(name) is not None,
        lambda name: hinted_role(name) == "discharge" or (units.find_unit(name) and hinted_role(name) != "weather"),
        lambda name: role_of(name) == "value",
    ):
        if found := [column for column, name in rest.items() if test(name)]:
            return found
    suspects = [c for c, name in rest.items() if hinted_role(name) in ("level", "weather")]
    # H and W are the usual symbols of water level, though among others they may be stations.
    if len(rest) == 1 and words_of(*rest.values()) in (["h"], ["w"]):
        levels, rest = [*rest], {}
    if len(suspects) < len(rest):
        return list(rest)
    if levels := levels + [c for c in suspects if hinted_role(names[c]) == "level"]:
        raise table.source.error(LEVEL_REFUSAL.format(what=f"column '{names[levels[0]]}'"))
    raise table.source.error(
        f"no column holds discharge; the columns are {_listed(table)}. Name one discharge, or "
        f"choose it with {option('column')}."
    )


def _can_be_wide(table: Table, keys: dict[str, int], flows: list[int]) -> bool:
    """Whether these columns can be one station each, or one duration each."""
    names = [units.without_unit(table.names[column]) for column in flows]
    if len(set(names)) < len(names) or not all(names):
        return False
    if all(duration_in_name(name) is not None for name in names):
        return "year" in keys
    return "station" not in keys and not any(role_of(name) for name in names)
