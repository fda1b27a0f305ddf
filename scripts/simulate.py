"""Derive one catchment's floods by stochastic PQRUT."""

from floodfreq.study.job import Job, run_job

from floodfreq.simulation.settings import SimulationSettings
from floodfreq.study.branches import Site
from floodfreq.study.schema import Analysis
from floodfreq.study.simulation import read_catchment, simulate_catchment
from floodfreq.study.tables import write_part


def main(job: Job) -> None:
    analysis, site = Analysis(**job.params.study), Site(**job.params.site)
    catchment, findings = read_catchment(site.name, site.area_km2 or 0, site.paths_by_key, analysis)
    shared = analysis.model_dump(include={"durations", "return_periods", "interval", "seed"}, exclude_none=True)
    settings = SimulationSettings(**job.params.settings, **shared, threads=job.threads)
    for name, table in simulate_catchment(site.name, catchment, settings, findings).items():
        write_part(table, job.output[name])


run_job(main, globals())
