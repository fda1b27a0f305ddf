"""Result tables as CSV, and the Parquet files that pass between rules."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from floodfreq.io.reading import clean_station
from floodfreq.series.record import Record
from floodfreq.study.files import replacing, write_text

# Users' own words, and texts that could pass for numbers.
_NAME_COLUMNS = "station predictor descriptor region subregion season site".split()
_TIME_COLUMNS = "time date peak_time start peak_date recession_start end fit_durations durations".split()
_TEXT_COLUMNS = [
    *_NAME_COLUMNS,
    *_TIME_COLUMNS,
    *"finding detail name term collinear_with outside_range note cautions".split(),
]


def to_csv(table: pd.DataFrame) -> str:
    """Ten significant digits. Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    safe = {name: _defuse(column) for name, column in table.items() if pd.api.types.is_string_dtype(column)}
    table = table.assign(**safe).set_axis(_defuse(pd.Series(table.columns, dtype="str")), axis=1)
    # Formatting each distinct number once, outside pandas, takes a third of the time.
    numbers = {
        place: _ten_digits(table.iloc[:, place].to_numpy())
        for place, kind in enumerate(table.dtypes)
        if kind == np.float64
    }
    for place, texts in numbers.items():
        table.isetitem(place, texts)
    return table.to_csv(index=False, float_format="%.10g", lineterminator="\n")


def _ten_digits(values: np.ndarray) -> np.ndarray:
    codes, distinct = pd.factorize(values)
    return np.array([*(f"{value:.10g}" for value in distinct.tolist()), ""], dtype=object)[codes]


def _defuse(text: pd.Series) -> pd.Series:
    return text.astype("str").str.replace(r"^([=+\-@\t\r])", r"'\1", regex=True)


def write_result(table: pd.DataFrame, path: Path | str) -> None:
    write_text(path, to_csv(table))


def read_result(path: Path | str) -> pd.DataFrame:
    # A station may be called NA.
    table = pd.read_csv(path, dtype=dict.fromkeys(_TEXT_COLUMNS, "str"), keep_default_na=False, na_values=[""])
    for name in set(_NAME_COLUMNS) & set(table.columns):
        table[name] = (
            table[name].map({text: clean_station(text) for text in table[name].dropna().unique()}).astype("str")
        )
    return table.rename(columns=clean_station)


def read_results(paths: Iterable[str]) -> dict[str, pd.DataFrame]:
    return {Path(path).stem: read_result(path) for path in paths}


def write_part(table: pd.DataFrame, path: Path | str) -> None:
    with replacing(path) as temporary:
        table.to_parquet(temporary, index=False)


def write_parts(tables: Mapping[str, pd.DataFrame], paths: Mapping[str, str]) -> None:
    """Each table to the path of its name."""
    for name, table in tables.items():
        write_part(table, paths[name])


def read_parts(paths: Iterable[str]) -> pd.DataFrame:
    return join_parts([pd.read_parquet(Path(path)) for path in paths])


def join_parts(parts: list[pd.DataFrame], columns: list[str] | None = None) -> pd.DataFrame:
    # An empty part has no types of its own, and would turn numbers into objects.
    filled = [part for part in parts if len(part)] or parts[:1] or [pd.DataFrame(columns=columns)]
    table = pd.concat(filled, ignore_index=True)
    return table if columns is None else table[columns]


def led_by(keys: Mapping[str, object], table: pd.DataFrame) -> pd.DataFrame:
    """With constant columns in front."""
    return table.assign(**keys)[[*keys, *table.columns]]


def write_records(records: dict[str, list[Record]], path: Path | str) -> None:
    """One row for each record, with its times and values as arrays."""
    rows = [(r.station, r.times, r.discharge_m3s) for group in records.values() for r in group]
    write_part(pd.DataFrame(rows, columns=["station", "times", "discharge_m3s"]), path)


def read_records(paths: Iterable[str]) -> dict[str, list[Record]]:
    records: dict[str, list[Record]] = {}
    for station, times, discharge in read_parts(paths).itertuples(index=False):
        records.setdefault(station, []).append(Record(station, np.array(times), np.array(discharge, dtype=float)))
    return records
