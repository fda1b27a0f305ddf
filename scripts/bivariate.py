"""Analyse the peak, volume and duration of one station's floods together."""

from floodfreq.study.runner.job import Job, run_job

from floodfreq.bivariate.analysis import BivariateSettings
from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.scope import Site
from floodfreq.study.stages.work.bivariate import analyse_station
from floodfreq.study.store.tables import write_parts


def main(job: Job) -> None:
    analysis, site, keys = Analysis(**job.params.study), Site(**job.params.site), job.params.settings
    shared = analysis.model_dump(include={"return_periods", "interval", "seed"})
    settings = BivariateSettings(**keys["analysis"], **shared, threads=job.threads)
    write_parts(
        analyse_station(site.name, site.paths_by_key, site.area_km2, keys["events"], analysis, settings), job.output
    )


run_job(main, globals())
