"""Which columns hold discharge. A column needs evidence: its name, its unit, or being the only candidate."""

import itertools
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from floodfreq.errors import InputError, enumerate_some
from floodfreq.io import units, vocabulary
from floodfreq.io.detection import bookkeeping
from floodfreq.io.detection.candidates import FEW, POSSIBLE, SYMBOLS, Candidate, describe, is_not_the_record
from floodfreq.io.detection.cells import mostly, some_numbers
from floodfreq.io.detection.columns import duration_in_name, has_times, may_hold_values
from floodfreq.io.detection.companions import without_companions
from floodfreq.io.detection.statements import refusal_of
from floodfreq.io.detection.station_names import STATION_LIKE, are_stations, is_id
from floodfreq.io.months import month_number
from floodfreq.io.tables.table import Table, is_filled
from floodfreq.io.vocabulary import FLOW_ROLES, quantities_in, role_of, words_of
from floodfreq.option_names import option

_HOURS_OF_A_DAY = re.compile(r"h?(\d\d?)(:00|h)?", re.IGNORECASE)


@dataclass(frozen=True)
class Flows:
    """The `columns` of discharge, and the other columns of numbers.

    `assumed` is the case of the finding `columns_assumed`, if it took an assumption to tell them apart.
    """

    columns: list[int]
    ignored: list[int]
    assumed: str | None = None


def choose_flows(
    table: Table, keys: dict[str, int], numeric: list[int], stated: Sequence[int], unit: str | None, of_maxima: bool
) -> Flows:
    """Among the `numeric` columns, unless the user has `stated` them. `unit` is the user's too."""
    if stated:
        chosen = [describe(table, column) for column in stated]
        for candidate in chosen:
            # A station may be called Snow, which the user shows by giving its unit too.
            if candidate.quantity == "level" or (candidate.quantity == "other" and not unit):
                raise refusal_of(table.source, candidate.quantity, f"column '{candidate.name}'", table.header_line)
        if len(chosen) > 1 and "station" in keys and not all(duration_in_name(flow.name) for flow in chosen):
            raise table.source.error(f"its rows name their stations, so {option('column')} can name only one column.")
        return Flows(list(stated), [])
    candidates, assumed = without_companions(table, keys, [describe(table, column) for column in numeric]), None
    named = [candidate for candidate in candidates if candidate.quantity == "discharge"]
    if named and all(map(is_not_the_record, named)):
        # Beside a simulation or a base flow, the record itself may have a vaguer name.
        vague = [c for c in candidates if c.quantity in ("value", "unknown") and _could_be_flow(table, keys, c.column)]
        # Or its numbers may have words beside them that were not understood.
        unread = [describe(table, c) for c in range(len(table.names)) if c not in (*numeric, *keys.values())]
        vague += [c for c in unread if c.quantity not in ("level", "other") and _starts_with_numbers(table, c.column)]
        if vague := [candidate for candidate in vague if candidate.name.lower() not in SYMBOLS]:
            raise _several(table, [*vague, *named])
    if named:
        flows = _one_for_each_river(table, named, of_maxima)
    elif generic := [candidate for candidate in candidates if candidate.quantity == "value"]:
        flows = _one_for_each_river(table, generic, of_maxima)
    else:
        flows = _by_elimination(table, keys, candidates)
        assumed = "only_candidate"
    if len(flows) > 1:
        _check_side_by_side(table, keys, flows, of_maxima)
        is_plain = duration_in_name(flows[0].name) is not None
        assumed = None if is_plain else "stations"
    columns = [flow.column for flow in flows]
    if len(flows) == 1 and _is_a_short_list(table, columns[0]):
        full = [c for c in candidates if c.quantity in POSSIBLE and not _is_a_short_list(table, c.column)]
        if full:
            raise _several(table, [*flows, *full])
    ignored = sorted(set(numeric) - set(columns))
    if "station" not in keys and any(flow.label for flow in flows):
        # Among stations, a named column without one number is a station too, and must not vanish unremarked.
        others = set(range(len(table.names))) - {*numeric, *keys.values()}
        ignored += [column for column in sorted(others) if may_hold_values(table.names[column])]
    return Flows(columns, ignored, assumed)


