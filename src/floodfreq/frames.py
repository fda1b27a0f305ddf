"""Small operations on tables that many steps need."""

import functools
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd


def typed_table(rows: Sequence[tuple], types: Mapping[str, Any]) -> pd.DataFrame:
    """With these columns and types, even if there are no rows."""
    return _table_of(types, zip(*rows, strict=True)) if rows else _empty_table(tuple(types.items())).copy()


def _table_of(types: Mapping[str, Any], cells: Iterable[tuple]) -> pd.DataFrame:
    columns = {name: pd.Series(values, dtype=kind) for (name, kind), values in zip(types.items(), cells, strict=True)}
    return pd.DataFrame(columns, copy=False)


@functools.cache
def _empty_table(types: tuple[tuple[str, Any], ...]) -> pd.DataFrame:
    """Most tables of findings and events are empty, and a copy is several times as quick."""
    return _table_of(dict(types), [()] * len(types))


def join_parts(parts: list[pd.DataFrame], columns: list[str] | None = None) -> pd.DataFrame:
    # An empty part has no types of its own, and would turn numbers into objects.
    filled = [part for part in parts if len(part)] or parts[:1] or [pd.DataFrame(columns=columns)]
    table = pd.concat(filled, ignore_index=True) if len(filled) > 1 else filled[0].reset_index(drop=True)
    return table if columns is None else table[columns]


def led_by(keys: Mapping[str, object], table: pd.DataFrame) -> pd.DataFrame:
    """With constant columns in front."""
    return table.assign(**keys)[[*keys, *table.columns]]


def by_station(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Each station's rows. A table that no step wrote has no columns, and no stations."""
    return dict(iter(table.groupby("station"))) if len(table) else {}
