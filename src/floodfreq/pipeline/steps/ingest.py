"""Read one batch's stations from the files that hold them."""

import functools
from collections.abc import Mapping, Sequence
from pathlib import Path

from floodfreq.findings import findings_table
from floodfreq.io.parsed_stations import read_stations
from floodfreq.io.tables.source import Origin
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.batch_names import ROOT_BATCH, in_batch
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.gathering import gather, records_table
from floodfreq.series.chosen_years import history_of_chosen_years, is_of_chosen_time


def ingest(
    files: Sequence[Origin],
    parsed: Sequence[Sequence[str]],
    batch: str,
    areas_km2: Mapping[str, float],
    area_km2: float | None,
    takes_peak_lists: bool,
    options: Analysis,
) -> Outputs:
    """`parsed` has, for each file, the stations that planning has already parsed from it."""
    wanted = functools.partial(in_batch, batch=batch)
    reading = options.read_options(
        areas_km2=areas_km2,
        area_km2=area_km2,
        takes_peak_lists=takes_peak_lists,
        wanted=None if batch == ROOT_BATCH else wanted,
    )
    readings = (read_stations(file, [*map(Path, kept)], reading) for file, kept in zip(files, parsed, strict=True))
    gathered = gather(readings, options.maxima_rules().year_start, wanted)
    choices = options.record.choices()
    return {
        "records": records_table(gathered.records),
        "given_maxima": gathered.maxima,
        "peak_lists": gathered.peak_lists,
        "file_settings": gathered.settings,
        "given_populations": gathered.populations,
        "monthly_maxima": gathered.monthly,
        "history": history_of_chosen_years(gathered.history, choices),
        "screening": findings_table(finding for finding in gathered.findings if is_of_chosen_time(finding, choices)),
    }
