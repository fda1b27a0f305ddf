"""From files to annual maxima, for one batch of stations at a time."""

from typing import Any

from floodfreq.pipeline.scope import InputFile, Scope
from floodfreq.pipeline.stage import ANNUAL_MAXIMA, EACH_BATCH, SCREENING, Jobs, Stage, Step, Table, Wildcards

HISTORY = Table("history", ("station", "first_year", "last_year"))
_BATCHES_WITH_RECORDS = Jobs(
    ("batch",), lambda scope: [(name,) for name, batch in scope.batches.items() if batch.has_records]
)


def _batch_settings(scope: Scope, job: Wildcards) -> dict[str, Any]:
    batch = scope.batches[job["batch"]]
    return {
        "files": [InputFile.model_construct(path=path) for path in batch.files],
        # It follows the data of the batch's own stations, even within a file of many.
        "digest": batch.digest,
        "parsed": [batch.parsed.get(path, []) for path in batch.files],
        "areas_km2": batch.areas_km2,
        "area_km2": scope.area_km2,
        "takes_peak_lists": batch.takes_peak_lists,
    }


def _wider_rules(scope: Scope, job: Wildcards) -> dict[str, Any]:
    return {"wider_rules": scope.wider_rules}


STAGE = Stage(
    "maxima",
    "Reads and screens the records, finds the annual maxima of each duration, and tests them for a trend or a step.",
    when=lambda scope: scope.batches,
    steps=(
        Step(
            "ingest",
            jobs=EACH_BATCH,
            keys=(
                "reading",
                "durations",
                "annual_maxima",
                "record.years",
                "record.exclude_years",
                "record.season",
                "record.stations",
            ),
            settings=_batch_settings,
            tables=(HISTORY, SCREENING),
            products=("records", "given_maxima", "given_populations", "monthly_maxima", "file_settings", "peak_lists"),
        ),
        Step(
            "average",
            jobs=_BATCHES_WITH_RECORDS,
            keys=("durations", "annual_maxima"),
            settings=_wider_rules,
            products=("peaks",),
        ),
        Step(
            "maxima",
            jobs=EACH_BATCH,
            keys=("durations", "annual_maxima", "record", "priors"),
            settings=_wider_rules,
            tables=(
                ANNUAL_MAXIMA,
                Table(
                    "excluded_years",
                    ANNUAL_MAXIMA.order,
                    when=lambda scope: scope.any_choice(lambda choice: choice.years.is_made),
                ),
                Table("coverage", ("station", "year")),
                Table("daily_years", ("station", "duration_h", "year")),
                SCREENING,
            ),
            products=("gauges", "filled_years", "daily_means", "year_maxima"),
        ),
        Step(
            "areas",
            when=lambda scope: scope.catchments,
            keys=("reading",),
            settings=lambda scope, job: {"catchments": scope.catchments},
            products=("areas",),
        ),
        Step("plausibility", when=lambda scope: scope.catchments or scope.area_km2, tables=(SCREENING,)),
        Step("changes", tables=(Table("change_tests", ("station", "test")), SCREENING)),
    ),
    sections=("floodfreq.report.sections.hydrograph:SECTION",),
)
