"""Select descriptors in a share of the sets of training stations, at all durations."""

from floodfreq.study.job import Job, run_job

from floodfreq.regional.selection import SELECTION_COLUMNS, Selection, select_descriptors
from floodfreq.study.region import RANDOM, RegionFiles
from floodfreq.study.tables import join_parts, write_part


def main(job: Job) -> None:
    files, selection = RegionFiles.load(job.input), Selection(seed=job.params.seed, **job.params.selection)
    # Spatial folds, and the fit to all stations, need runs only if a model takes its predictors from them.
    splits = [*files.splits(), (None, RANDOM)] if job.params.is_used else [s for s in files.splits() if s[1] == RANDOM]
    runs = [
        select_descriptors(selection, files.training(fold, scheme), files.predictors.candidates).assign(
            fold=fold, scheme=scheme
        )
        for fold, scheme in splits[int(job.wildcards.part) :: job.params.parts]
    ]
    write_part(join_parts(runs, [*SELECTION_COLUMNS, "scheme"]).astype({"fold": "Int64"}), job.output[0])


run_job(main, globals())
