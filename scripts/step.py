"""Run one job of a step of the pipeline: read its inputs, call its function, and write its outputs."""

from pathlib import Path
from typing import Any

from floodfreq.study.runner.job import Job, run_job

import pandas as pd

from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import call_step
from floodfreq.study.store.folder import INPUT_FILE
from floodfreq.study.store.work_files import read_part, write_part


def with_paths(settings: Any) -> Any:
    if isinstance(settings, dict):
        if INPUT_FILE in settings:
            return Path(settings[INPUT_FILE])
        return {name: with_paths(value) for name, value in settings.items()}
    return [with_paths(value) for value in settings] if isinstance(settings, list) else settings


def main(job: Job) -> None:
    arguments = with_paths(job.params.settings) | dict(job.wildcards.items())
    arguments |= {"options": Analysis(**job.params.options), "threads": job.threads}

    def parts_of(name: str) -> Any:
        paths = job.input[name]
        return map(read_part, [paths] if isinstance(paths, str) else paths)

    outputs = call_step(job.params.function, arguments, parts_of)
    for name, path in job.output.items():
        # A site whose fit was set aside has no tables but its screening.
        write_part(outputs.get(name, pd.DataFrame()), path)


run_job(main, globals())
