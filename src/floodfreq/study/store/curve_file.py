"""All curves of a study in one npz file. docs/results.md describes the format."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

from floodfreq import __version__
from floodfreq.study.store.archives import as_array, reading_arrays, write_arrays

FORMAT = 1
_NAMES = ("station", "model", "place", "unit")
# Each distinct array is stored once: all curves share their periods, and several models their draws.
_ARRAYS = {"periods": (np.float64, np.float64), "levels": (np.float64, np.float32), "positions": (np.int8, np.int8)}


def save_curves(path: Path | str, curves: pd.DataFrame) -> None:
    """`curves` is from `curves_of_places`."""
    curves = curves.sort_values(["place", "station", "model", "duration_h"], kind="stable")
    about: dict[str, object] = {"format": FORMAT, "version": __version__}
    arrays = {name: curves[name].to_numpy(dtype=float) for name in ("duration_h", "interval")}
    for name in _NAMES:
        codes, names = pd.factorize(curves[name])
        about[name] = list(names)
        arrays[name] = codes.astype(np.int32)
    for name, (in_memory, stored) in _ARRAYS.items():
        numbers: dict[bytes, int] = {}
        arrays[f"{name}_of_curve"] = np.array(
            [numbers.setdefault(cell, len(numbers)) for cell in curves[name]], np.int32
        )
        arrays[f"{name}_sizes"] = np.array([len(cell) // np.dtype(in_memory).itemsize for cell in numbers], np.int32)
        arrays[name] = np.frombuffer(b"".join(numbers), in_memory).astype(stored)
    write_arrays(path, {"about": as_array(json.dumps(about))} | arrays, stored_as_is=("levels", "positions"))


def load_curves(path: Path) -> pd.DataFrame:
    with reading_arrays(path, FORMAT, "file of curves") as (about, arrays):
        columns = {name: pd.array(about[name], dtype="str")[arrays[name]] for name in _NAMES}
        columns |= {name: arrays[name] for name in ("duration_h", "interval")}
        for name, (in_memory, _) in _ARRAYS.items():
            distinct = np.split(arrays[name].astype(in_memory), np.cumsum(arrays[f"{name}_sizes"])[:-1])
            cells = [values.tobytes() for values in distinct]
            columns[name] = [cells[number] for number in arrays[f"{name}_of_curve"]]
        return pd.DataFrame(columns)
