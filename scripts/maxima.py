"""Find one batch's annual maxima."""

from floodfreq.study.runner.job import Job, run_job

from floodfreq.findings import findings_table
from floodfreq.study.config.schema import Analysis
from floodfreq.study.stages.work.stations import collect_maxima
from floodfreq.study.store.tables import read_parts, write_part


def main(job: Job) -> None:
    peaks = dict(iter(read_parts(job.input.peaks).groupby("station"))) if job.input.peaks else {}
    maxima = collect_maxima(peaks, read_parts(job.input.given), Analysis(**job.params.study).maxima_rules())
    write_part(maxima.table, job.output.annual_maxima)
    write_part(maxima.coverage, job.output.coverage)
    write_part(findings_table(maxima.findings), job.output.screening)


run_job(main, globals())
