"""Write a data set as the plain files that any study uses."""

from pathlib import Path

from floodfreq.study.job import Job, run_job

from floodfreq.study import folder
from floodfreq.study.datasets.registry import DATASETS


def main(job: Job) -> None:
    DATASETS[job.params.dataset].build(Path(folder.PINNED), Path(folder.DATA))


run_job(main, globals())
