"""Predict a share of the folds with one regional model."""

import functools
from typing import Any

from floodfreq.study.job import Job, run_job

from floodfreq.regional.region import STANDARD_PERIODS, key_durations
from floodfreq.regional.validation import Validation, cross_validate
from floodfreq.study.region import RANDOM, SPATIAL, RegionFiles
from floodfreq.study.tables import write_part


def main(job: Job) -> None:
    name, study, files = job.wildcards.model, job.params.study, RegionFiles.load(job.input)
    splits = (files.splits() if name in files.predictors.lists else [])[int(job.wildcards.part) :: job.params.parts]

    def validate(scheme: str, *curves: Any) -> Validation:
        model_for = functools.partial(files.model, name, job.params.model, study["seed"], scheme=scheme)
        held_out = [fold for fold, own in splits if own == scheme]
        return cross_validate(
            name, model_for, files.region, files.schemes.get(scheme), held_out, study["interval"], *curves
        )

    for table, values in validate(RANDOM, STANDARD_PERIODS, key_durations(files.region.durations)[-1]).tables().items():
        write_part(values, job.output[table])
    write_part(validate(SPATIAL).medians, job.output.spatial)


run_job(main, globals())
