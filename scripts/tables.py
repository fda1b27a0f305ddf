"""Join the parts of each result table and write it as CSV, note what has moved, and publish the stored models."""

from floodfreq.study.job import Job, run_job

from floodfreq.study import changes, folder
from floodfreq.study.tables import read_parts, write_result


def main(job: Job) -> None:
    floods = {}
    for name in set(job.output.keys()) - {"changes"}:
        table = read_parts(job.input[name])
        if name == "iis_selection":  # the other runs only serve `auto`
            table = table[table.pop("scheme") == "random"].dropna(subset="fold")
        if name == "screening":  # several rules may read the same record
            table = table.drop_duplicates()
        if name in ("return_levels", "site_predictions"):
            floods[name] = table
        write_result(name, table, job.output[name])
    write_result("changes", changes.compare_with_last_run(changes.design_floods(floods)), job.output.changes)
    folder.publish_models(job.input.get("models"))


run_job(main, globals())
