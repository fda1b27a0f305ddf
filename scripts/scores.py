"""Score the cross-validated predictions, and test the differences between models."""

from floodfreq.regional.validation import PREDICTION_COLUMNS, compare_models, score_models
from floodfreq.study.job import Job, run_job
from floodfreq.study.tables import in_order, read_parts, write_part


def main(job: Job) -> None:
    predictions = in_order("cv_predictions", read_parts(job.input))
    write_part(predictions[PREDICTION_COLUMNS], job.output.cv_predictions)
    write_part(score_models(predictions), job.output.cv_scores)
    write_part(compare_models(predictions, job.params.permutations, job.params.seed), job.output.permutation_tests)


run_job(main, globals())
