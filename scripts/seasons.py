"""Find each season's maxima, and fit and cross-validate the GAM on them."""

import functools

from floodfreq.study.runner.job import Job, run_job

from floodfreq.io.catchments import AREA
from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.work.region_files import RegionFiles
from floodfreq.study.stages.work.seasons import collect_seasonal_maxima, model_seasons
from floodfreq.study.store.tables import read_parts, write_part


def main(job: Job) -> None:
    analysis, files = Analysis(**job.params.study), RegionFiles.load(job.input, job.params.settings)
    peaks = (read_parts([path]) for path in job.input.peaks)
    areas_km2 = files.region.descriptors[AREA].to_dict()
    maxima = collect_seasonal_maxima(job.params.settings["seasons"], peaks, analysis, areas_km2)
    gam_for = functools.partial(files.model, "gam", analysis.seed)
    responses, scores = model_seasons(maxima, files, gam_for, analysis.fit_settings(), analysis.atsite.min_years)
    write_part(maxima, job.output.seasonal_maxima)
    write_part(responses, job.output.seasonal_responses)
    write_part(scores, job.output.seasonal_scores)


run_job(main, globals())
