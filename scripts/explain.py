"""Explain the GAM that is fitted to all stations, and cross-validate its variants."""

import functools

from floodfreq.study.runner.job import Job, run_job

from floodfreq.regional.diagnostics.explanation import likelihood_ranking, partial_responses
from floodfreq.regional.diagnostics.variants import try_variants
from floodfreq.study.stages.work.region_files import RegionFiles
from floodfreq.study.store.tables import write_part


def main(job: Job) -> None:
    study, files = job.params.study, RegionFiles.load(job.input, job.params.settings)
    gam_for = functools.partial(files.model, "gam", study["seed"])
    curves, residuals = partial_responses(gam_for(), files.region, study["interval"])
    write_part(curves, job.output.partial_responses)
    write_part(residuals, job.output.partial_residuals)
    write_part(likelihood_ranking(gam_for(), files.region), job.output.likelihood_ranking)
    variants = try_variants(gam_for, files.region, files.folds, study["regional"]["permutations"], study["seed"])
    write_part(variants, job.output.gam_variants)


run_job(main, globals())
