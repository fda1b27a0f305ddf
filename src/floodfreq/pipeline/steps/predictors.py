"""Check the predictors of all models together, and list them and the catchments for the report."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from floodfreq.findings import findings_table
from floodfreq.frames import join_parts
from floodfreq.io.tables.source import Origin
from floodfreq.options.analysis import Analysis
from floodfreq.options.regional_keys import RegionalSection
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.regions.descriptors import Descriptors
from floodfreq.pipeline.regions.model_inputs import FOLD, RegionTables, bare_region, without_unfit_models


def predictors(
    region: RegionTables, catchments: Origin, folds: Origin | None, regional_keys: Mapping[str, Any], options: Analysis
) -> Outputs:
    descriptors = Descriptors.read(catchments, options.read_options())
    gauged = list(region["gauged"]["station"])
    regional = RegionalSection(**regional_keys)
    inputs = descriptors.regional_inputs(regional, options.seed, gauged, folds)
    shared = bare_region(region)
    if not inputs.stations.index.equals(shared.descriptors.index):
        raise RuntimeError("The catchments table has gaps that the plan did not know of. Run the study again.")
    settled = without_unfit_models(inputs.predictors, len(shared.durations))
    listed = [(model, text) for model, texts in settled.described().items() for text in texts]
    stations = [inputs.stations.assign(**{FOLD: inputs.folds}), inputs.incomplete]
    points = {name: descriptors.table.column(name, "the map") for name in regional.coordinates or ()}
    return {
        "catchments": join_parts([part.reset_index() for part in stations]),
        "screening": findings_table(inputs.findings),
        "predictor_lists": pd.DataFrame(listed, columns=["model", "predictor"]),
        "predictor_notes": pd.DataFrame({"note": settled.notes}, dtype="str"),
        # The table `catchments` has only the stations that the models learn from.
        "station_points": pd.DataFrame(points, descriptors.table.values.index).reset_index(),
    }
