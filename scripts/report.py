"""Write the report page."""

from dataclasses import replace
from pathlib import Path

from floodfreq.study.runner.job import Job, run_job

from floodfreq.regional.models.registry import MODELS
from floodfreq.report.exports import exports
from floodfreq.report.page import render_page
from floodfreq.report.results import PageContext
from floodfreq.study.files import replacing, write_text
from floodfreq.study.stages.registry import all_sections, read_by_report
from floodfreq.study.stages.work.predictor_lists import SettledPredictors
from floodfreq.study.store import changes, folder, ownership
from floodfreq.study.store.tables import read_results


def main(job: Job) -> None:
    tables = read_results(read_by_report(job.input.tables))
    figures = {Path(path).stem: Path(path).read_bytes() for path in job.input.figures}
    context = PageContext(**job.params.context)
    if job.input.predictors:
        settled = SettledPredictors.model_validate_json(Path(job.input.predictors[0]).read_bytes())
        notes = list(dict.fromkeys([*context.notes, *settled.notes]))
        context = replace(context, notes=notes, predictors=settled.described())
    files = exports(tables, context)
    for name, content in files.items():
        with replacing(name) as temporary:
            temporary.write_bytes(content)
    write_text(job.output[0], render_page(tables, figures, context, all_sections(), files, are_files_beside=True))
    absent = {folder.model_path(name) for name in MODELS if name not in context.predictors}
    ownership.remove_outdated(Path(), set(job.params.outputs) - absent)
    changes.finish_run()


run_job(main, globals())
