"""Explain the GAM that is fitted to all stations, and cross-validate its variants."""

import functools
from collections.abc import Mapping
from typing import Any

import pandas as pd

from floodfreq.io.tables.source import Origin
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.regions.model_inputs import ModelInputs, RegionTables
from floodfreq.regional.diagnostics.explanation import likelihood_ranking, partial_responses
from floodfreq.regional.diagnostics.variants import try_variants


def explain(
    region: RegionTables,
    selection: pd.DataFrame,
    catchments: Origin,
    model_settings: Mapping[str, Any],
    permutations: int,
    options: Analysis,
) -> Outputs:
    inputs = ModelInputs.of(region, catchments, model_settings, options, selection)
    gam_for = functools.partial(inputs.model, "gam", options.seed)
    responses, residuals = partial_responses(gam_for(), inputs.region, options.interval)
    return {
        "partial_responses": responses,
        "partial_residuals": residuals,
        "likelihood_ranking": likelihood_ranking(gam_for(), inputs.region),
        "gam_variants": try_variants(gam_for, inputs.region, inputs.folds, permutations, options.seed),
    }
