"""Join the parts of each result table and write it as CSV, and publish the curves and models."""

from functools import partial

from floodfreq.study.runner.job import Job, run_job

from floodfreq.curves.table import curves_of_places
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.output_units import in_output_unit
from floodfreq.pipeline.publishing import published
from floodfreq.study.runner.side_by_side import side_by_side
from floodfreq.study.store.curve_file import save_curves
from floodfreq.study.store.model_files import publish_models
from floodfreq.study.store.tables import write_result
from floodfreq.study.store.work_files import read_parts


def main(job: Job) -> list[str]:
    options = Analysis(**job.params.options)

    def write_table(name: str) -> None:
        table = published(name, read_parts(job.input[name]), options)
        write_result(in_output_unit(table, options.output_unit, keep_m3s=True), job.output[name])

    def write_curves(path: str) -> None:
        save_curves(path, curves_of_places(read_parts(job.input.curves), read_parts(job.input.site_curves)))

    tasks = [partial(write_curves, path) for path in job.output.curves]
    side_by_side([*tasks, *(partial(write_table, name) for name in job.params.tables)], job.threads)
    return publish_models(read_parts(job.input.models)) if job.input.models else []


run_job(main, globals())
