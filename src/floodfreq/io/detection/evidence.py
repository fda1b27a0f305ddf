"""Which columns hold discharge. A column needs evidence: its name, its unit, or being the only candidate."""

import re
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from floodfreq.errors import InputError, enumerate_some
from floodfreq.io import units, vocabulary
from floodfreq.io.detection.columns import duration_in_name, listed_names, may_hold_values, mostly
from floodfreq.io.detection.statements import name_with_unit, refusal_of
from floodfreq.io.months import month_number
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.table import Table
from floodfreq.io.vocabulary import FLOW_ROLES, all_words_of, hinted_role, quantities_in, role_of, words_of
from floodfreq.option_names import option

# Usual symbols of other quantities. Among several unknown names they may be stations, as in A, B, C, D, E.
_SYMBOLS = dict.fromkeys(["h", "w"], "level") | dict.fromkeys("p t e et pe ep pr rr rh ta tw sm ph".split(), "other")
_PLACES = frozenset("creek river brook beck burn fork near bridge lake dam falls weir".split())
_STATION_LIKE = re.compile(r".*\d{3}.*|\d+\.\d+.*|[^\Wa-z\d_][^\WA-Z\d_]{3,}([ -].*)?")
_OF_A_MEASUREMENT = frozenset().union(
    vocabulary.MEAN_WORDS,
    vocabulary.MAXIMUM_WORDS,
    vocabulary.LESSER_WORDS,
    vocabulary.OBSERVED_WORDS,
    vocabulary.SIMULATED_WORDS,
)
_NOT_THE_RECORD = vocabulary.SIMULATED_WORDS | vocabulary.LESSER_WORDS
_HOURS_OF_A_DAY = re.compile(r"h?(\d\d?)(:00|h)?", re.IGNORECASE)


@dataclass(frozen=True)
class Flows:
    """The `columns` of discharge, and the other columns of numbers.

    `assumed` is the case of the finding `columns_assumed`, if it took an assumption to tell them apart.
    """

    columns: list[int]
    ignored: list[int]
    assumed: str | None = None


@dataclass(frozen=True)
class _Candidate:
    """`quantity` is discharge, value (named as the measurement, but not of what), unknown, level or other."""

    column: int
    name: str
    quantity: str
    words: frozenset[str]
    label: tuple[str, ...]
    unit: units.Unit | None


def choose_flows(
    table: Table, keys: dict[str, int], numeric: list[int], column: str | None, unit: str | None, of_maxima: bool
) -> Flows:
    """Among the `numeric` columns. `column` and `unit` are the user's options."""
    if column:
        chosen = _describe(table, table.require(column))
        # A station may be called Snow, which the user shows by giving its unit too.
        if chosen.quantity == "level" or (chosen.quantity == "other" and not unit):
            raise refusal_of(table.source, chosen.quantity, f"column '{chosen.name}'", table.header_line)
        return Flows([chosen.column], [])
    candidates, assumed = [_describe(table, column) for column in numeric], None
    named = [candidate for candidate in candidates if candidate.quantity == "discharge"]
    if named and not any(candidate.words.isdisjoint(_NOT_THE_RECORD) for candidate in named):
        # Beside a simulation or a base flow, the record itself may have a vaguer name.
        vague = [c for c in candidates if c.quantity in ("value", "unknown") and _could_be_flow(table, keys, c.column)]
        # Or its numbers may have words beside them that were not understood.
        unread = [_describe(table, c) for c in range(len(table.names)) if c not in (*numeric, *keys.values())]
        vague += [c for c in unread if c.quantity not in ("level", "other") and _starts_with_numbers(table, c.column)]
        if vague := [candidate for candidate in vague if candidate.name.lower() not in _SYMBOLS]:
            raise _several(table, [*vague, *named])
    if named:
        flows = _one_for_each_river(table, named, of_maxima)
    elif generic := [candidate for candidate in candidates if candidate.quantity == "value"]:
        flows = _one_for_each_river(table, generic, of_maxima)
    else:
        flows = _by_elimination(table, keys, candidates)
        assumed = "only_candidate"
    if len(flows) > 1:
        _check_side_by_side(table, keys, flows)
        is_plain = duration_in_name(flows[0].name) is not None
        assumed = None if is_plain else "stations"
    columns = [flow.column for flow in flows]
    ignored = sorted(set(numeric) - set(columns))
    if "station" not in keys and any(flow.label for flow in flows):
        # Among stations, a named column without one number is a station too, and must not vanish unremarked.
        others = set(range(len(table.names))) - {*numeric, *keys.values()}
        ignored += [column for column in sorted(others) if may_hold_values(table.names[column])]
    return Flows(columns, ignored, assumed)


