"""The Python API: the commands `floodfreq maxima`, `fit` and `predict` as functions."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from floodfreq.study.file_regional import with_regional
from floodfreq.study.options import analysis_from
from floodfreq.study.single_files import FileResults
from floodfreq.study.site_files import predict_file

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
    the tables `qdf_parameters`, `peak_ratios` and `qdf_errors`. With `regional`, `site` and perhaps `regional_model`,
    `return_levels` also has the regional prediction and the two combined.
    """
    folder, site = (Path(path) if (path := options.pop(name, None)) else None for name in ("regional", "site"))
    regional_model = options.pop("regional_model", None)
    return with_regional(_read(files, area, options | {"models": model}), folder, site, regional_model, area).tables


def predict(
    results: str | os.PathLike, sites: str | os.PathLike, *, model: str | None = None, **options: Any
) -> dict[str, pd.DataFrame]:
    """The tables `site_predictions` and `site_notes` of a file of ungauged sites, from a finished study.

    `options` takes `return_periods`, `interval` and `predictive`. Read the notes: they name the sites left out.
    """
    table, notes = predict_file(Path(results), Path(sites), model, **options)
    return {"site_predictions": table, "site_notes": pd.DataFrame({"note": notes})}
