"""Do the `work` of a step that needs no script of its own."""

import pkgutil

from floodfreq.study.runner.job import Job, run_job

from floodfreq.study.store.tables import read_parts, write_parts


def main(job: Job) -> None:
    inputs = {name: read_parts(paths) for name, paths in job.input.items() if name not in ("provenance", "site_files")}
    keys = job.params.study | {name: job.params[name] for name in ("settings", "site") if name in job.params.keys()}  # noqa: SIM118
    write_parts(pkgutil.resolve_name(job.params.work)(inputs, keys), job.output)


run_job(main, globals())