def _describe(table: Table, column: int) -> _Candidate:
    name = name_with_unit(table, column)
    unit = units.find_unit(name) or units.conventional_unit(name)
    label = () if units.conventional_unit(name) and role_of(name) is None else vocabulary.unknown_words(name)
    words = frozenset(all_words_of(name.replace(units.foreign_unit(name) or "\0", "")))
    return _Candidate(column, table.names[column], _quantity(name, words, label, unit), words, label, unit)


def _quantity(name: str, words: frozenset[str], label: tuple[str, ...], unit: units.Unit | None) -> str:
    role, hint, named = role_of(name), hinted_role(name), quantities_in(name)
    is_place = role is None and not words.isdisjoint(_PLACES) and len(set(label) - _PLACES) > 0
    is_place = is_place and " " in name and "level" not in words and "stage" not in words
    if hint in ("quality", "bookkeeping", "time", "year") and not is_place and (role or not unit):
        # Annual maxima are often named for their year, as in "water year peak".
        return "discharge" if hint == "year" and "discharge" in named and unit else "other"
    if unit is not None and not unit.per_area:
        return "discharge"
    if units.is_of_another_quantity(name):
        return "other"
    if units.is_length(name) or ("level" in named and not is_place and not ("discharge" in named and unit)):
        return "level"
    if "weather" in named and not is_place:
        return "other"
    if "discharge" in named or duration_in_name(name) is not None:
        return "discharge"
    if unit is not None:
        return "other" if len(label) == 1 and label[0] in _SYMBOLS else "discharge"
    if units.rates_of_amount(name).get(3600):
        return "other"  # millimetres of something that is not called discharge
    names_a_value = role == "value" or not words.isdisjoint(_OF_A_MEASUREMENT)
    return "value" if names_a_value and not label else "unknown"


def _one_for_each_river(table: Table, candidates: list[_Candidate], of_maxima: bool) -> list[_Candidate]:
    """Observed before simulated, the right statistic before others, and each river in one unit."""

    def prefer(words: frozenset[str], wanted: bool) -> None:
        candidates[:] = [c for c in candidates if c.words.isdisjoint(words) != wanted] or candidates

    candidates = list(candidates)
    prefer(vocabulary.LESSER_WORDS, False)
    prefer(vocabulary.SIMULATED_WORDS, False)
    if not all(candidate.label for candidate in candidates):
        prefer(vocabulary.OBSERVED_WORDS, True)
    if not all(duration_in_name(candidate.name) is not None for candidate in candidates):
        # A bare "discharge" is the river's, and longer names beside it are something else.
        bare = [c for c in candidates if not c.label and (role_of(c.name) or c.quantity == "value" or c.unit)]
        candidates = bare or candidates
    rivers = defaultdict(list)
    for candidate in candidates:
        rivers[candidate.label].append(candidate)
    return [_best_of(table, versions, of_maxima) for versions in rivers.values()]


def _best_of(table: Table, versions: list[_Candidate], of_maxima: bool) -> _Candidate:
    maxima = [c for c in versions if not c.words.isdisjoint(vocabulary.MAXIMUM_WORDS)]
    versions = (maxima if of_maxima else [c for c in versions if c not in maxima]) or versions
    versions = [c for c in versions if not c.words.isdisjoint(vocabulary.OBSERVED_WORDS)] or versions
    best = min(versions, key=lambda c: (_is_specific(c), c.unit is None, c.unit != units.M3S))
    others = [version for version in versions if version is not best]
    if any(version.unit == best.unit and _is_specific(version) == _is_specific(best) for version in others):
        raise _several(table, versions)
    if not all(_is_proportional(table, best.column, version.column) for version in others):
        raise _several(table, versions)
    is_yearly_mean = of_maxima and "daily" not in best.words and not best.words.isdisjoint(vocabulary.MEAN_WORDS)
    if not best.label and not maxima and (is_yearly_mean or not best.words.isdisjoint(vocabulary.LESSER_WORDS)):
        wanted = "each year's largest discharge" if of_maxima else "the discharge itself"
        raise table.source.error(
            f"by its name, column '{best.name}' does not hold {wanted}. If it does, name it discharge.",
            table.header_line,
        )
    return best


def _is_specific(candidate: _Candidate) -> bool:
    if candidate.unit is not None:
        return candidate.unit.per_area
    return not candidate.words.isdisjoint(vocabulary.SPECIFIC_WORDS)


