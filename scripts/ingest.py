"""Read one batch's stations from the files that hold them."""

import functools
from pathlib import Path

from floodfreq.study.runner.job import Job, run_job

from floodfreq.findings import findings_table
from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.work.batch_names import in_batch
from floodfreq.study.stages.work.stations import gather
from floodfreq.study.store.parsed_stations import read_stations
from floodfreq.study.store.tables import write_parts, write_records


def main(job: Job) -> None:
    analysis, batch = Analysis(**job.params.study), job.params.settings
    wanted = functools.partial(in_batch, batch=job.wildcards.batch)
    # Planning has already refused any list of peaks that no model can use.
    options = analysis.read_options(areas_km2=batch["areas_km2"], wanted=wanted, takes_peak_lists=True)
    readings = (
        read_stations(Path(path), [*map(Path, batch["parsed"].get(path, ()))], options) for path in batch["files"]
    )
    gathered = gather(readings, analysis.maxima_rules().year_start, wanted)
    write_records(gathered.records, job.output.records)
    screening = findings_table(gathered.findings)
    given = {"given_maxima": gathered.maxima, "history": gathered.history, "file_settings": gathered.settings}
    write_parts(given | {"peak_lists": gathered.peak_lists, "screening": screening}, job.output)


run_job(main, globals())
