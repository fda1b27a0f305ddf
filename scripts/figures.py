"""Draw the study's figures."""

from floodfreq.study.runner.job import Job, run_job

from floodfreq.report.figures import draw_figure
from floodfreq.report.results import FigureContext
from floodfreq.study.files import replacing
from floodfreq.study.stages.registry import all_sections, read_by_report
from floodfreq.study.store.tables import read_results


def main(job: Job) -> None:
    tables, context = read_results(read_by_report(job.input.tables)), FigureContext(**job.params.context)
    for name, path in job.output.items():
        with replacing(path) as temporary:
            temporary.write_bytes(draw_figure(name, tables, context, all_sections()))


run_job(main, globals())
