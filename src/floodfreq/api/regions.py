"""Ungauged sites: a regional model without a study, and its predictions."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from floodfreq.api.documentation import with_documented_options
from floodfreq.api.inputs import Data, Durations, File, Numbers, Table, discharge_origins, given_options, table_origin
from floodfreq.api.results import Results, models_of, results_of, warn_of
from floodfreq.errors import InputError
from floodfreq.option_names import naming_options
from floodfreq.options.naming import as_keyword
from floodfreq.study.store import folder
from floodfreq.waiting import waiting


class FittedRegion(Results):
    """What `fit_region` returns: its tables, and a model that `predict` takes.

    Attributes
    ----------
    model : str
        The model's name.
    """

    def __init__(self, tables: Mapping[str, pd.DataFrame], model: str, stored: Any) -> None:
        super().__init__(tables)
        self.model = model
        self._stored = stored
        self._models = [stored]

    def save(self, results: File) -> Path:
        """Store the model and its gauges' design floods in a folder, for `predict` and `floodfreq predict`.

        Parameters
        ----------
        results : File
            The folder. It may hold models that were saved earlier, but not a study's results.

        Returns
        -------
        Path
            That folder.
        """
        from floodfreq.study.store.gauge_files import save_gauges
        from floodfreq.study.store.model_files import read_about, save_model
        from floodfreq.study.store.ownership import MARKER

        path = Path(results) / folder.model_path(self.model)
        if (Path(results) / MARKER).exists():
            raise InputError(f"{results}: it holds the results of a study. Choose another folder.")
        if path.exists():
            # Only an earlier model may be replaced, and any other file fails here.
            read_about(path)
        save_gauges(path, self._stored.gauges())
        save_model(path, self._stored.about, self._stored.load())
        return Path(results)


@with_documented_options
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
    durations: Durations | None = None,
    return_periods: Numbers | None = None,
    interval: float | None = None,
    seed: int | None = None,
    unit: str | None = None,
    priors: str | None = None,
    fit_to: str | None = None,
    regional_keys: Mapping[str, Any] | None = None,
) -> FittedRegion:
    """Fit a model for ungauged sites to the gauged catchments of a region. Its numbers equal a study's.

    Parameters
    ----------
    maxima : Data
        The floods of all stations, with the columns `station`, `year`, `duration_h` and `discharge_m3s`, or anything
        else that `floodfreq.maxima` takes.
    catchments : Table
        A row for each station, with `station`, `area_km2` and numeric descriptors.
    {options}

    Returns
    -------
    FittedRegion
        The model, with the tables of `maxima` and `catchments`. Cross-validation adds `cv_levels`, `quantile_scores`,
        `exceedance_ratios` and these:

        - `cv_predictions`: model, station, duration_h, fold, observed, predicted, lower, upper, crps, pit. They
          concern the median flood, in l/s/km².
        - `cv_scores`: model, duration_h, metric, value.

    Raises
    ------
    InputError
        If the data or a keyword cannot be used. The message gives the remedy.

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> import floodfreq
    >>> catchments = pd.DataFrame({"station": list("ABCDEFGHIJKL"), "area_km2": np.geomspace(10, 2000, 12)})
    >>> floods = catchments.merge(pd.DataFrame({"year": range(1990, 2020)}), how="cross")
    >>> growth = 1 + 0.25 * np.random.default_rng(1).gumbel(size=len(floods))
    >>> floods = floods.assign(peak_m3s=floods.pop("area_km2") ** 0.8 * growth)
    >>> region = floodfreq.fit_region(floods, catchments, model="loglinear", predictors=["log(area_km2)"])
    >>> bridge = pd.DataFrame({"site": ["bridge"], "area_km2": [150]})
    >>> prediction = floodfreq.predict(region, bridge, return_periods=[2])
    >>> round(prediction["site_predictions"]["design_m3s"].item(), -1)
    60.0
    """
    from floodfreq.pipeline.memory.regional import fit_regional_model

    shared = {"durations": durations, "return_periods": return_periods, "interval": interval, "seed": seed}
    given = given_options(shared | {"unit": unit, "priors": priors, "fit_to": fit_to})
    is_table = isinstance(folds, str | os.PathLike | pd.DataFrame | pd.Series)
    named = {
        "predictors": predictors,
        "coordinates": coordinates,
        "exclude": exclude,
        "folds": None if is_table else folds,
    }
    with naming_options(as_keyword), waiting():
        outcome, stored = fit_regional_model(
            discharge_origins(maxima, None, unit is not None),
            table_origin(catchments, "catchments", "station"),
            model,
            cross_validate,
            given,
            dict(regional_keys or {}) | given_options(named),
            table_origin(folds, "folds", "station") if is_table else None,
        )
        warn_of(outcome, stacklevel=3)
    return FittedRegion(outcome.tables, stored.about.model, stored)


@with_documented_options
def predict(
    results: File | Results,
    sites: Table | None = None,
    *,
    area: float | None = None,
    at: Numbers | None = None,
    gauge: str | None = None,
    site_name: str | None = None,
    model: str | None = None,
    return_periods: Numbers | None = None,
    interval: float | None = None,
    predictive: bool = False,
    explain: bool = False,
    climate_factor: float | str | Mapping[float, float] | None = None,
    output_unit: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    **study_keys: Any,
) -> Results:
    """Predict the floods of ungauged sites.

    Parameters
    ----------
    results : File | Results
        A ready-made region: `usa`, `australia` or `norway`. Or what `fit_region` or `read_results` returned, a folder
        that a region saved, or a study's results folder.
    sites : Table, optional
        A row for each site, with `site` and the descriptors. The ensemble can do without some of them. A column
        `gauge` may name a station on the site's river.
    {options}
    **study_keys
        Further keys of a study file without their section, as release 0.1.0 took them.

    Returns
    -------
    Results
        The curves, of which the recommended one is that of the design floods, and these tables:

        - `site_predictions`: site, model, duration_h, return_period, estimate_lskm2, lower_lskm2, upper_lskm2,
          estimate_m3s, lower_m3s, upper_m3s, outside_range, site_label, cautions, any volumes, design_lskm2,
          design_m3s. Design with the last two, and not with the estimate.
        - `site_notes`: note, finding, severity, fields. Read them: they name the sites that were left out.

    Raises
    ------
    InputError
        If the data or a keyword cannot be used. The message gives the remedy.

    See Also
    --------
    fit_region : Its example goes on to a prediction.
    """
    given = given_options(locals(), "results", "sites")
    from floodfreq.pipeline.memory.regional import predict_floods

    with naming_options(as_keyword), waiting():
        table = None if sites is None else table_origin(sites, "sites", "site")
        return results_of(predict_floods(models_of(results), table, given))
