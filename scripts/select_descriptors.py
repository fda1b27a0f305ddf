"""Select descriptors in a share of the sets of training stations, at all durations."""

from floodfreq.regional.folds import held_out_folds
from floodfreq.regional.selection import SELECTION_COLUMNS, Selection, select_descriptors
from floodfreq.study.job import Job, run_job
from floodfreq.study.region import RegionFiles
from floodfreq.study.tables import join_parts, write_part


def main(job: Job) -> None:
    files, selection = RegionFiles.load(job.input), Selection(seed=job.params.seed, **job.params.selection)
    # The models that are fitted to all stations need a run with no fold held out.
    folds = [*held_out_folds(files.folds), *[None] * job.params.on_all_stations]
    runs = [
        select_descriptors(selection, files.training(fold), files.predictors.candidates).assign(fold=fold)
        for fold in folds[int(job.wildcards.part) :: job.params.parts]
    ]
    write_part(join_parts(runs, SELECTION_COLUMNS).astype({"fold": "Int64"}), job.output[0])


run_job(main, globals())
