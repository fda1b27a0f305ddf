"""Fit the at-site models to one batch."""

import functools
from dataclasses import replace
from pathlib import Path

from floodfreq.study.runner.job import Job, run_job

from floodfreq.atsite.rarity import rarity_by_refitting
from floodfreq.findings import findings_table
from floodfreq.series.history import history_table
from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.work.descriptors import Descriptors
from floodfreq.study.stages.work.file_settings import with_file_settings
from floodfreq.study.stages.work.stations import fit_and_screen
from floodfreq.study.store.tables import read_parts, write_parts


def main(job: Job) -> None:
    analysis, areas = Analysis(**job.params.study), {}
    if job.params.catchments:
        areas = Descriptors.read(Path(job.params.catchments["path"]), analysis.read_options()).areas_km2
    maxima = read_parts(job.input.maxima)
    settings = with_file_settings(analysis.fit_settings(), read_parts(job.input.file_settings))
    history = history_table([read_parts(job.input.history_in_files), read_parts(job.input.history)])
    fit = functools.partial(
        fit_and_screen, areas_km2=areas, history=history, shape_priors=read_parts(job.input.shape_priors)
    )
    fits = fit(maxima, replace(settings, for_design=True))
    rarity = rarity_by_refitting(maxima, settings, lambda *given: fit(*given).return_levels)
    write_parts(fits.tables | {"flood_rarity": rarity, "screening": findings_table(fits.findings)}, job.output)


run_job(main, globals())
