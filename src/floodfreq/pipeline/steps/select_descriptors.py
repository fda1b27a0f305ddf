"""Select descriptors in a share of the sets of training stations, at all durations."""

from collections.abc import Mapping, Sequence
from typing import Any

from floodfreq.frames import join_parts
from floodfreq.io.tables.source import Origin
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.regions.model_inputs import ModelInputs, RegionTables
from floodfreq.pipeline.scope import RANDOM
from floodfreq.regional.evaluation import selection


def select_descriptors(
    region: RegionTables,
    catchments: Origin,
    model_settings: Mapping[str, Any],
    selection_keys: Mapping[str, Any],
    schemes: Sequence[str],
    is_used: bool,
    share: str,
    shares: int,
    options: Analysis,
) -> Outputs:
    """Spatial folds, and the fit to all stations, need runs only if the selection `is_used` by some model."""
    inputs = ModelInputs.of(region, catchments, model_settings, options)
    settings = selection.Selection(options.seed, **selection_keys)
    splits: list[tuple[int | None, str]] = [split for split in inputs.splits(schemes) if is_used or split[1] == RANDOM]
    if is_used:
        splits.append((None, RANDOM))
    parts = []
    for fold, scheme in splits[int(share) :: shares]:
        chosen = selection.select_descriptors(settings, inputs.training(fold, scheme), inputs.predictors.candidates)
        parts.append(chosen.assign(fold=fold, scheme=scheme))
    runs = join_parts(parts, [*selection.SELECTION_COLUMNS, "scheme"]).astype({"fold": "Int64"})
    in_random_folds = runs.loc[runs["scheme"] == RANDOM, selection.SELECTION_COLUMNS].dropna(subset="fold")
    return {"selection": runs, "iis_selection": in_random_folds}
