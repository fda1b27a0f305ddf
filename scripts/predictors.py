"""Check the predictors of all models together, and list them and the catchments for the report."""

from floodfreq.study.runner.job import Job, run_job

from floodfreq.findings import findings_table
from floodfreq.study.config.regional_keys import RegionalSection
from floodfreq.study.files import write_text
from floodfreq.study.stages.work.region_files import FOLD, RegionSources, load_region, without_unfit_models
from floodfreq.study.store.tables import join_parts, write_part


def main(job: Job) -> None:
    regional, sources = RegionalSection(**job.params.settings), RegionSources.load(job.input)
    inputs = sources.descriptors().regional_inputs(regional, job.params.study["seed"], sources.gauged, sources.folds)
    region, _ = load_region(job.input)
    if not inputs.stations.index.equals(region.descriptors.index):
        raise RuntimeError("The catchments table has gaps that the plan did not know of. Run the study again.")
    write_text(job.output.settled, without_unfit_models(inputs.predictors, len(region.durations)).model_dump_json())
    parts = [inputs.stations.assign(**{FOLD: inputs.folds}), inputs.incomplete]
    write_part(join_parts([part.reset_index() for part in parts]), job.output.catchments)
    write_part(findings_table(inputs.findings), job.output.screening)


run_job(main, globals())
