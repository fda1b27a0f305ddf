"""Fit the QDF models to one batch."""

from floodfreq.study.job import Job, run_job

from floodfreq.atsite.qdf.stations import fit_qdf_stations
from floodfreq.findings import findings_table
from floodfreq.study.schema import Analysis
from floodfreq.study.stations import measured_maxima
from floodfreq.study.tables import read_parts, write_part


def main(job: Job) -> None:
    analysis = Analysis.model_validate(job.params.study | {"atsite": {"min_years": job.params.min_years}})
    maxima = measured_maxima(read_parts([job.input.maxima]), read_parts(job.input.screening))
    fits = fit_qdf_stations(maxima, analysis.qdf_settings(), analysis.fit_settings())
    for name, table in fits.tables.items():
        write_part(table, job.output[name])
    write_part(findings_table(fits.findings), job.output.findings)


run_job(main, globals())
