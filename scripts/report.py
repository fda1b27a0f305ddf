"""Write the report page."""

from dataclasses import replace
from pathlib import Path

from floodfreq.report.page import render_page
from floodfreq.report.results import PageContext
from floodfreq.study.files import write_text
from floodfreq.study.job import Job, run_job
from floodfreq.study.predictor_lists import SettledPredictors
from floodfreq.study.tables import read_result


def main(job: Job) -> None:
    tables = {Path(path).stem: read_result(path) for path in job.input.tables}
    figures = {Path(path).stem: Path(path).read_bytes() for path in job.input.figures}
    context = PageContext(**job.params.context)
    for path in job.input.predictors:
        settled = SettledPredictors.model_validate_json(Path(path).read_bytes())
        notes = list(dict.fromkeys([*context.notes, *settled.notes]))
        context = replace(context, notes=notes, predictors=settled.described())
    write_text(job.output[0], render_page(tables, figures, context))


run_job(main, globals())
