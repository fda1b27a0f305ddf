"""Derive one catchment's floods by stochastic PQRUT."""

from floodfreq.study.runner.job import Job, run_job

from floodfreq.simulation.settings import SimulationSettings
from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.scope import Site
from floodfreq.study.stages.work.simulation import read_catchment, simulate_catchment
from floodfreq.study.store.tables import write_parts


def main(job: Job) -> None:
    analysis, site = Analysis(**job.params.study), Site(**job.params.site)
    catchment, findings = read_catchment(site.name, site.area_km2 or 0, site.paths_by_key, analysis)
    shared = analysis.model_dump(include={"durations", "return_periods", "interval", "seed"}, exclude_none=True)
    settings = SimulationSettings(
        **job.params.settings, **shared, threads=job.threads, as_published=analysis.priors == "paper"
    )
    write_parts(simulate_catchment(site.name, catchment, settings, findings), job.output)


run_job(main, globals())
