"""Result tables as CSV."""

from pathlib import Path

import numpy as np
import pandas as pd

from floodfreq.files import write_text
from floodfreq.io.inputs.reading import clean_station

# Users' own words, and texts that could pass for numbers.
_NAME_COLUMNS = (
    *"station predictor descriptor region subregion season site site_label neighbour population rating gauge".split(),
    "reservoir",
)
_TIME_COLUMNS = "time date peak_time start peak_date recession_start end fit_durations durations".split()
_TEXT_COLUMNS = [
    *_NAME_COLUMNS,
    *_TIME_COLUMNS,
    *"finding detail name term collinear_with outside_range note cautions severity fields caution text reason".split(),
    "shape_names",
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
    try:
        table = pd.read_csv(path, dtype=dict.fromkeys(_TEXT_COLUMNS, "str"), keep_default_na=False, na_values=[""])
    except pd.errors.EmptyDataError:
        return pd.DataFrame()
    for name in set(_NAME_COLUMNS) & set(table.columns):
        table[name] = (
            table[name].map({text: clean_station(text) for text in table[name].dropna().unique()}).astype("str")
        )
    return table.rename(columns=clean_station)
