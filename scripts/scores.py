"""Score the cross-validated predictions, and test the differences between models."""

from floodfreq.study.runner.job import Job, run_job

import pandas as pd

from floodfreq.regional.core.region import AREA
from floodfreq.regional.evaluation import comparison
from floodfreq.regional.evaluation.validation import LEVEL_COLUMNS, PREDICTION_COLUMNS
from floodfreq.study.stages.regional import CV_LEVELS, CV_PREDICTIONS
from floodfreq.study.store.tables import join_parts, read_parts, write_parts


def main(job: Job) -> None:
    medians, levels = (
        CV_PREDICTIONS.arranged(read_parts(job.input.medians)),
        CV_LEVELS.arranged(read_parts(job.input.levels)),
    )
    spatial = join_parts([medians[:0], read_parts(job.input.spatial)])
    spatial = CV_PREDICTIONS.arranged(comparison.in_shared_folds(spatial, medians["model"].nunique()))
    testing = job.params.study["regional"]["permutations"], job.params.study["seed"]
    tables = {"cv_predictions": medians[PREDICTION_COLUMNS], "cv_levels": levels[LEVEL_COLUMNS]}
    medians, levels, spatial = map(comparison.at_shared_stations, (medians, levels, spatial))
    areas = read_parts(job.input.stations).set_index("station")[AREA]
    tables |= {
        "exceedance_ratios": comparison.exceedance_ratios(levels, areas),
        "ranking": pd.DataFrame({"model": comparison.best_first(comparison.overall_scores(medians, levels))}),
        "cv_scores": comparison.score_models(medians),
        "permutation_tests": comparison.compare_models(medians, *testing),
        "quantile_scores": comparison.score_levels(levels),
        "quantile_tests": comparison.compare_levels(levels, *testing),
        "regional_consistency": comparison.count_inconsistent(levels),
        "spatial_predictions": spatial[PREDICTION_COLUMNS],
        "spatial_scores": comparison.score_models(spatial),
        "spatial_tests": comparison.compare_models(spatial, *testing),
    }
    write_parts(tables, job.output)


run_job(main, globals())
