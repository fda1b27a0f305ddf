"""Columns that say what each row holds: which quantity, and which statistic of it."""

import re
from collections.abc import Collection

import pyarrow as pa
import pyarrow.compute as pc

from floodfreq.errors import enumerate_some
from floodfreq.io import units, vocabulary
from floodfreq.io.detection.cells import is_measurement
from floodfreq.io.detection.statements import quantity_of, refusal_of
from floodfreq.io.tables.table import Table, as_mask, is_filled
from floodfreq.io.vocabulary import all_words_of, hinted_role, role_of, words_of

MAXIMUM = "maximum"
MEAN = "mean"
# A minimum, a median, a spread: nothing that shows floods.
LESSER = "lesser"

_MOST_KINDS = 12
# HYDAT's letters and the USGS's codes, which mean this only in a column of statistics.
_STATISTIC_CODES = {
    **dict.fromkeys(["h", "high", "00001", "1"], MAXIMUM),
    **dict.fromkeys(["l", "low", "00002", "2", "00008"], LESSER),
    **dict.fromkeys(["00003", "3"], MEAN),
}
_LOWEST = frozenset(
    "lowest minimal minimale mini nq niedrigwasser variance deviation mode range squares square".split()
)
_HIGHEST = frozenset("highest maximal maximale maxi".split())
_MINUTES = re.compile(r"\d\d?[ _-]?min(?![^\W_])", re.IGNORECASE)
_OF_KINDS = frozenset("type typ kind tipo datatype art".split())
_OF_EXTREMES = frozenset("peak extreme extremum extremes stat statistic".split())
_OF_VERSIONS = vocabulary.OBSERVED_WORDS | vocabulary.SIMULATED_WORDS
_OF_SERIES = frozenset("series serie timeseries ts version scenario run".split())


def statistic_of(text: str) -> str | None:
    """`MAXIMUM`, `MEAN` or `LESSER`, by the words of a text."""
    words = set(all_words_of(_MINUTES.sub(" ", text)))
    is_lesser = not words.isdisjoint(vocabulary.LESSER_WORDS | _LOWEST)
    if not words.isdisjoint(vocabulary.MAXIMUM_WORDS | _HIGHEST) and not is_lesser:
        return MAXIMUM
    if is_lesser:
        return LESSER
    return None if words.isdisjoint(vocabulary.MEAN_WORDS) else MEAN


def cell_method(cell_methods: str, time_names: Collection[str]) -> str:
    """What was done over time, by an attribute of CF such as "area: mean time: maximum (interval: 1 hour)".

    Of several steps, one that loses the floods counts before a maximum, and that before the others.
    """
    steps = re.findall(r"((?:\S+: *)+)(\w+)", re.sub(r"\(.*?\)", "", cell_methods))
    methods = [method for names, method in steps if {"time", *time_names} & set(re.findall(r"[^\s:]+", names))]
    order = {LESSER: 0, MAXIMUM: 1}
    return min(methods, key=lambda method: order.get(statistic_of(method) or "", 2), default="")


def statistic_in_cell(cell: str) -> str | None:
    return _STATISTIC_CODES.get(cell.lower()) or statistic_of(cell)


