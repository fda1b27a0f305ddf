"""Predict a share of the folds with one regional model."""

import functools
from typing import Any

from floodfreq.study.runner.job import Job, run_job

from floodfreq.regional.core.region import STANDARD_PERIODS, key_durations
from floodfreq.regional.evaluation.validation import Validation, cross_validate
from floodfreq.regional.models.registry import MODELS
from floodfreq.study.stages.work.region_files import RANDOM, SPATIAL, RegionFiles
from floodfreq.study.store.tables import write_parts


def main(job: Job) -> None:
    name, study, settings = job.wildcards.model, job.params.study, job.params.settings
    files = RegionFiles.load(job.input, settings)
    splits = files.splits()[int(job.wildcards.part) :: settings["parts"]] if files.can_fit(name) else []

    def validate(scheme: str, *curves: Any) -> Validation:
        model_for = functools.partial(files.model, name, study["seed"], scheme=scheme)
        held_out = [fold for fold, fold_scheme in splits if fold_scheme == scheme]
        return cross_validate(
            name, model_for, files.region, files.schemes.get(scheme), held_out, study["interval"], *curves
        )

    pit_duration = key_durations(files.region.durations)[-1] if MODELS[name].judged_by_year else None
    random = validate(RANDOM, STANDARD_PERIODS, pit_duration)
    write_parts({"medians": random.medians, "levels": random.levels, "spatial": validate(SPATIAL).medians}, job.output)
    write_parts({"cv_choices": random.choices, "annual_pit": random.years}, job.output)


run_job(main, globals())
