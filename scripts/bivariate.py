"""Analyse the peak, volume and duration of one station's floods together."""

from floodfreq.study.job import Job, run_job

from floodfreq.bivariate.analysis import BivariateSettings
from floodfreq.study.bivariate import analyse_station
from floodfreq.study.branches import Site
from floodfreq.study.schema import Analysis
from floodfreq.study.tables import write_part


def main(job: Job) -> None:
    analysis, site = Analysis(**job.params.study), Site(**job.params.site)
    shared = analysis.model_dump(include={"return_periods", "interval", "seed"})
    settings = BivariateSettings(**job.params.settings, **shared, design=job.params.design, threads=job.threads)
    for name, table in analyse_station(
        site.name, site.paths_by_key, site.area_km2, job.params.rule, analysis, settings
    ).items():
        write_part(table, job.output[name])


run_job(main, globals())
