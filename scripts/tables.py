"""Join the parts of each result table and write it as CSV, note what has moved, and publish the stored models."""

from floodfreq.study.runner.job import Job, run_job

from floodfreq.study.config.climate_keys import ClimateSection
from floodfreq.study.stages.registry import all_tables
from floodfreq.study.stages.work.climate import with_allowance
from floodfreq.study.store import changes
from floodfreq.study.store.model_files import publish_models
from floodfreq.study.store.output_units import in_output_unit
from floodfreq.study.store.tables import read_parts, write_result


def main(job: Job) -> list[str]:
    floods = {}
    for name in set(job.output.keys()) - {"changes"}:
        table = all_tables()[name].arranged(read_parts(job.input[name]))
        table = with_allowance(name, table, ClimateSection(**job.params.study["climate"]))
        write_result(in_output_unit(table, job.params.study["output_unit"], keep_m3s=True), job.output[name])
        if name in ("return_levels", "site_predictions"):
            floods[name] = table
    write_result(changes.compare_with_last_run(changes.design_floods(floods)), job.output.changes)
    return publish_models(job.input.stored_models)


run_job(main, globals())
