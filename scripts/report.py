"""Write the report page."""

import json
from pathlib import Path

from floodfreq.report.page import render_page
from floodfreq.report.results import PageContext
from floodfreq.study.files import write_text
from floodfreq.study.job import Job, run_job
from floodfreq.study.tables import read_result


def main(job: Job) -> None:
    tables = {Path(path).stem: read_result(path) for path in job.input.tables}
    figures = {Path(path).stem: Path(path).read_bytes() for path in job.input.figures}
    predictors = json.loads(Path(job.input.predictors[0]).read_bytes()) if job.input.predictors else {}
    write_text(job.output[0], render_page(tables, figures, PageContext(**job.params.context, predictors=predictors)))


run_job(main, globals())
