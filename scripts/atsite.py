"""Fit the at-site models to one batch."""

from pathlib import Path

from floodfreq.study.job import Job, run_job

from floodfreq.findings import findings_table
from floodfreq.study.descriptors import Descriptors
from floodfreq.study.schema import Analysis
from floodfreq.study.stations import fit_and_screen
from floodfreq.study.tables import read_parts, write_part


def main(job: Job) -> None:
    analysis, areas = Analysis(**job.params.study), {}
    if job.params.catchments:
        areas = Descriptors.read(Path(job.params.catchments["path"]), analysis.read_options()).areas_km2
    fits = fit_and_screen(read_parts([job.input.maxima]), analysis.fit_settings(), areas)
    write_part(fits.gev_parameters, job.output.gev_parameters)
    write_part(fits.return_levels, job.output.return_levels)
    write_part(fits.duration_consistency, job.output.duration_consistency)
    write_part(findings_table(fits.findings), job.output.findings)


run_job(main, globals())
