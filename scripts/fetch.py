"""Download or copy a data set's pinned files, and verify them."""

from pathlib import Path

from floodfreq.study.job import Job, run_job

from floodfreq.study import folder
from floodfreq.study.datasets.fetch import fetch, local_folder
from floodfreq.study.datasets.registry import DATASETS


def main(job: Job) -> None:
    fetch(DATASETS[job.params.dataset].pins, local_folder(), Path(folder.PINNED))


run_job(main, globals())
