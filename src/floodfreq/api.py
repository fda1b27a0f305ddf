"""The Python API: the commands `floodfreq maxima` and `floodfreq fit` as functions."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from floodfreq.study.single_files import FileResults, analysis_from

Files = str | os.PathLike | Sequence[str | os.PathLike]


def _read(files: Files, area: float | None, options: dict[str, Any]) -> FileResults:
    paths = [Path(files)] if isinstance(files, str | os.PathLike) else [Path(file) for file in files]
    return FileResults.read(paths, analysis_from(options), area)


def maxima(files: Files, *, area: float | None = None, **options: Any) -> dict[str, pd.DataFrame]:
    """The tables `annual_maxima`, `coverage` and `screening` of one file or several.

    `area` is in km². `options` are the command's, such as `durations=[1, 24]`, `year_start=10` or `unit="l/s"`.
    Read `screening`: it says what was assumed and left out. Bad input raises `InputError`.
    """
    return _read(files, area, options).tables


def fit(
    files: Files, *, model: str | Sequence[str] = "gev", area: float | None = None, **options: Any
) -> dict[str, pd.DataFrame]:
    """The tables of `maxima`, with `return_levels` and `gev_parameters`.

    `options` also takes `return_periods`, `interval`, `seed`, `fit_durations` and `likelihood`. A QDF model adds
    the tables `qdf_parameters`, `peak_ratios` and `qdf_errors`.
    """
    return _read(files, area, options | {"models": model}).fitted().tables
