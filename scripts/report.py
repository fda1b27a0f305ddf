"""Write the report page and its files, and what has changed since the last run."""

from dataclasses import replace
from pathlib import Path

from floodfreq.study.runner.job import Job, run_job

import pandas as pd

from floodfreq.files import replacing, write_text
from floodfreq.regional.models.registry import MODELS
from floodfreq.report.changes import floods, inputs
from floodfreq.report.changes.record import run_record
from floodfreq.report.drawn_levels import with_drawn_levels
from floodfreq.report.exports import exports
from floodfreq.report.page import render_page
from floodfreq.report.results import PageContext
from floodfreq.report.sections.registry import all_sections
from floodfreq.study.runner.side_by_side import in_background
from floodfreq.study.store import folder, ownership
from floodfreq.study.store.curve_file import load_curves
from floodfreq.study.store.finished import tables_for_report
from floodfreq.study.store.last_run import read_last_run, write_last_run
from floodfreq.study.store.tables import write_result
from floodfreq.study.store.work_files import read_parts


def main(job: Job) -> None:
    figures = {Path(path).stem: Path(path).read_bytes() for path in job.input.figures}
    context = PageContext(**job.params.context)
    tables = with_drawn_levels(
        tables_for_report(job.input.tables), context.return_periods, lambda: load_curves(Path(job.input.curves[0]))
    )
    if job.input.predictor_lists:
        tables["station_points"] = read_parts(job.input.station_points)
        on_predictors = list(read_parts(job.input.predictor_notes)["note"])
        lists = read_parts(job.input.predictor_lists).groupby("model", sort=False)["predictor"]
        context = replace(
            context,
            notes=list(dict.fromkeys([*context.notes, *on_predictors])),
            left_out=[*context.left_out, *on_predictors],
            predictors={model: list(names) for model, names in lists},
        )
    last_run, this_run = read_last_run(Path()), run_record(tables, context)
    if last_run is not None:
        tables["input_changes"] = inputs.input_changes(last_run, this_run)
        tables["changes"] = floods.flood_changes(
            last_run["floods"], this_run["floods"], tables["input_changes"], context.unit
        )
    write_result(tables.get("changes", pd.DataFrame(columns=floods.COLUMNS)), job.output.changes)
    write_result(tables.get("input_changes", pd.DataFrame(columns=inputs.COLUMNS)), job.output.input_changes)
    with in_background([lambda: exports(tables, context)], job.threads - 1) as results:
        page = render_page(tables, figures, context, all_sections(), lambda: results()[0], are_files_beside=True)
        (files,) = results()
    for name, content in files.items():
        with replacing(name) as temporary:
            temporary.write_bytes(content)
    write_text(job.output[0], page)
    absent = {folder.model_path(name) for name in MODELS if name not in context.predictors}
    ownership.remove_outdated(Path(), set(job.params.outputs) - absent)
    write_last_run(Path(), this_run)


run_job(main, globals())
