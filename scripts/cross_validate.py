"""Predict a share of the folds with one regional model."""

import functools

from floodfreq.regional.region import STANDARD_PERIODS
from floodfreq.regional.validation import cross_validate
from floodfreq.study.job import Job, run_job
from floodfreq.study.region import RegionFiles
from floodfreq.study.tables import write_part


def main(job: Job) -> None:
    name, study, files = job.wildcards.model, job.params.study, RegionFiles.load(job.input)
    model_for = functools.partial(files.model, name, job.params.model, study["seed"])
    folds = sorted(files.folds.unique()) if name in files.predictors.lists else []
    held_out = folds[int(job.wildcards.part) :: job.params.parts]
    result = cross_validate(name, model_for, files.region, files.folds, held_out, study["interval"], STANDARD_PERIODS)
    for table, values in result.tables().items():
        write_part(values, job.output[table])


run_job(main, globals())
