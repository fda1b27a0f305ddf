"""From a ready-made region's pinned data to its fitted model and its gauges."""

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from floodfreq.io.inputs.catchments import AREA
from floodfreq.pipeline.memory.regional import fit_regional_model
from floodfreq.pipeline.regions.reach import DEGREES
from floodfreq.pipeline.regions.stored_models import ModelInMemory
from floodfreq.study.datasets import fetch
from floodfreq.study.datasets.registry import DATASETS
from floodfreq.study.ready.registry import ReadyRegion

# The steps that `fitted_region` announces.
STEPS = 3


def fitted_region(region: ReadyRegion, announce: Callable[[str], None]) -> ModelInMemory:
    """The ensemble of the built-in study, but with the default priors and its places in degrees."""
    study = region.study()
    dataset = DATASETS[region.name]
    with tempfile.TemporaryDirectory() as temporary:
        place = Path(temporary)
        announce("Fetching the data")
        fetch.fetch(dataset.pins, fetch.local_folder(), place)
        announce("Reading the data")
        dataset.build(place, place)
        _keep_descriptors(place / "catchments.csv", region, study)
        announce("Fitting the regional model")
        given = {"durations": study.durations, "annual_maxima": study.annual_maxima.model_dump(exclude_unset=True)}
        keys = study.regional.model_dump(include={"gam", "loglinear", "auto_log"}, exclude_unset=True)
        catchments = pd.read_csv(place / "catchments.csv", dtype={"station": str})
        _, stored = fit_regional_model(
            [place / "maxima.csv"], place / "catchments.csv", "ensemble", False, given, keys | {"coordinates": DEGREES}
        )
    gauges = catchments.loc[catchments["station"].isin(stored.about.stations), ["station", AREA, *DEGREES]]
    grid = {"grid": study.regional.coordinates, "crs": study.regional.crs} if study.regional.crs else {}
    ready = region.described(gauges=list(gauges.itertuples(index=False, name=None)), **grid)
    return replace(stored, about=stored.about.model_copy(update={"ready": ready}))


def _keep_descriptors(path: Path, region: ReadyRegion, study: Any) -> None:
    """The place in any other grid, and the number of a basin, describe no catchment."""
    regional = study.regional
    catchments = pd.read_csv(path, dtype=str).rename(columns=dict(zip(region.degrees, DEGREES, strict=True)))
    others = {*regional.exclude, *regional.coordinates, *([regional.regions.column] if regional.regions else [])}
    catchments.drop(columns=list(others - set(DEGREES)), errors="ignore").to_csv(path, index=False)