def with_kind_columns(table: Table, keys: dict[str, int], taken: Collection[int]) -> dict[str, int]:
    """The keys, with any `variable`, `statistic` and `series` that a column shows by its cells.

    Such a column comes before one that has the name but whose cells say nothing.
    """
    # A list of statistics at the side of a table is far shorter than the table.
    keys = {
        role: column
        for role, column in keys.items()
        if role not in ("variable", "statistic") or is_filled(table.columns[column]).mean() >= 0.5
    }
    fixed = {*taken, *(column for role, column in keys.items() if role != "quality")}
    for column, name in enumerate(table.names):
        if column in fixed:
            continue
        words = set(words_of(name))
        is_named_series = bool(words & _OF_SERIES) and words <= _OF_SERIES | {"time", "id", "name", "no", "number"}
        sample = set(table.samples[column])
        if is_named_series and sample and len(sample) <= max(2, len(table.samples[column]) // 2):
            keys.setdefault("series", column)
        if not sample or len(sample) > _MOST_KINDS or any(map(is_measurement, sample)):
            continue
        role = _role_by_cells(table, column, words) if any(map(_may_name_a_kind, sample)) else None
        if role is not None and not _speaks(table, keys, role):
            keys = {other: place for other, place in keys.items() if place != column} | {role: column}
    return keys


def _may_name_a_kind(cell: str) -> bool:
    is_of_a_version = not _OF_VERSIONS.isdisjoint(words_of(cell))
    return bool(quantity_of(cell) or statistic_in_cell(cell) or is_of_a_version or not vocabulary.unknown_words(cell))


def _speaks(table: Table, keys: dict[str, int], role: str) -> bool:
    meaning_of = {"variable": quantity_of, "statistic": statistic_in_cell}.get(role, bool)
    return role in keys and any(map(meaning_of, table.samples[keys[role]]))


def _role_by_cells(table: Table, column: int, words: set[str]) -> str | None:
    cells = table.columns[column].unique()[: _MOST_KINDS + 1].to_pylist()
    # Remarks and codes may use the same words, but on a few rows alone.
    if len(cells) > _MOST_KINDS or is_filled(table.columns[column]).mean() < 0.9:
        return None
    cells = [cell for cell in cells if cell]
    if _name_quantities(table, cells, is_named=bool(words & _OF_KINDS)):
        return "variable"
    if _name_statistics(cells, is_named=bool(words & _OF_EXTREMES)):
        return "statistic"
    is_of_versions = len(cells) > 1 and all(_OF_VERSIONS.intersection(words_of(cell)) for cell in cells)
    return "series" if is_of_versions and hinted_role(table.names[column]) != "quality" else None


def _name_quantities(table: Table, cells: list[str], is_named: bool) -> bool:
    spelt = {role_of(cell) for cell in cells}
    has_discharge = "discharge" in spelt
    has_level = "level" in spelt or ((is_named or has_discharge) and "level" in map(quantity_of, cells))
    if any(role_of(name) == "discharge" for name in table.names):
        # Beside a column of discharge, such words may as well say how it was measured.
        return is_named and has_discharge and has_level
    return has_discharge or has_level


def _name_statistics(cells: list[str], is_named: bool) -> bool:
    if is_named and all(cell.lower() in ("h", "l", "high", "low") for cell in cells):
        return True
    if any(vocabulary.unknown_words(cell) and not set(words_of(cell)) & (_LOWEST | _HIGHEST) for cell in cells):
        return False
    statistics = {statistic_of(cell) for cell in cells}
    # In a table of floods, "daily mean" and "instantaneous" say how each flood was measured.
    says_how = None in statistics or any(vocabulary.DAILY_WORDS.intersection(words_of(cell)) for cell in cells)
    return LESSER in statistics or not says_how


def rows_with(table: Table, column: int, cells: Collection[str]) -> Table:
    return table.select(as_mask(pc.is_in(table.columns[column], pa.array(list(cells), pa.string()))))


def discharge_rows(table: Table, column: int) -> Table:
    """The rows of a table that lists several variables beneath each other."""
    quantities = {name: quantity_of(name) for name in table.columns[column].unique().to_pylist()}
    flows = [name for name, quantity in quantities.items() if quantity == "discharge"]
    flows = flows or [name for name, quantity in quantities.items() if quantity is None and name]
    if not any(quantities):
        return table
    if not flows:
        name = next((name for name in quantities if quantities[name] == "level"), next(filter(None, quantities)))
        what = f"{table.names[column]} '{name[-80:]}'".strip()
        raise refusal_of(table.source, str(quantities[name]), what, int(table.lines[0]))
    return rows_with(table, column, flows)


def rows_in_units_of_discharge(table: Table, column: int) -> Table:
    """Where only the unit tells a row of discharge from one of level or temperature."""
    stated = table.columns[column].unique().to_pylist()
    others = [text for text in stated if text and quantity_of(f"({text})") in ("level", "other")]
    if not others or not any(map(units.find_unit, stated)):
        return table
    return rows_with(table, column, set(stated) - set(others))


def fitting_statistics(statistics: dict[str, str | None], of_maxima: bool) -> list[str]:
    """Of means, minima and maxima: the names of the maxima of years, or of the means of days."""
    maxima = [name for name, statistic in statistics.items() if statistic == MAXIMUM]
    unfit = (MAXIMUM, LESSER, MEAN) if of_maxima else (MAXIMUM, LESSER)
    others = [name for name, statistic in statistics.items() if statistic not in unfit]
    return (maxima or others) if of_maxima else (others or maxima)


def statistic_rows(table: Table, column: int, of_maxima: bool, is_of_variables: bool = False) -> Table:
    """The rows of the `fitting_statistics`. A variable's name may state one too, as in "minimum flow"."""
    names = table.columns[column].unique().to_pylist()
    statistics = {name: statistic_of(name) if is_of_variables else statistic_in_cell(name) for name in names}
    if is_of_variables and of_maxima:
        # The year's largest daily mean is often called a daily mean discharge.
        statistics |= {name: None for name in names if statistics[name] == MEAN and "annual" not in words_of(name)}
    if not (chosen := fitting_statistics(statistics, of_maxima)):
        kind = "means" if set(statistics.values()) == {MEAN} else "minima or other statistics"
        raise table.error(
            0,
            f"it holds {kind} ({table.label(column)} is {enumerate_some(name[-60:] for name in names)}), which cannot "
            "show floods. Get daily means or maxima.",
        )
    return table if len(chosen) == len(names) else rows_with(table, column, chosen)
