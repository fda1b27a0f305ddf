"""Select descriptors in a share of the sets of training stations, at all durations."""

from floodfreq.study.runner.job import Job, run_job

from floodfreq.regional.evaluation.selection import SELECTION_COLUMNS, Selection
from floodfreq.study.stages.work.region_files import RANDOM, RegionFiles
from floodfreq.study.store.tables import write_part


def main(job: Job) -> None:
    settings = job.params.settings
    files, selection = RegionFiles.load(job.input, settings), Selection(**job.params.study, **settings["selection"])
    # Spatial folds, and the fit to all stations, need runs only if a model takes its predictors from them.
    splits = [*files.splits(), (None, RANDOM)] if settings["is_used"] else [s for s in files.splits() if s[1] == RANDOM]
    runs = files.selection_runs(selection, splits[int(job.wildcards.share) :: settings["shares"]])
    write_part(runs, job.output.runs)
    write_part(runs.loc[runs["scheme"] == RANDOM, SELECTION_COLUMNS].dropna(subset="fold"), job.output.iis_selection)


run_job(main, globals())
