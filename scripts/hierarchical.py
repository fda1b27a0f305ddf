"""Fit the hierarchical model to all stations, and compare it there with the local fits."""

from floodfreq.study.job import Job, run_job

from floodfreq.study.gauged_curves import fit_gauged
from floodfreq.study.region import RegionFiles
from floodfreq.study.schema import Analysis
from floodfreq.study.tables import write_part


def main(job: Job) -> None:
    analysis, files = Analysis(**job.params.study), RegionFiles.load(job.input)
    models = {name: files.model(name, settings, analysis.seed) for name, settings in job.params.models}
    for name, table in fit_gauged(models, files.region, analysis).items():
        write_part(table, job.output[name])


run_job(main, globals())
