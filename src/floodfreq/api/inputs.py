"""What a program hands over, made ready for the same readers and checks as any file."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import ArrayLike

from floodfreq.errors import InputError
from floodfreq.io.detection.row_kinds import LESSER, cell_method, statistic_of
from floodfreq.io.tables.source import Origin, TableInMemory

File: TypeAlias = str | os.PathLike
Table: TypeAlias = File | pd.DataFrame
# An xarray object will do too.
Data: TypeAlias = File | Sequence[File] | pd.Series | pd.DataFrame | ArrayLike
# One number, several, or text such as "1,24".
Numbers: TypeAlias = float | Sequence[float] | str
# As numbers of hours, or with units as in "3d".
Durations: TypeAlias = float | Sequence[float | str] | str
# Each by its name, or by its position from 1.
Columns: TypeAlias = str | int | Sequence[str | int]
# Single years, or text with periods such as "1950-1967,1970-".
Years: TypeAlias = int | Iterable[int | str] | str
# As in "June-September", or the first and the last month by name or number.
Months: TypeAlias = str | Sequence[int | str]
_YEARS = (1000, 2500)


def given_options(arguments: Mapping[str, Any], *others: str) -> dict[str, Any]:
    """A function's arguments that are not None, without those `others`, and with its `study_keys` among them."""
    options = {name: value for name, value in arguments.items() if name not in (*others, "study_keys")}
    study_keys = dict(arguments.get("study_keys", {}))
    if "models" in study_keys:
        if options.get("model") is not None:
            raise InputError("model and models are the same option. Give one of them.")
        options["model"] = study_keys.pop("models")
    options |= study_keys
    return {name: _as_plain(value) for name, value in options.items() if value is not None}


def _as_plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    return list(value) if isinstance(value, range | Set) else value


def discharge_origins(data: Data, station: str | None, has_unit: bool, name: str = "data") -> Sequence[Origin]:
    """`has_unit` says that the caller states the unit of unnamed values."""
    if _are_files(data):
        if station is not None:
            raise InputError("`station` names data in memory. A file's station takes the file's name.")
        return _paths(data)
    frame = _frame_of(data, has_unit)
    return [_in_memory(frame if station is None else frame.assign(station=station), name)]


def table_origins(data: Any, name: str, index: str | None = None) -> Sequence[Origin]:
    """`index` is what an unnamed index holds, where the table has no column for it."""
    if data is None or _are_files(data):
        return _paths(data)
    frame = _from_xarray(data) if _is_xarray(data) else data
    if isinstance(frame, pd.Series):
        frame = frame.to_frame()
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"`{name}` is a {type(data).__name__}. Give a DataFrame or the path of a file.")
    has_key = any(re.search(f"station|site|^id$|{index}", str(column), re.IGNORECASE) for column in frame)
    if index and not any(frame.index.names) and not has_key:
        frame = frame.rename_axis(index)
    return [_in_memory(frame, name)]


def table_origin(data: Any, name: str, index: str | None = None) -> Origin:
    origins = table_origins(data, name, index)
    if len(origins) != 1:
        raise InputError(f"`{name}` takes one table. Give a DataFrame or the path of a file.")
    return origins[0]


def _frame_of(data: Any, has_unit: bool) -> pd.DataFrame:
    data = _from_xarray(data) if _is_xarray(data) else data
    if not isinstance(data, pd.Series | pd.DataFrame):
        data = _series_of(data)
    if isinstance(data, pd.Series):
        unnamed = "discharge" if has_unit else "discharge_m3s"
        data = data.to_frame(data.name if isinstance(data.name, str) and data.name else unnamed)
    if data.empty:
        raise InputError("The data are empty. Check the selection that made them.")
    index = data.index
    if isinstance(index, pd.PeriodIndex):
        is_yearly = index.freqstr.startswith("Y")
        return data.set_axis(index.year.rename("year") if is_yearly else index.to_timestamp().rename("time"))
    if isinstance(index, pd.DatetimeIndex):
        return data.rename_axis("time")
    if any(index.names) or _has_times(data):
        return data
    if pd.api.types.is_numeric_dtype(index):
        are_years = _YEARS[0] <= index.min() and index.max() <= _YEARS[1]
        return data.set_axis(pd.Index(index if are_years else np.arange(1, len(data) + 1), name="year"))
    return data.rename_axis("year" if index.astype(str).str.fullmatch(r"\d{4}").all() else "time")


def _in_memory(frame: pd.DataFrame, name: str) -> TableInMemory:
    if any(frame.index.names):
        frame = frame.reset_index([level for level in frame.index.names if level not in frame.columns])
    names = [" ".join(map(str, label)) if isinstance(label, tuple) else str(label) for label in frame.columns]
    if len(set(names)) < len(names):
        raise InputError(f"{name}: two columns have the same name. Rename one.")
    columns = [pa.Array.from_pandas(_storable(column)) for _, column in frame.items()]
    return TableInMemory(name, pa.table(columns, names))


def _are_files(data: Any) -> bool:
    if isinstance(data, list | tuple | set | Iterator):
        return isinstance(data, Iterator) or all(isinstance(item, str | os.PathLike) for item in data)
    return isinstance(data, str | os.PathLike)


def _paths(files: Any) -> list[Path]:
    return [Path(files)] if isinstance(files, str | os.PathLike) else [Path(file) for file in files or ()]


def _has_times(frame: pd.DataFrame) -> bool:
    """Only a single column of numbers is a bare list of maxima."""
    return frame.shape[1] > 1 or not pd.api.types.is_numeric_dtype(frame.dtypes.iloc[0])


def _series_of(data: Any) -> pd.Series:
    try:
        if isinstance(data, dict):
            return pd.Series(data, dtype=float)
        values = np.ma.filled(data.astype(float), np.nan) if np.ma.isMaskedArray(data) else np.squeeze(data)
        return pd.Series(pd.array(values, dtype="Float64"))
    except (TypeError, ValueError):
        raise InputError(
            f"The data are a {type(data).__name__} that is no list of numbers. Give files, a Series, a DataFrame, or "
            "one row of annual maxima."
        ) from None


def _is_xarray(data: Any) -> bool:
    return type(data).__module__.startswith("xarray")


def _from_xarray(data: Any) -> pd.DataFrame | pd.Series:
    """Each variable's name gains its `units`, and a cell method such as minimum. Other coordinates are left behind."""
    data = data.reset_coords(drop=True)
    variables = data.data_vars if hasattr(data, "data_vars") else {data.name or "discharge": data}
    columns = {}
    for name, variable in variables.items():
        unit = variable.attrs.get("units")
        method = cell_method(str(variable.attrs.get("cell_methods", "")), ())
        label = f"{name} {method}" if statistic_of(method) == LESSER else str(name)
        columns[f"{label} ({unit})" if unit else label] = variable.to_series()
    frame = pd.DataFrame(columns)
    return frame.rename_axis(None) if frame.index.name == "dim_0" else frame


def _storable(column: pd.Series) -> pd.Series:
    if isinstance(column.dtype, pd.DatetimeTZDtype):
        # Days stay the local days that they are. Other times keep their offsets, as in an agency's file.
        local = column.dt.tz_localize(None)
        if (local.dropna().diff().dropna() % pd.Timedelta(days=1) == pd.Timedelta(0)).all():
            return local
        return column.astype("str")
    if pd.api.types.is_float_dtype(column):
        return column.astype("float64")
    if pd.api.types.is_integer_dtype(column) or pd.api.types.is_datetime64_dtype(column):
        return column
    return column.astype("str")
