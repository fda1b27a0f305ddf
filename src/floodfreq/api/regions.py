"""A regional model without a study."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from floodfreq.api.inputs import Data, File, Table, staging
from floodfreq.api.results import Results, warn_of_findings
from floodfreq.errors import InputError
from floodfreq.study.files import replacing
from floodfreq.study.store import folder


class FittedRegion(Results):
    """What `fit_region` returns: its tables, and a model that `predict` takes."""

    def __init__(self, tables: Mapping[str, pd.DataFrame], model: str, stored: bytes) -> None:
        super().__init__(tables)
        self.model, self._stored = model, stored

    def save(self, results: File) -> Path:
        """Store the model in a folder that `predict` and the command `floodfreq predict` read.

        Args:
            results: The folder. It may hold models that were saved earlier, but not a study's results.

        Returns:
            That folder.
        """
        from floodfreq.study.store.model_files import read_about
        from floodfreq.study.store.ownership import MARKER

        path = Path(results) / folder.model_path(self.model)
        if (Path(results) / MARKER).exists():
            raise InputError(f"{results}: it holds the results of a study. Choose another folder.")
        if path.exists():
            # Only an earlier model may be replaced, and any other file fails here.
            read_about(path)
        with replacing(path) as temporary:
            temporary.write_bytes(self._stored)
        return Path(results)


def fit_region(
    maxima: Data,
    catchments: Table,
    *,
    model: str = "ensemble",
    predictors: str | Sequence[str] | None = None,
    coordinates: Sequence[str] | None = None,
    exclude: str | Sequence[str] | None = None,
    cross_validate: bool = False,
    folds: int | Table | None = None,
    durations: float | Sequence[float] | None = None,
    return_periods: float | Sequence[float] | None = None,
    interval: float | None = None,
    seed: int | None = None,
    unit: str | None = None,
    priors: str | None = None,
    regional_keys: Mapping[str, Any] | None = None,
) -> FittedRegion:
    """Fit a model for ungauged sites to the gauged catchments of a region. Its numbers equal a study's.

    Args:
        maxima: The floods of all stations, with the columns `station`, `year`, `duration_h` and `discharge_m3s`, or
            anything else that `floodfreq.maxima` takes.
        catchments: A row for each station, with `station`, `area_km2` and numeric descriptors.
        model: A regional model, such as `ensemble`, `gam` or `index_flood`.
        predictors: The columns to use. By default all, or for a regression those that a selection picks from many.
        coordinates: The east and north columns. With them, nearby gauges help the ensemble.
        exclude: Columns that are no descriptors.
        cross_validate: Also predict each station without its own floods, and score that.
        folds: The number of folds for that, 10 by default, or a table of `station` and `fold`.
        durations: In hours. By default those of the data.
        return_periods: In years: the default of later predictions.
        interval: The probability between the bounds, 0.9 by default.
        seed: The seed of all random numbers.
        unit: The unit of floods whose column does not state one.
        priors: `default`, or `paper` for the published priors.
        regional_keys: Any further keys of a study file's section `regional`.

    Returns:
        The model, with the tables `catchments`, `annual_maxima` and `screening`. Cross-validation adds
        `cv_predictions`, `cv_scores`, `cv_levels`, `quantile_scores` and `exceedance_ratios`.

    Raises:
        InputError: If the data or a keyword cannot be used. The message gives the remedy.
    """
    from floodfreq.study.commands.options import analysis_from
    from floodfreq.study.commands.region_fit import fit_one_model, regional_from
    from floodfreq.study.store.model_files import save_model

    shared = {"durations": durations, "return_periods": return_periods, "interval": interval, "seed": seed}
    analysis = analysis_from(shared | {"unit": unit, "priors": priors})
    with staging(unit is not None) as staged:
        keys = {
            "models": [model],
            "predictors": predictors if isinstance(predictors, str | None) else list(predictors),
            "coordinates": coordinates,
            "exclude": exclude,
            "folds": folds if isinstance(folds, int | None) else str(staged.table(folds, "folds", "station")),
        }
        regional = regional_from(
            dict(regional_keys or {}) | {key: value for key, value in keys.items() if value is not None},
            analysis.priors,
        )
        (table,) = staged.tables(catchments, "catchments", "station")
        about, fitted, tables = fit_one_model(staged.discharge(maxima), table, analysis, regional, cross_validate)
        save_model(stored := staged.folder / "model.npz", about, fitted)
        region = FittedRegion(tables, about.model, stored.read_bytes())
    warn_of_findings(region)
    return region
