"""Interpolate one batch's records, and keep each day's largest moving averages."""

from floodfreq.study.runner.job import Job, run_job

import pandas as pd

from floodfreq.series.averages import daily_peaks
from floodfreq.study.config.schema import Analysis
from floodfreq.study.store.tables import read_records, write_part


def main(job: Job) -> None:
    rules = Analysis(**job.params.study).maxima_rules()
    peaks = [
        daily_peaks(records, rules.averaging_durations, rules.max_gap_h).assign(station=station)
        for station, records in read_records(job.input.records).items()
    ]
    write_part(pd.concat(peaks) if peaks else pd.DataFrame({"station": []}), job.output.peaks)


run_job(main, globals())
