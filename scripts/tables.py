"""Join the parts of each result table and write it as CSV, and publish the stored models."""

from floodfreq.study import folder
from floodfreq.study.job import Job, run_job
from floodfreq.study.tables import read_parts, write_result


def main(job: Job) -> None:
    for name, path in job.output.items():
        table = read_parts(job.input[name])
        if name == "iis_selection":  # the other runs only serve `auto`
            table = table[table.pop("scheme") == "random"].dropna(subset="fold")
        write_result(name, table, path)
    folder.remove_outdated(map(folder.table_path, folder.TABLES), job.output)
    folder.publish_models(job.input.get("models"))


run_job(main, globals())
