"""Fit each regional model to all stations, and store it."""

from pathlib import Path

from floodfreq.study.job import Job, run_job

from floodfreq.study.model_files import save_model
from floodfreq.study.model_store import fit_final
from floodfreq.study.region import RegionFiles
from floodfreq.study.tables import read_parts, write_part


def main(job: Job) -> None:
    files, scores = RegionFiles.load(job.input), read_parts([job.input.scores])
    for name, settings in job.params.models.items():
        if name in files.predictors.lists:
            about, model = fit_final(name, settings, job.params.seed, files, scores, job.params.about)
            save_model(Path(job.output.models, f"{name}.npz"), about, model)
            if name == "ensemble":
                write_part(model.effects(files.region.descriptors), job.output.ensemble_effects)  # type: ignore[attr-defined]


run_job(main, globals())
