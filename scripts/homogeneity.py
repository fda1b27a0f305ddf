"""Measure whether the stations can share a growth curve."""

from floodfreq.study.job import Job, run_job

from floodfreq.regional.homogeneity import homogeneity_tables
from floodfreq.study.region import RegionFiles
from floodfreq.study.tables import write_part


def main(job: Job) -> None:
    stations, regions = homogeneity_tables(RegionFiles.load(job.input).region, job.params.seed)
    write_part(stations, job.output.discordancy)
    write_part(regions, job.output.heterogeneity)


run_job(main, globals())
