"""Predict a share of the folds with one regional model."""

from floodfreq.regional.registry import MODELS
from floodfreq.regional.validation import cross_validate
from floodfreq.study.job import Job, run_job
from floodfreq.study.region import load_model, load_region
from floodfreq.study.tables import write_part


def main(job: Job) -> None:
    name, study = job.wildcards.model, job.params.study
    region, folds = load_region(job.input.stations, job.input.maxima)
    model = load_model(name, job.input.predictors, job.params.model, study["seed"])
    held_out = sorted(folds.unique())[int(job.wildcards.part) :: MODELS[name].jobs]
    write_part(cross_validate(name, model, region, folds, held_out, study["interval"]), job.output[0])


run_job(main, globals())
