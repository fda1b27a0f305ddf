"""Tables in which a station has several series beneath each other."""

import functools
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from floodfreq.arrays import Ints, Mask
from floodfreq.errors import enumerate_some, suggest
from floodfreq.io import vocabulary
from floodfreq.io.options import Choice, each_chosen
from floodfreq.io.tables.row_times import TIME_ROLES
from floodfreq.io.tables.table import Table, as_mask
from floodfreq.io.vocabulary import all_words_of, words_of
from floodfreq.option_names import option

_PLACE_NAMES = frozenset("location locations place river name lugar ubicacion ort lieu sted elv gewasser rio".split())
# As for a record: a few slips are no second series.
_MOST_CONFLICTS = 3


@dataclass(frozen=True)
class SeriesChoice:
    """Of one station, which is empty where the table names none: the series that are read, and the others."""

    station: str
    used: list[str]
    ignored: list[str]


def _codes(table: Table, columns: list[int]) -> Ints:
    """A number for each row, which is the same where these columns are."""
    if not columns:
        return np.zeros(len(table), np.int64)
    return table.joined(columns).dictionary_encode().indices.to_numpy()


def _place_columns(keys: dict[str, int]) -> list[int]:
    return [keys[role] for role in ("station", "duration", *TIME_ROLES) if role in keys]


def place_column(table: Table, keys: dict[str, int], taken: tuple[int, ...]) -> int | None:
    """A column such as location is the station where the same times come again under another of its names."""
    for column, name in enumerate(table.names):
        if column not in (*keys.values(), *taken) and _PLACE_NAMES.intersection(words_of(name) or all_words_of(name)):
            is_text = not all(re.fullmatch(r"[-\d]*[.,]\d+", cell) for cell in table.samples[column])
            if is_text and _tells_apart(table, keys, column):
                return column
    return None


def _tells_apart(table: Table, keys: dict[str, int], column: int) -> bool:
    """Whether times repeat, and far less so within each of the column's few values."""
    if not 1 < len(table.columns[column].unique()) <= len(table) / 2 or not (places := _place_columns(keys)):
        return False
    kinds = [keys[role] for role in ("variable", "statistic") if role in keys]
    repeats = len(table) - 1 - _codes(table, [*places, *kinds]).max()
    left = len(table) - 1 - _codes(table, [*places, *kinds, column]).max()
    return bool(repeats > 0 and left <= repeats / 10)


def advice_on_repeats(table: Table, keys: dict[str, int], flows: list[int]) -> str:
    """For a refusal of repeated times: the column that tells the rows apart, and the options that would use it."""
    places = _place_columns(keys)
    candidates = [column for column in range(min(len(table.names), 100)) if column not in (*places, *flows)]
    candidates.sort(key=lambda column: len(table.columns[column].unique()))
    for column in candidates:
        if _tells_apart(table, {role: place for role, place in keys.items() if place != column}, column):
            return _advice(table, column, table.columns[column].unique().to_pylist())
    return f"{table.as_seen()} State the layout with {option('time_columns')} and {option('station_column')}."


def _advice(table: Table, column: int, names: list[str]) -> str:
    return (
        f"The rows differ in {table.label(column)} ({enumerate_some(name[-40:] for name in names)}). Read one series "
        f"with {option('series', names[0])}, or give "
        f"{option('station_column', table.names[column] or str(table.position(column)))} if these are stations."
    )


def chosen_rows(table: Table, keys: dict[str, int], values: list[int], choice: Choice) -> Table | None:
    """The rows of the series that the user names. A station that has none of them keeps its rows.

    None if the table has only one series.
    """
    kinds = [keys[role] for role in ("series", "variable", "statistic") if role in keys]
    others = [column for column in range(len(table.names)) if column not in (*_place_columns(keys), *kinds, *values)]
    # A column of numbers is searched last, since any of them may have a 2.
    others.sort(key=lambda column: len(table.columns[column].unique()))

    @functools.cache
    def column_with(name: str) -> int | None:
        return next((c for c in (*kinds, *others) if pc.any(pc.equal(table.columns[c], name)).as_py()), None)

    is_chosen: dict[int, Mask] = {}
    names = each_chosen(choice, lambda name: column_with(name) is not None)
    for name in names:
        if (column := column_with(name)) is not None:
            is_chosen[column] = is_chosen.get(column, False) | as_mask(pc.equal(table.columns[column], name))
    if not is_chosen:
        listed = [cell for column in kinds if len(cells := table.columns[column].unique()) > 1 for cell in cells]
        if not listed or not names:
            return None
        nearest = suggest(names[0], (cell.as_py() for cell in listed))
        raise table.source.error(f"no row is of the series '{names[0]}', which {option('series')} names. {nearest}")
    stations = _codes(table, [keys["station"]] if "station" in keys else [])
    keep = np.ones(len(table), bool)
    for rows in is_chosen.values():
        keep &= rows | ~np.isin(stations, stations[rows & keep])
    return table.select(keep)


def one_series_each(table: Table, keys: dict[str, int], role: str, flow: int) -> tuple[Table, list[SeriesChoice]]:
    """Series that follow each other are joined. Of those that disagree, one is read if something speaks for it."""
    column = keys[role]
    names = table.columns[column].unique().to_pylist()
    if len(names) < 2 or (role == "variable" and len({name.casefold().strip(".") for name in names}) < 2):
        return table, []
    rows = pd.DataFrame(
        {
            "station": table.columns[keys["station"]].to_pandas() if "station" in keys else "",
            "series": table.columns[column].to_pandas(),
            "place": _codes(table, _place_columns(keys)),
            "value": table.columns[flow].to_pandas(),
        }
    )
    keep = np.ones(len(table), bool)
    choices = []
    for station, station_rows in _stations_with_several(rows):
        valued = station_rows[station_rows["value"].str.contains(r"\d")]
        if valued["series"].nunique() > 1:
            choice = _choose(table, column, role, station, valued)
            keep[station_rows.index[station_rows["series"].isin(choice.ignored)]] = False
            choices.append(choice)
    return table.select(keep), choices


def _stations_with_several(rows: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    return iter(rows[rows.groupby("station")["series"].transform("nunique") > 1].groupby("station"))


def _standing(name: str) -> int:
    """Observations come first, and simulations last."""
    words = all_words_of(name)
    if not vocabulary.SIMULATED_WORDS.isdisjoint(words):
        return 2
    return 1 if vocabulary.OBSERVED_WORDS.isdisjoint(words) else 0


def _choose(table: Table, column: int, role: str, station: str, rows: pd.DataFrame) -> SeriesChoice:
    lengths = rows["series"].value_counts()
    ranks = {name: _standing(name) for name in lengths.index}
    names = sorted(ranks, key=ranks.__getitem__)
    used = names[:1]
    # An agency's ids are those of one gauge's sensors. Plain names may as well be those of rivers.
    lead = 1.1 if {"id", "version"} & set(words_of(table.names[column])) else 2
    for name in names[1:]:
        shared = rows[rows["series"] == name].merge(rows[rows["series"].isin(used)], on="place")
        is_at_odds = (shared["value_x"] != shared["value_y"]).sum() > min(_MOST_CONFLICTS, lengths[name] // 10)
        if role == "series" and not is_at_odds:
            used.append(name)
        elif ranks[name] == ranks[names[0]] and (role != "series" or lengths[names[0]] < lead * lengths[name]):
            who = f"station {station}" if station else "it"
            raise table.source.error(f"{who} has several series. {_advice(table, column, names)}", table.header_line)
    return SeriesChoice(station, used, [name for name in lengths.index if name not in used])
