"""Tables with one row a station: catchment descriptors, and cross-validation folds."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from floodfreq.errors import InputError, suggest
from floodfreq.io.layout import is_value
from floodfreq.io.numbers import read_numbers
from floodfreq.io.options import ReadOptions
from floodfreq.io.reading import clean_station
from floodfreq.io.source import load_source
from floodfreq.io.table import Table, as_mask, is_filled, read_table
from floodfreq.io.vocabulary import role_of, same_name, words_of

AREA = "area_km2"
_TOTALS = r"^(total|sum|mean|average|median):?$"
_AREA_NAMES = (AREA, "catchment_area_km2", "drainage_area_km2", "basin_area_km2")


@dataclass(frozen=True)
class StationTable:
    """`values` has the columns of numbers, indexed by station; `faults` says why each other column is not.

    `texts` has every column as it was written.
    """

    path: Path
    values: pd.DataFrame
    faults: dict[str, str]
    texts: pd.DataFrame

    def find(self, name: str, purpose: str) -> str:
        """A column's own name, from that or a near spelling, such as another letter case."""
        names = [*self.values.columns, *self.faults]
        found = name if name in names else next((own for own in names if same_name(own, name)), None)
        if found is None:
            raise InputError(f"{self.path}: there is no column '{name}', which {purpose} needs. {suggest(name, names)}")
        return found

    def column(self, name: str, purpose: str) -> pd.Series:
        if (found := self.find(name, purpose)) in self.faults:
            raise InputError(f"{self.faults[found]} ({purpose} needs this column.)")
        return self.values[found]


def read_station_table(path: Path, options: ReadOptions) -> StationTable:
    table = read_table(load_source(path, options.encoding), options.sheet)
    key = _station_column(table)
    others = [column for column, name in enumerate(table.names) if column != key and name]
    # A line of text beneath the table fills one cell only.
    table = table.select(np.sum([is_filled(cells) for cells in table.columns], axis=0) > 1)
    table = table.select(~as_mask(pc.match_substring_regex(table.columns[key], _TOTALS, ignore_case=True)))
    stations = pd.Index([clean_station(name) for name in table.columns[key].to_pylist()], dtype="str", name="station")
    for row in np.flatnonzero(stations == "")[:1]:
        raise table.error(row, "the station is missing. Write it on every row.")
    values, faults, texts, area = {}, {}, {}, table.find(*_AREA_NAMES)
    for column in others:
        name = AREA if column == area else table.names[column]
        if name in values or name in faults:
            raise table.source.error(f"two columns are called '{name}'. Rename one.")
        texts[name] = table.columns[column].to_pylist()
        try:
            values[name] = _numeric_column(table, column, options)
        except InputError as error:
            faults[name] = str(error)
    frame = pd.DataFrame(values, index=stations)
    repeats = frame.reset_index(allow_duplicates=True).duplicated().to_numpy()
    for row in np.flatnonzero(stations.duplicated() & ~repeats)[:1]:
        raise table.error(row, f"station {stations[row]} is listed a second time, with other values. Keep one row.")
    for row in np.flatnonzero(frame[AREA] <= 0)[:1] if AREA in frame else ():
        raise table.error(row, f"the area of station {stations[row]} is not above zero. Correct it, or leave it empty.")
    return StationTable(
        path, frame[~repeats].sort_index(), faults, pd.DataFrame(texts, stations)[~repeats].sort_index()
    )


def _station_column(table: Table) -> int:
    found = [column for column, name in enumerate(table.names) if role_of(name) == "station"]
    if not found:
        raise table.source.error("there is no column 'station'. Give that name to the column of station ids.")
    words = {column: words_of(table.names[column]) for column in found}
    return min(
        found, key=lambda column: (words[column] != ["station"], words[column] == ["id"], "name" in words[column])
    )


def _numeric_column(table: Table, column: int, options: ReadOptions) -> np.ndarray:
    sample = table.sample(column)
    if sample and not any(map(is_value, sample)):
        raise table.source.error(
            f"column '{table.names[column]}' holds text, such as '{sample[0][:40]}'. Code it as numbers, or "
            "leave it out."
        )
    return read_numbers(table, column, options.decimal).values
