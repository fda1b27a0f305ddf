"""Write a data set as the plain files that any study uses."""

from pathlib import Path

from floodfreq.study.runner.job import Job, run_job

from floodfreq.study.datasets.registry import DATA_FOLDER, DATASETS, PINNED_FOLDER


def main(job: Job) -> None:
    DATASETS[job.params.dataset].build(Path(PINNED_FOLDER), Path(DATA_FOLDER))


run_job(main, globals())
