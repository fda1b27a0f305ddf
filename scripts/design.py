"""Recommend one curve for each station."""

from floodfreq.study.runner.job import Job, run_job

from floodfreq.atsite.design.cautions import with_cautions
from floodfreq.atsite.design.recommended import Evidence, design_floods
from floodfreq.atsite.fit_rows import LEVEL_COLUMNS
from floodfreq.series.history import history_table
from floodfreq.study.stages.design import DesignSection
from floodfreq.study.stages.work.unseen_levels import unseen_levels
from floodfreq.study.store.tables import read_parts, write_part


def main(job: Job) -> None:
    study = job.params.study
    maxima = read_parts(job.input.maxima).reindex(columns=["station", "duration_h"])
    evidence = Evidence(
        read_parts(job.input.levels).reindex(columns=LEVEL_COLUMNS),
        job.params.settings["preferred"],
        study["return_periods"],
        study["interval"],
        set(history_table([read_parts(job.input.history_in_files), read_parts(job.input.history)])["station"]),
        read_parts(job.input.standard),
        unseen_levels(job.input, maxima, study["interval"]),
    )
    keys = DesignSection(**study["design"] or {})
    floods = design_floods(evidence, keys.source, keys.stations)
    write_part(with_cautions(floods, read_parts(job.input.screening), maxima), job.output.design_floods)


run_job(main, globals())
