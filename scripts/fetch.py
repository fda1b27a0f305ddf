"""Download or copy a data set's pinned files, and verify them."""

from pathlib import Path

from floodfreq.study.runner.job import Job, run_job

from floodfreq.study.datasets.fetch import fetch, local_folder
from floodfreq.study.datasets.registry import DATASETS, PINNED_FOLDER


def main(job: Job) -> None:
    fetch(DATASETS[job.params.dataset].pins, local_folder(), Path(PINNED_FOLDER))


run_job(main, globals())
