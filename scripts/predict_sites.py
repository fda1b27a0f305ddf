"""Predict the study's ungauged sites with the best stored model that they allow."""

from pathlib import Path

from floodfreq.study.runner.job import Job, run_job

import pandas as pd

from floodfreq.io.catchments import read_site_table
from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.work.ungauged import SiteCurves
from floodfreq.study.store.model_files import fitted_models
from floodfreq.study.store.tables import write_part


def main(job: Job) -> None:
    study = job.params.study
    table = read_site_table(Path(job.params.sites["path"]), Analysis(reading=study["reading"]).read_options())
    predicted = SiteCurves.predict(fitted_models(job.input.models), table, None)
    coordinates = [name for name in study["regional"]["coordinates"] or () if table.has(name)]
    places = {name: table.column(name, "the map").to_numpy() for name in coordinates}
    levels, predictive = predicted.levels(None, None, predictive=True), ["predictive_lskm2", "predictive_m3s"]
    write_part(levels[["site", "duration_h", "return_period", *predictive]], job.output.site_predictive_levels)
    notes = [note.replace(str(table.path), table.path.name) for note in predicted.notes_on(levels)]
    write_part(levels.drop(columns=predictive), job.output.site_predictions)
    write_part(predicted.explanations(), job.output.site_explanations)
    write_part(pd.DataFrame({"site": table.values.index} | places), job.output.sites)
    write_part(pd.DataFrame({"note": notes}), job.output.site_notes)


run_job(main, globals())
