"""Measure whether the stations can share a growth curve."""

from floodfreq.study.runner.job import Job, run_job

from floodfreq.regional.diagnostics.homogeneity import homogeneity_tables
from floodfreq.study.stages.work.region_files import load_region
from floodfreq.study.store.tables import write_parts


def main(job: Job) -> None:
    stations, regions = homogeneity_tables(load_region(job.input)[0], job.params.study["seed"])
    write_parts({"discordancy": stations, "heterogeneity": regions}, job.output)


run_job(main, globals())
