"""Join the floods with the descriptors, and settle the predictors and folds."""

import json
from pathlib import Path

from floodfreq.findings import findings_table
from floodfreq.study.descriptors import Descriptors
from floodfreq.study.files import write_text
from floodfreq.study.job import Job, run_job
from floodfreq.study.region import FOLD, specific_maxima, usable_maxima
from floodfreq.study.schema import Analysis, RegionalSection
from floodfreq.study.tables import in_order, read_parts, write_part


def main(job: Job) -> None:
    analysis, regional = Analysis(**job.params.study), RegionalSection(**job.params.regional)
    maxima, findings = usable_maxima(in_order("annual_maxima", read_parts(job.input.maxima)), job.params.min_years)
    descriptors = Descriptors.read(Path(job.params.catchments["path"]), analysis.read_options())
    folds_file = job.params.folds and job.params.folds["path"]
    inputs = descriptors.regional_inputs(regional, analysis.seed, set(maxima["station"]), folds_file)
    stations = inputs.stations.assign(**{FOLD: inputs.folds})
    write_part(stations.reset_index(), job.output.stations)
    write_part(specific_maxima(maxima, stations), job.output.maxima)
    write_text(job.output.predictors, json.dumps(inputs.predictors))
    write_part(findings_table(findings + inputs.findings), job.output.findings)


run_job(main, globals())
