"""Fit one regional model to all stations, and store it."""

from pathlib import Path

from floodfreq.study.runner.job import Job, run_job

import pandas as pd

from floodfreq.study.stages.regional import CV_PREDICTIONS
from floodfreq.study.stages.work.model_store import fit_final
from floodfreq.study.stages.work.region_files import RegionFiles, complete_stations
from floodfreq.study.store.model_files import save_model
from floodfreq.study.store.tables import read_parts, write_part


def main(job: Job) -> None:
    name, settings = job.wildcards.model, job.params.settings
    files, effects = RegionFiles.load(job.input, settings), pd.DataFrame()
    if files.can_fit(name):
        compared = complete_stations(job.input)
        medians, levels = (CV_PREDICTIONS.arranged(read_parts(job.input[part])) for part in ("medians", "levels"))
        medians, levels = (table[table["station"].isin(compared)] for table in (medians, levels))
        about, model = fit_final(name, files, medians, levels, job.params.study, settings["synthetic"])
        save_model(job.output.model, about, model)
        if name == "ensemble":
            from floodfreq.regional.models.ensemble.explanation import descriptor_effects

            effects = descriptor_effects(model)  # type: ignore[arg-type]
    else:
        Path(job.output.model).touch()
    write_part(effects, job.output.ensemble_effects)


run_job(main, globals())
