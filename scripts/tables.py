"""Join the parts of each result table and write it as CSV."""

from floodfreq.study import folder
from floodfreq.study.job import Job, run_job
from floodfreq.study.tables import read_parts, write_result


def main(job: Job) -> None:
    for name, path in job.output.items():
        table = read_parts(job.input[name])
        # The selection's run on all stations belongs to no fold.
        write_result(name, table.dropna(subset="fold") if name == "iis_selection" else table, path)
    folder.remove_outdated(map(folder.table_path, folder.TABLES), job.output)


run_job(main, globals())
