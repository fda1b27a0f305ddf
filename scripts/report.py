"""Write the report page."""

from dataclasses import replace
from pathlib import Path

from floodfreq.study.job import Job, run_job

from floodfreq.regional.registry import MODELS
from floodfreq.report.page import render_page
from floodfreq.report.results import PageContext
from floodfreq.study import changes, folder, ownership
from floodfreq.study.files import write_text
from floodfreq.study.predictor_lists import SettledPredictors
from floodfreq.study.tables import read_for_report


def main(job: Job) -> None:
    tables = read_for_report(job.input.tables)
    figures = {Path(path).stem: Path(path).read_bytes() for path in job.input.figures}
    context = PageContext(**job.params.context)
    for path in job.input.predictors:
        settled = SettledPredictors.model_validate_json(Path(path).read_bytes())
        notes = list(dict.fromkeys([*context.notes, *settled.notes]))
        context = replace(context, notes=notes, predictors=settled.described())
    write_text(job.output[0], render_page(tables, figures, context))
    absent = {folder.model_path(name) for name in MODELS if name not in context.predictors}
    ownership.remove_outdated(Path(), set(job.params.outputs) - absent)
    changes.finish_run()


run_job(main, globals())
