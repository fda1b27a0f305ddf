"""Predict the study's ungauged sites with the best stored model that they allow."""

from pathlib import Path

from floodfreq.study.job import Job, run_job

import pandas as pd

from floodfreq.io.catchments import read_site_table
from floodfreq.study.model_files import read_about
from floodfreq.study.schema import Analysis
from floodfreq.study.tables import write_part
from floodfreq.study.ungauged import SiteCurves


def main(job: Job) -> None:
    table = read_site_table(Path(job.params.sites["path"]), Analysis(**job.params.study).read_options())
    models = {path: read_about(path) for path in sorted(Path(job.input.models).glob("*.npz"))}
    predicted = SiteCurves.predict(models, table, None)
    places = {name: table.column(name, "the map").to_numpy() for name in job.params.coordinates if table.has(name)}
    levels = predicted.levels(None, None)
    notes = [note.replace(str(table.path), table.path.name) for note in predicted.notes_on(levels)]
    write_part(levels, job.output.site_predictions)
    write_part(pd.DataFrame({"site": table.values.index} | places), job.output.sites)
    write_part(pd.DataFrame({"note": notes}), job.output.site_notes)


run_job(main, globals())
