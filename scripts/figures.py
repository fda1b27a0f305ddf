"""Draw the study's figures."""

from functools import partial
from pathlib import Path

from floodfreq.study.runner.job import Job, run_job

from floodfreq.files import replacing
from floodfreq.report.drawn_levels import with_drawn_levels
from floodfreq.report.figures import draw_figure
from floodfreq.report.results import FigureContext
from floodfreq.report.sections.registry import all_sections
from floodfreq.study.runner.side_by_side import side_by_side
from floodfreq.study.store.curve_file import load_curves
from floodfreq.study.store.finished import tables_for_report


def main(job: Job) -> None:
    context = FigureContext(**job.params.context)
    tables = with_drawn_levels(
        tables_for_report(job.input.tables), context.return_periods, lambda: load_curves(Path(job.input.curves[0]))
    )
    sections = all_sections()

    def write(name: str, path: str) -> None:
        with replacing(path) as temporary:
            temporary.write_bytes(draw_figure(name, tables, context, sections))

    side_by_side([partial(write, name, path) for name, path in job.output.items()], job.threads)


run_job(main, globals())
