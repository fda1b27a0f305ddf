"""Tables with one row a station: catchment descriptors, ungauged sites, and cross-validation folds."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from floodfreq.arrays import Floats, Ints, Mask, first_true
from floodfreq.design.columns import GAUGE
from floodfreq.errors import InputError, suggest
from floodfreq.io.inputs.reading import clean_station
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.layout import is_value
from floodfreq.io.tables.numbers import read_numbers
from floodfreq.io.tables.opening import open_table
from floodfreq.io.tables.source import Origin
from floodfreq.io.tables.table import Table, as_mask
from floodfreq.io.vocabulary import role_of, same_name, words_of
from floodfreq.regional.core.region import AREA

_TOTALS = r"^(total|sum|mean|average|median):?$"
_AREA_NAMES = (AREA, "catchment_area_km2", "drainage_area_km2", "basin_area_km2")
_GAUGE_NAMES = (GAUGE, "gage")
_NO_GAUGE = ("", "-", "–", "na", "n/a", "#n/a", "nan", "null", "none", "no")


@dataclass(frozen=True)
class StationTable:
    """`values` has the columns of numbers, indexed by station; `faults` says why each other column is not.

    `texts` has every column as it was written, and `lines` each row's place in the file.
    """

    path: Path
    values: pd.DataFrame
    faults: dict[str, str]
    texts: pd.DataFrame
    lines: Ints
    guessed_encoding: str | None = None

    def select(self, rows: Mask | Ints) -> Self:
        return replace(self, values=self.values.iloc[rows], texts=self.texts.iloc[rows], lines=self.lines[rows])

    def with_columns(self, columns: Mapping[str, Floats | float]) -> Self:
        return replace(self, values=self.values.assign(**columns), texts=self.texts.assign(**columns))

    def has(self, name: str) -> bool:
        return name in self.texts or any(same_name(column, name) for column in self.texts)

    def find(self, name: str, purpose: str) -> str:
        """A column's own name, from that or a near spelling, such as another letter case."""
        names = [*self.values.columns, *self.faults]
        spelling = name if name in names else next((column for column in names if same_name(column, name)), None)
        if spelling is None:
            raise InputError(f"{self.path}: there is no column '{name}', which {purpose} needs. {suggest(name, names)}")
        return spelling

    def column(self, name: str, purpose: str) -> pd.Series:
        if (spelling := self.find(name, purpose)) in self.faults:
            raise InputError(f"{self.faults[spelling]} ({purpose} needs this column.)")
        return self.values[spelling]

    def named_gauges(self) -> list[str]:
        """Each row's cell in the column `gauge`. It is empty where the row names none."""
        column = next((name for name in self.texts if _is_gauge_column(name)), None)
        cells = [""] * len(self.texts) if column is None else map(clean_station, self.texts[column].fillna(""))
        return ["" if cell.lower() in _NO_GAUGE else cell for cell in cells]

    def unread_gauge_columns(self) -> list[str]:
        """Those such as `gauge_id`, which may hold the rows' own ids as well as those of their gauges."""
        of_gauges = [
            name for name in self.texts if role_of(name) == "station" and name.lower().startswith(_GAUGE_NAMES)
        ]
        return [] if any(map(_is_gauge_column, of_gauges)) else of_gauges


def _is_gauge_column(name: str) -> bool:
    return any(same_name(name, wanted) for wanted in _GAUGE_NAMES)


def read_station_table(path: Origin, options: ReadOptions) -> StationTable:
    """Sorted by station, with each station once."""
    options = options.for_other_table(path)
    table = open_table(path, options)
    # A line of text beneath the table fills one cell only.
    rows = _parse(table.select(table.filled_cells() > 1), _station_column(table), options)
    stations, repeats = rows.values.index, rows.values.reset_index(allow_duplicates=True).duplicated().to_numpy()
    if (row := first_true(stations.duplicated() & ~repeats)) is not None:
        problem = f"station {stations[row]} is listed a second time, with other values. Keep one row."
        raise table.source.error(problem, int(rows.lines[row]))
    rows = rows.select(~repeats)
    return rows.select(rows.values.index.argsort())


def read_site_table(path: Origin, options: ReadOptions) -> StationTable:
    """Every row in the file's order, even where names repeat."""
    options = options.for_other_table(path)
    table = open_table(path, options)
    # A rule of dashes or backticks is no site.
    has_words = [as_mask(pc.match_substring_regex(cells, r"[\pL\pN]")) for cells in table.columns]
    return _parse(table.select(np.logical_or.reduce(has_words)), _station_column(table, of_sites=True), options)


def _parse(table: Table, key: int, options: ReadOptions) -> StationTable:
    others = [column for column, name in enumerate(table.names) if column != key and name]
    table = table.select(~as_mask(pc.match_substring_regex(table.columns[key], _TOTALS, ignore_case=True)))
    stations = pd.Index([clean_station(name) for name in table.columns[key].to_pylist()], dtype="str", name="station")
    if (row := first_true(stations == "")) is not None:
        raise table.error(row, f"the {table.names[key]} is missing. Write it on every row.")
    values, faults, texts, area = {}, {}, {}, table.find(*_AREA_NAMES)
    for column in others:
        name = AREA if column == area else table.names[column]
        if name in texts:
            raise table.source.error(f"two columns are called '{name}'. Rename one.")
        texts[name] = table.columns[column].to_pylist()
        if name == AREA:
            # Much depends on the area without asking for it by name, so its faults cannot wait.
            values[name] = read_numbers(table, column, options.decimal).values
            continue
        try:
            values[name] = _numeric_column(table, column, options)
        except InputError as error:
            faults[name] = str(error)
    if AREA in values and (row := first_true(values[AREA] <= 0)) is not None:
        raise table.error(row, f"the area of station {stations[row]} is not above zero. Correct it, or leave it empty.")
    numbers, written = pd.DataFrame(values, stations), pd.DataFrame(texts, stations)
    return StationTable(table.source.path, numbers, faults, written, table.lines, table.source.guessed_encoding)


def _station_column(table: Table, of_sites: bool = False) -> int:
    """In a table `of_sites`, a column `gauge` names them only if no other can."""
    candidates = [column for column, name in enumerate(table.names) if role_of(name) == "station"]
    if not candidates:
        raise table.source.error("there is no column 'station' or 'site'. Give that name to the column of ids.")
    words = {column: words_of(table.names[column]) for column in candidates}
    return min(
        candidates,
        key=lambda column: (
            of_sites and _is_gauge_column(table.names[column]),
            words[column] not in (["station"], ["site"]),
            words[column] == ["id"],
            "name" in words[column],
        ),
    )


def _numeric_column(table: Table, column: int, options: ReadOptions) -> np.ndarray:
    sample = table.sample(column)
    if sample and not any(map(is_value, sample)):
        raise table.source.error(
            f"column '{table.names[column]}' holds text, such as '{sample[0][:40]}'. Code it as numbers, or "
            "leave it out."
        )
    return read_numbers(table, column, options.decimal).values
