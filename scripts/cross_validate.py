"""Predict a share of the folds with one regional model."""

import functools

from floodfreq.regional.folds import held_out_folds
from floodfreq.regional.region import STANDARD_PERIODS, key_durations
from floodfreq.regional.validation import cross_validate
from floodfreq.study.job import Job, run_job
from floodfreq.study.region import RegionFiles
from floodfreq.study.tables import write_part


def main(job: Job) -> None:
    name, study, files = job.wildcards.model, job.params.study, RegionFiles.load(job.input)
    model_for = functools.partial(files.model, name, job.params.model, study["seed"])
    folds = held_out_folds(files.folds) if name in files.predictors.lists else []
    held_out = folds[int(job.wildcards.part) :: job.params.parts]
    pit_duration = key_durations(files.region.durations)[-1]
    result = cross_validate(
        name, model_for, files.region, files.folds, held_out, study["interval"], STANDARD_PERIODS, pit_duration
    )
    for table, values in result.tables().items():
        write_part(values, job.output[table])


run_job(main, globals())
