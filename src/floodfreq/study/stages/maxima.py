"""From files to annual maxima, for one batch of stations at a time."""

from floodfreq.study.stages.stage import CHECKS_INPUT, EACH_BATCH, SCREENING, Input, Jobs, Resources, Stage, Step, Table

ANNUAL_MAXIMA = Table("annual_maxima", ("station", "duration_h", "year"))
HISTORY = Table("history", ("station", "first_year", "last_year"))
_BATCHES_WITH_RECORDS = Jobs(
    ("batch",), lambda scope: [(name,) for name, batch in scope.batches.items() if batch.has_records]
)

STAGE = Stage(
    "maxima",
    "Reads and screens the records, and finds the annual maxima of each duration.",
    when=lambda scope: scope.batches,
    steps=(
        Step(
            "ingest",
            jobs=EACH_BATCH,
            keys=("reading", "durations", "annual_maxima"),
            settings=lambda scope, job: scope.batches[job["batch"]].model_dump(),
            tables=(HISTORY, SCREENING),
            files=("records", "given_maxima", "file_settings", "peak_lists"),
            resources=Resources(2500, 10),
            priority=CHECKS_INPUT,
        ),
        Step(
            "average",
            jobs=_BATCHES_WITH_RECORDS,
            keys=("durations", "annual_maxima"),
            inputs={"records": Input("ingest", "records")},
            files=("peaks",),
            resources=Resources(1800, 10),
            priority=CHECKS_INPUT,
        ),
        Step(
            "maxima",
            jobs=EACH_BATCH,
            keys=("durations", "annual_maxima"),
            inputs={"given": Input("ingest", "given_maxima"), "peaks": Input("average", "peaks")},
            tables=(ANNUAL_MAXIMA, Table("coverage", ("station", "year")), SCREENING),
            resources=Resources(1500),
            priority=CHECKS_INPUT,
        ),
        Step(
            "plausibility",
            when=lambda scope: scope.catchments,
            keys=("reading",),
            inputs={"maxima": Input("maxima", "annual_maxima")},
            tables=(SCREENING,),
            files=("areas",),
        ),
    ),
    sections=("floodfreq.report.sections.hydrograph:SECTION",),
)
