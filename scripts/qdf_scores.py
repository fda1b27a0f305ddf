"""Average the QDF models' distances from the separate GEV fits, and test their differences."""

from floodfreq.study.job import Job, run_job

from floodfreq.atsite.qdf.evaluation import compare_qdf_models, mean_scores
from floodfreq.study.tables import in_order, read_parts, write_part


def main(job: Job) -> None:
    errors = in_order("qdf_errors", read_parts(job.input))
    write_part(mean_scores(errors), job.output.qdf_scores)
    write_part(compare_qdf_models(errors, job.params.seed), job.output.qdf_tests)


run_job(main, globals())
