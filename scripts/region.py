"""Join the floods with the catchments' areas, and settle the stations and folds that every regional model shares."""

from floodfreq.study.runner.job import Job, run_job

from floodfreq.findings import findings_table
from floodfreq.study.config.regional_keys import RegionalSection
from floodfreq.study.config.schema import Analysis
from floodfreq.study.files import write_text
from floodfreq.study.stages.maxima import ANNUAL_MAXIMA
from floodfreq.study.stages.work.region import usable_maxima
from floodfreq.study.stages.work.region_files import RegionSources, region_tables
from floodfreq.study.store.tables import read_parts, write_parts


def main(job: Job) -> None:
    analysis, regional = Analysis(**job.params.study), RegionalSection(**job.params.settings["regional"])
    maxima, findings = usable_maxima(ANNUAL_MAXIMA.arranged(read_parts(job.input.maxima)), analysis.atsite.min_years)
    sources = RegionSources(
        catchments=job.params.catchments["path"],
        folds=job.params.folds and job.params.folds["path"],
        reading=analysis.reading,
        gauged=sorted(set(maxima["station"])),
    )
    tables = region_tables(maxima, sources, regional, job.params.settings["needed"], analysis.fit_settings())
    write_parts(tables | {"screening": findings_table(findings)}, job.output)
    write_text(job.output.sources, sources.model_dump_json())


run_job(main, globals())
