"""Predict a share of the folds with one regional model."""

import functools
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from floodfreq.io.tables.source import Origin
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.regions.model_inputs import ModelInputs, RegionTables
from floodfreq.pipeline.scope import RANDOM, SPATIAL
from floodfreq.regional.core.region import STANDARD_PERIODS, key_durations
from floodfreq.regional.evaluation import validation
from floodfreq.regional.models.registry import MODELS


def cross_validate(
    region: RegionTables,
    selection: pd.DataFrame,
    catchments: Origin,
    model_settings: Mapping[str, Any],
    schemes: Sequence[str],
    model: str,
    part: str,
    parts: int,
    options: Analysis,
) -> Outputs:
    inputs = ModelInputs.of(region, catchments, model_settings, options, selection)
    splits = inputs.splits(schemes)[int(part) :: parts] if inputs.can_fit(model) else []

    def validate(scheme: str, **judged: Any) -> validation.Validation:
        model_for = functools.partial(inputs.model, model, options.seed, scheme=scheme)
        held_out = [fold for fold, fold_scheme in splits if fold_scheme == scheme]
        folds = inputs.schemes.get(scheme)
        return validation.cross_validate(model, model_for, inputs.region, folds, held_out, options.interval, **judged)

    pit_duration = key_durations(inputs.region.durations)[-1] if MODELS[model].judged_by_year else None
    in_random_folds = validate(RANDOM, periods=STANDARD_PERIODS, pit_duration=pit_duration)
    return {
        "fold_medians": in_random_folds.medians,
        "fold_levels": in_random_folds.levels,
        "block_medians": validate(SPATIAL).medians,
        "cv_choices": in_random_folds.choices,
        "annual_pit": in_random_folds.years,
    }
