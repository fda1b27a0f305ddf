"""Fit the GAM to all stations, and tabulate its curves."""

from floodfreq.regional.gam import partial_responses
from floodfreq.study.job import Job, run_job
from floodfreq.study.region import load_model, load_region
from floodfreq.study.tables import write_part


def main(job: Job) -> None:
    region, _ = load_region(job.input.stations, job.input.maxima)
    gam = load_model("gam", job.input.predictors, job.params.model, job.params.study["seed"])
    write_part(partial_responses(gam, region, job.params.study["interval"]), job.output[0])


run_job(main, globals())
