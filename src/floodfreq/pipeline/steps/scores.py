"""Score the cross-validated predictions, and test the differences between models."""

import pandas as pd

from floodfreq.frames import join_parts
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.regions.model_inputs import RegionTables
from floodfreq.pipeline.stage import CV_LEVELS, CV_PREDICTIONS
from floodfreq.regional.core.region import AREA
from floodfreq.regional.evaluation import comparison
from floodfreq.regional.evaluation.validation import LEVEL_COLUMNS, PREDICTION_COLUMNS


def scores(
    fold_medians: pd.DataFrame,
    fold_levels: pd.DataFrame,
    block_medians: pd.DataFrame,
    region: RegionTables,
    permutations: int,
    options: Analysis,
) -> Outputs:
    all_medians = CV_PREDICTIONS.arranged(fold_medians)
    all_levels = CV_LEVELS.arranged(fold_levels)
    in_blocks = join_parts([all_medians[:0], block_medians])
    in_blocks = CV_PREDICTIONS.arranged(comparison.in_shared_folds(in_blocks, all_medians["model"].nunique()))
    medians, levels, spatial = map(comparison.at_shared_stations, (all_medians, all_levels, in_blocks))
    areas = region["stations"].set_index("station")[AREA]
    return {
        "cv_predictions": all_medians[PREDICTION_COLUMNS],
        "cv_levels": all_levels[LEVEL_COLUMNS],
        "exceedance_ratios": comparison.exceedance_ratios(levels, areas),
        "ranking": pd.DataFrame({"model": comparison.best_first(comparison.overall_scores(medians, levels))}),
        "cv_scores": comparison.score_models(medians),
        "permutation_tests": comparison.compare_models(medians, permutations, options.seed),
        "quantile_scores": comparison.score_levels(levels),
        "quantile_tests": comparison.compare_levels(levels, permutations, options.seed),
        "regional_consistency": comparison.count_inconsistent(levels),
        "spatial_predictions": spatial[PREDICTION_COLUMNS],
        "spatial_scores": comparison.score_models(spatial),
        "spatial_tests": comparison.compare_models(spatial, permutations, options.seed),
    }
