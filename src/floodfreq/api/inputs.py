"""Data in memory, written to temporary files so that they pass through the same readers and checks as any file."""

import contextlib
import os
import re
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from floodfreq.errors import InputError

File: TypeAlias = str | os.PathLike
Table: TypeAlias = File | pd.DataFrame
# An xarray object will do too.
Data: TypeAlias = File | Sequence[File] | pd.Series | pd.DataFrame | ArrayLike
_YEARS = (1000, 2500)


class Staging:
    """Turns each argument into paths. `has_unit` says that the caller states the unit of unnamed values."""

    def __init__(self, folder: Path, has_unit: bool) -> None:
        self.folder, self.has_unit = folder, has_unit

    def discharge(self, data: Data, station: str | None = None) -> list[Path]:
        if _are_files(data):
            if station is not None:
                raise InputError("`station` names data in memory. A file's station takes the file's name.")
            return _paths(data)
        frame = self._frame_of(data)
        return [self._written(frame if station is None else frame.assign(station=station), "data")]

    def tables(self, data: Table | Sequence[File] | None, name: str, index: str | None = None) -> list[Path]:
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
        return [self._written(frame, name)]

    def table(self, data: Table | None, name: str, index: str | None = None) -> Path | None:
        return next(iter(self.tables(data, name, index)), None)

    def _frame_of(self, data: Any) -> pd.DataFrame:
        data = _from_xarray(data) if _is_xarray(data) else data
        if not isinstance(data, pd.Series | pd.DataFrame):
            data = _series_of(data)
        if isinstance(data, pd.Series):
            is_named = isinstance(data.name, str) and data.name
            data = data.to_frame(data.name if is_named else "discharge" if self.has_unit else "discharge_m3s")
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

    def _written(self, frame: pd.DataFrame, name: str) -> Path:
        if any(frame.index.names):
            frame = frame.reset_index([level for level in frame.index.names if level not in frame.columns])
        names = [" ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in frame.columns]
        if len(set(names)) < len(names):
            raise InputError(f"{name}: two columns have the same name. Rename one.")
        columns = {
            name: _storable(column)
            for name, (_, column) in zip(names, frame.reset_index(drop=True).items(), strict=True)
        }
        pd.DataFrame(columns).to_parquet(path := self.folder / name, index=False)
        return path


@contextlib.contextmanager
def staging(has_unit: bool = False) -> Iterator[Staging]:
    """Messages then name `data` or `sites`, and not the temporary folder."""
    with tempfile.TemporaryDirectory(prefix="floodfreq-") as folder:
        try:
            yield Staging(Path(folder), has_unit)
        except InputError as error:
            raise InputError(str(error).replace(folder + os.sep, "")) from None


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
    """Each variable's name gains its `units`. Coordinates that are no dimension are left behind."""
    data = data.reset_coords(drop=True)
    variables = data.data_vars if hasattr(data, "data_vars") else {data.name or "discharge": data}
    columns = {}
    for name, variable in variables.items():
        unit = variable.attrs.get("units")
        columns[f"{name} ({unit})" if unit else str(name)] = variable.to_series()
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
