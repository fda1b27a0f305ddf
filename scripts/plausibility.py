"""Check the size of every station's floods against its catchment's area."""

from pathlib import Path

from floodfreq.study.runner.job import Job, run_job

import pandas as pd

from floodfreq.findings import findings_table
from floodfreq.io.catchments import AREA, read_station_table
from floodfreq.io.options import ReadOptions
from floodfreq.series.screen_sizes import screen_against_area
from floodfreq.study.store.tables import read_parts, write_part


def main(job: Job) -> None:
    catchments = read_station_table(Path(job.params.catchments["path"]), ReadOptions(**job.params.study["reading"]))
    areas = catchments.values[AREA].dropna().to_dict() if AREA in catchments.values else {}
    write_part(findings_table(screen_against_area(read_parts(job.input.maxima), areas)), job.output.screening)
    write_part(pd.DataFrame(areas.items(), columns=["station", AREA]), job.output.areas)


run_job(main, globals())