def _is_a_short_list(table: Table, column: int) -> bool:
    """A few figures at the top of a column may be a summary that stands against the table."""
    cells = table.columns[column]
    return not is_filled(cells.slice(min(FEW, len(table) // 3))).any() and len(table) >= 12


def _one_for_each_river(table: Table, candidates: list[Candidate], of_maxima: bool) -> list[Candidate]:
    """Observed before simulated, the right statistic before others, and each river in one unit."""

    def prefer(words: frozenset[str], wanted: bool) -> None:
        candidates[:] = [c for c in candidates if c.words.isdisjoint(words) != wanted] or candidates

    candidates = list(candidates)
    labels = [candidate.label for candidate in candidates]
    # Upper Derwent is a river, unless there is a Derwent for it to be the bound of.
    are_rivers = all(labels) and len(set(labels)) == len(labels)
    prefer(vocabulary.LESSER_WORDS - {"upper", "lower"} if are_rivers else vocabulary.LESSER_WORDS, False)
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


def _best_of(table: Table, versions: list[Candidate], of_maxima: bool) -> Candidate:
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
            f"by its name, column '{best.name}' does not hold {wanted}. If it does, name it with {option('column')}.",
            table.header_line,
        )
    return best


def _is_specific(candidate: Candidate) -> bool:
    if candidate.unit is not None:
        return candidate.unit.per_area
    return not candidate.words.isdisjoint(vocabulary.SPECIFIC_WORDS)


def _starts_with_numbers(table: Table, column: int) -> bool:
    return mostly(table.columns[column][:400].to_pylist(), re.compile(r"\d").match)


def _is_proportional(table: Table, first: int, second: int) -> bool:
    """Whether two columns are one series in two units, as far as their rounding shows."""
    x, y = some_numbers(table, first), some_numbers(table, second)
    both = (x > 0) & (y > 0)
    if not both.any():
        return bool(np.any(x > 0) and not np.any(y > 0))
    high = both & (x >= np.median(x[both]))
    ratios = y[high] / x[high]
    return bool(np.mean(np.abs(ratios / np.median(ratios) - 1) < 0.05) > 0.9)


def _by_elimination(table: Table, keys: dict[str, int], candidates: list[Candidate]) -> list[Candidate]:
    unknown = [candidate for candidate in candidates if candidate.quantity == "unknown"]
    kinds = {c.column: c.quantity for c in candidates if c.quantity != "unknown"}
    if len(unknown) < FEW:
        kinds |= {c.column: "other" for c in unknown if not _could_be_flow(table, keys, c.column)}
    unknown = [candidate for candidate in unknown if candidate.column not in kinds]
    symbols = {c.column: SYMBOLS[c.label[0]] for c in unknown if len(c.label) == 1 and c.label[0] in SYMBOLS}
    if len(unknown) - len(symbols) < 2:
        kinds |= symbols
    left = [candidate for candidate in unknown if candidate.column not in kinds]
    is_of_one_site = any(
        c.column in kinds and (quantities_in(c.name) or c.column in symbols or units.is_of_another_quantity(c.name))
        for c in candidates
    )
    if len(left) > 1 and is_of_one_site and not all(STATION_LIKE.fullmatch(c.name) for c in left):
        raise _several(table, left)
    if len(left) > 1:
        _check_is_no_calendar(table, left)
        if not are_stations(table, [candidate.column for candidate in left]):
            raise _several(table, left)
    levels = [column for column, kind in kinds.items() if kind == "level"]
    if left and (len(left) > 1 or len(kinds) < 3 or not is_of_one_site):
        return left
    if levels and not left:
        raise refusal_of(table.source, "level", f"column '{table.names[levels[0]]}'", table.header_line)
    raise table.source.error(
        f"no column holds discharge, by its name, unit or values. {table.as_seen()} If one does, name it with "
        f"{option('column')}, and give its unit with {option('unit')}.",
        table.header_line,
    )


def _could_be_flow(table: Table, keys: dict[str, int], column: int) -> bool:
    """False for a count of the rows, a copy of the year, and values that go below zero as temperatures do."""
    cells, times = (table.columns[c][:400].to_pylist() for c in (column, keys.get("date", keys.get("year", 0))))
    if (
        has_times(keys)
        and len(cells) > 2
        and all(len(cell) == 4 and cell in time for cell, time in zip(cells, times, strict=True))
    ):
        return False
    is_counter = len(cells) > 9 and all(map(str.isdecimal, cells)) and set(np.diff([*map(float, cells[:28])])) == {1}
    if is_counter and not STATION_LIKE.fullmatch(table.names[column]):
        return False
    values = some_numbers(table, column)
    negative = values[values < 0]
    return negative.size < 0.03 * values.size or np.unique(negative).size < 4


def _check_side_by_side(table: Table, keys: dict[str, int], flows: list[Candidate], of_maxima: bool) -> None:
    """Several columns of discharge must be one station each, or one duration each."""
    names = [units.without_unit(flow.name) for flow in flows]
    if len(set(names)) < len(names) or not all(names):
        raise _several(table, flows)
    if all(duration_in_name(name) is not None for name in names) and of_maxima:
        return
    _check_is_no_calendar(table, flows)
    is_observed = [not flow.words.isdisjoint(vocabulary.OBSERVED_WORDS) for flow in flows]
    has_roles = any(role_of(name) in FLOW_ROLES or duration_in_name(name) is not None for name in names)
    if "station" in keys or has_roles or any(is_observed) != all(is_observed):
        raise _several(table, flows)
    pairs = itertools.combinations([flow.column for flow in flows if not is_id(flow.name)][:8], 2)
    if any(bookkeeping.are_versions(table, *pair) for pair in pairs):
        raise _several(table, flows)
    if all(flow.label and vocabulary.PLAIN_WORDS.issuperset(flow.label) for flow in flows):
        raise _several(table, flows)


def _check_is_no_calendar(table: Table, flows: list[Candidate]) -> None:
    names = [units.without_unit(flow.name) for flow in flows]
    if sum(any(map(month_number, words_of(name))) for name in names) >= 10:
        problem = "the columns are months, and monthly values cannot show floods. Use a daily record or annual maxima."
        raise table.source.error(problem, table.header_line)
    if len(names) == 24 and mostly(names, _HOURS_OF_A_DAY.fullmatch):
        problem = "the columns are the hours of a day. Rearrange the table as time,discharge, with a row for each hour."
        raise table.source.error(problem, table.header_line)


def _several(table: Table, candidates: list[Candidate]) -> InputError:
    listed = enumerate_some(table.label(candidate.column) for candidate in candidates)
    positions = [str(table.position(candidate.column)) for candidate in candidates]
    names = [candidate.name for candidate in candidates]
    are_clear = all(re.fullmatch(r"[\w.-]+", name) and table.names.count(name) == 1 for name in names)
    choices = names if are_clear else positions
    return table.source.error(
        f"several columns could be the discharge ({listed}). {table.as_seen()} Choose one with "
        f"{option('column', choices[0])}, or give {option('column', ','.join(choices[:12]))} if each is a station.",
        table.header_line,
    )
