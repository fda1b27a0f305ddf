"""Fit the hierarchical model to all stations, and compare it there with the local fits."""

from floodfreq.study.runner.job import Job, run_job

from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.work.gauged_curves import fit_gauged
from floodfreq.study.stages.work.region_files import RegionFiles
from floodfreq.study.store.tables import write_parts


def main(job: Job) -> None:
    analysis, files = Analysis(**job.params.study), RegionFiles.load(job.input, job.params.settings)
    models = {name: files.model(name, analysis.seed) for name in files.model_settings}
    write_parts(fit_gauged(models, files.region, analysis), job.output)


run_job(main, globals())
