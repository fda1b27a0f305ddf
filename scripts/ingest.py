"""Read one batch's stations from the files that hold them."""

import functools
from pathlib import Path

from floodfreq.study.job import Job, run_job

from floodfreq.findings import findings_table
from floodfreq.study.batches import in_batch
from floodfreq.study.pieces import read_pieces
from floodfreq.study.schema import Analysis
from floodfreq.study.stations import gather
from floodfreq.study.tables import write_part, write_records


def main(job: Job) -> None:
    analysis = Analysis(**job.params.study)
    wanted = functools.partial(in_batch, batch=job.wildcards.batch)
    options = analysis.read_options(areas_km2=job.params.areas_km2, wanted=wanted)
    readings = (
        read_pieces(Path(path), [*map(Path, job.params.pieces.get(path, ()))], options) for path in job.params.files
    )
    gathered = gather(readings, analysis.maxima_rules().year_start, wanted)
    write_records(gathered.records, job.output.records)
    write_part(gathered.maxima, job.output.maxima)
    write_part(findings_table(gathered.findings), job.output.findings)


run_job(main, globals())
