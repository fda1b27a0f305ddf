"""Score the cross-validated predictions, and test the differences between models."""

from floodfreq.study.job import Job, run_job

from floodfreq.regional import comparison
from floodfreq.regional.validation import LEVEL_COLUMNS, PREDICTION_COLUMNS
from floodfreq.study.tables import in_order, read_parts, write_part


def main(job: Job) -> None:
    medians = in_order("cv_predictions", read_parts(job.input.medians))
    levels = in_order("cv_levels", read_parts(job.input.levels))
    testing = job.params.permutations, job.params.seed
    write_part(medians[PREDICTION_COLUMNS], job.output.cv_predictions)
    write_part(comparison.score_models(medians), job.output.cv_scores)
    write_part(comparison.compare_models(medians, *testing), job.output.permutation_tests)
    write_part(levels[LEVEL_COLUMNS], job.output.cv_levels)
    write_part(comparison.score_levels(levels), job.output.quantile_scores)
    write_part(comparison.compare_levels(levels, *testing), job.output.quantile_tests)
    write_part(comparison.count_inconsistent(levels), job.output.regional_consistency)
    write_part(read_parts(job.input.choices), job.output.cv_choices)
    spatial = read_parts(job.input.spatial)
    spatial = in_order("cv_predictions", spatial if len(spatial) else medians[:0])
    write_part(spatial[PREDICTION_COLUMNS], job.output.spatial_predictions)
    write_part(comparison.score_models(spatial), job.output.spatial_scores)
    write_part(comparison.compare_models(spatial, *testing), job.output.spatial_tests)


run_job(main, globals())