def _some_numbers(table: Table, column: int) -> np.ndarray:
    """About 300 values from all along a column, or NaN if they cannot be read."""
    some = table.select(np.arange(len(table)) % max(1, len(table) // 300) == 0)
    try:
        return read_numbers(some, column).values
    except InputError:
        return np.full(len(some), np.nan)


def _starts_with_numbers(table: Table, column: int) -> bool:
    return mostly(table.columns[column][:400].to_pylist(), re.compile(r"\d").match)


def _is_proportional(table: Table, first: int, second: int) -> bool:
    """Whether two columns are one series in two units, as far as their rounding shows."""
    x, y = _some_numbers(table, first), _some_numbers(table, second)
    both = (x > 0) & (y > 0)
    if not both.any():
        return bool(np.any(x > 0) and not np.any(y > 0))
    high = both & (x >= np.median(x[both]))
    ratios = y[high] / x[high]
    return bool(np.mean(np.abs(ratios / np.median(ratios) - 1) < 0.05) > 0.9)


def _by_elimination(table: Table, keys: dict[str, int], candidates: list[_Candidate]) -> list[_Candidate]:
    unknown = [candidate for candidate in candidates if candidate.quantity == "unknown"]
    kinds = {c.column: c.quantity for c in candidates if c.quantity != "unknown"}
    if len(unknown) < 30:  # hundreds of columns with ids for names are stations, and need no closer look
        kinds |= {c.column: "other" for c in unknown if not _could_be_flow(table, keys, c.column)}
    unknown = [candidate for candidate in unknown if candidate.column not in kinds]
    symbols = {c.column: _SYMBOLS[c.label[0]] for c in unknown if len(c.label) == 1 and c.label[0] in _SYMBOLS}
    if len(unknown) - len(symbols) < 2:
        kinds |= symbols
    left = [candidate for candidate in unknown if candidate.column not in kinds]
    is_of_one_site = any(
        c.column in kinds and (quantities_in(c.name) or c.column in symbols or units.is_of_another_quantity(c.name))
        for c in candidates
    )
    if len(left) > 1 and is_of_one_site and not all(_STATION_LIKE.fullmatch(c.name) for c in left):
        raise _several(table, left)
    levels = [column for column, kind in kinds.items() if kind == "level"]
    if left and (len(left) > 1 or len(kinds) < 3 or not is_of_one_site):
        return left
    if levels and not left:
        raise refusal_of(table.source, "level", f"column '{table.names[levels[0]]}'", table.header_line)
    raise table.source.error(
        f"no column holds discharge, by its name, unit or values; the columns are {listed_names(table)}. If one "
        "does, name it discharge.",
        table.header_line,
    )


def _could_be_flow(table: Table, keys: dict[str, int], column: int) -> bool:
    """False for a count of the rows, a copy of the year, and values that go below zero as temperatures do."""
    cells, times = (table.columns[c][:400].to_pylist() for c in (column, keys.get("date", keys.get("year", 0))))
    if len(cells) > 2 and all(len(cell) == 4 and cell in time for cell, time in zip(cells, times, strict=True)):
        return False
    is_counter = len(cells) > 9 and all(map(str.isdecimal, cells)) and set(np.diff([*map(float, cells[:28])])) == {1}
    if is_counter and not _STATION_LIKE.fullmatch(table.names[column]):
        return False
    values = _some_numbers(table, column)
    negative = values[values < 0]
    return negative.size < 0.03 * values.size or np.unique(negative).size < 4


def _check_side_by_side(table: Table, keys: dict[str, int], flows: list[_Candidate]) -> None:
    """Several columns of discharge must be one station each, or one duration each."""
    names = [units.without_unit(flow.name) for flow in flows]
    if len(set(names)) < len(names) or not all(names):
        raise _several(table, flows)
    if all(duration_in_name(name) is not None for name in names) and "year" in keys:
        return
    if sum(any(map(month_number, words_of(name))) for name in names) >= 10:
        problem = "the columns are months, and monthly values cannot show floods. Use a daily record or annual maxima."
        raise table.source.error(problem, table.header_line)
    if len(names) == 24 and mostly(names, _HOURS_OF_A_DAY.fullmatch):
        problem = "the columns are the hours of a day. Rearrange the table as time,discharge, with a row for each hour."
        raise table.source.error(problem, table.header_line)
    is_observed = [not flow.words.isdisjoint(vocabulary.OBSERVED_WORDS) for flow in flows]
    has_roles = any(role_of(name) in FLOW_ROLES or duration_in_name(name) is not None for name in names)
    if "station" in keys or has_roles or any(is_observed) != all(is_observed):
        raise _several(table, flows)


def _several(table: Table, candidates: list[_Candidate]) -> InputError:
    listed = enumerate_some(candidate.name or f"column {candidate.column + 1}" for candidate in candidates)
    remedy = f"Choose one with {option('column')}"
    if not any(table.names):
        remedy = "Add a first line that names every column, and call one of them discharge"
    return table.source.error(f"several columns could be the discharge ({listed}). {remedy}.", table.header_line)
