"""Draw the study's figures."""

from floodfreq.report.figures import draw_figure
from floodfreq.report.results import FigureContext
from floodfreq.study import folder
from floodfreq.study.files import replacing
from floodfreq.study.job import Job, run_job
from floodfreq.study.tables import read_result


def main(job: Job) -> None:
    tables = {name: read_result(path) for name, path in job.input.items()}
    for name, path in job.output.items():
        with replacing(path) as temporary:
            temporary.write_bytes(draw_figure(name, tables, FigureContext(**job.params.context)))
    folder.remove_outdated(folder.possible_figures(), job.output)


run_job(main, globals())
