"""Join the floods with the descriptors, and settle the predictors and folds."""

from pathlib import Path

from floodfreq.study.job import Job, run_job

from floodfreq.findings import findings_table
from floodfreq.study.descriptors import Descriptors
from floodfreq.study.files import write_text
from floodfreq.study.region import FOLD, gauged_region, require_training_stations, usable_maxima, without_unfit_models
from floodfreq.study.regional_keys import RegionalSection
from floodfreq.study.schema import Analysis
from floodfreq.study.tables import in_order, read_parts, write_part


def main(job: Job) -> None:
    analysis, regional = Analysis(**job.params.study), RegionalSection(**job.params.regional)
    maxima, findings = usable_maxima(in_order("annual_maxima", read_parts(job.input.maxima)), job.params.min_years)
    descriptors = Descriptors.read(Path(job.params.catchments["path"]), analysis.read_options())
    folds_file = job.params.folds and job.params.folds["path"]
    inputs = descriptors.regional_inputs(regional, analysis.seed, set(maxima["station"]), folds_file)
    region = gauged_region(maxima, inputs.stations, analysis.fit_settings())
    require_training_stations(region.maxima, inputs.folds)
    write_part(inputs.stations.assign(**{FOLD: inputs.folds}).reset_index(), job.output.stations)
    write_part(region.maxima, job.output.maxima)
    write_part(region.site_fits, job.output.site_fits)
    write_text(job.output.predictors, without_unfit_models(inputs.predictors, len(region.durations)).model_dump_json())
    write_part(findings_table(findings + inputs.findings), job.output.findings)


run_job(main, globals())
