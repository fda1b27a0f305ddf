"""Fit the hierarchical model to all stations, and compare it there with the local fits."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from floodfreq.atsite.gauged_curves import fit_gauged
from floodfreq.io.tables.source import Origin
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.regions.model_inputs import ModelInputs, RegionTables


def hierarchical(
    region: RegionTables,
    selection: pd.DataFrame,
    catchments: Origin,
    model_settings: Mapping[str, Any],
    options: Analysis,
) -> Outputs:
    inputs = ModelInputs.of(region, catchments, model_settings, options, selection)
    models = {name: inputs.model(name, options.seed) for name in inputs.model_settings}
    return fit_gauged(models, inputs.region, options.fit_settings())
