"""Find each season's maxima, and fit and cross-validate the GAM on them."""

import functools

from floodfreq.study.job import Job, run_job

from floodfreq.io.catchments import AREA
from floodfreq.study.region import RegionFiles
from floodfreq.study.schema import Analysis
from floodfreq.study.seasons import collect_seasonal_maxima, model_seasons
from floodfreq.study.tables import read_parts, write_part


def main(job: Job) -> None:
    analysis, files = Analysis(**job.params.study), RegionFiles.load(job.input)
    peaks = (read_parts([path]) for path in job.input.peaks)
    maxima = collect_seasonal_maxima(job.params.seasons, peaks, analysis, files.region.descriptors[AREA].to_dict())
    gam_for = functools.partial(files.model, "gam", job.params.model, analysis.seed)
    responses, scores = model_seasons(maxima, files, gam_for, analysis.fit_settings(), job.params.min_years)
    write_part(maxima, job.output.seasonal_maxima)
    write_part(responses, job.output.seasonal_responses)
    write_part(scores, job.output.seasonal_scores)


run_job(main, globals())
