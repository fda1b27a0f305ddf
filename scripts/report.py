"""Write the report page."""

from dataclasses import replace
from pathlib import Path

from floodfreq.study.runner.job import Job, run_job

from floodfreq.files import replacing, write_text
from floodfreq.regional.models.registry import MODELS
from floodfreq.report.drawn_levels import with_drawn_levels
from floodfreq.report.exports import exports
from floodfreq.report.page import render_page
from floodfreq.report.results import PageContext
from floodfreq.report.sections.registry import all_sections
from floodfreq.study.store import changes, folder, ownership
from floodfreq.study.store.curve_file import load_curves
from floodfreq.study.store.finished import tables_for_report
from floodfreq.study.store.work_files import read_parts


def main(job: Job) -> None:
    figures = {Path(path).stem: Path(path).read_bytes() for path in job.input.figures}
    context = PageContext(**job.params.context)
    tables = with_drawn_levels(
        tables_for_report(job.input.tables), context.return_periods, lambda: load_curves(Path(job.input.curves[0]))
    )
    if job.input.predictor_lists:
        notes = list(dict.fromkeys([*context.notes, *read_parts(job.input.predictor_notes)["note"]]))
        lists = read_parts(job.input.predictor_lists).groupby("model", sort=False)["predictor"]
        context = replace(context, notes=notes, predictors={model: list(names) for model, names in lists})
    files = exports(tables, context)
    for name, content in files.items():
        with replacing(name) as temporary:
            temporary.write_bytes(content)
    write_text(job.output[0], render_page(tables, figures, context, all_sections(), files, are_files_beside=True))
    absent = {folder.model_path(name) for name in MODELS if name not in context.predictors}
    ownership.remove_outdated(Path(), set(job.params.outputs) - absent)
    changes.finish_run()


run_job(main, globals())
