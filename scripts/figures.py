"""Draw the study's figures."""

from floodfreq.study.job import Job, run_job

from floodfreq.report.figures import draw_figure
from floodfreq.report.results import FigureContext
from floodfreq.study.files import replacing
from floodfreq.study.tables import read_for_report


def main(job: Job) -> None:
    tables = read_for_report(job.input)
    for name, path in job.output.items():
        with replacing(path) as temporary:
            temporary.write_bytes(draw_figure(name, tables, FigureContext(**job.params.context)))


run_job(main, globals())
