"""From the user's files to screened annual maxima, one batch of stations at a time."""


rule ingest:
    input:
        provenance="work/provenance",
        user_files=user_files("ingest"),
    output:
        history="work/ingest/{batch}.history.parquet",
        screening="work/ingest/{batch}.screening.parquet",
        records="work/ingest/{batch}.records.parquet",
        given_maxima="work/ingest/{batch}.given_maxima.parquet",
        monthly_maxima="work/ingest/{batch}.monthly_maxima.parquet",
        given_populations="work/ingest/{batch}.given_populations.parquet",
        file_settings="work/ingest/{batch}.file_settings.parquet",
        peak_lists="work/ingest/{batch}.peak_lists.parquet",
    log:
        "logs/ingest/{batch}.log",
    benchmark:
        "work/benchmarks/ingest/{batch}.tsv"
    priority: CHECKS_INPUT
    resources:
        **needs(mem_mb=2500, minutes=10),
    params:
        **step_params("ingest"),
    script:
        "../../scripts/step.py"


rule average:
    input:
        records="work/ingest/{batch}.records.parquet",
    output:
        peaks="work/average/{batch}.peaks.parquet",
    log:
        "logs/average/{batch}.log",
    benchmark:
        "work/benchmarks/average/{batch}.tsv"
    priority: CHECKS_INPUT
    resources:
        **needs(mem_mb=1800, minutes=10),
    params:
        **step_params("average"),
    script:
        "../../scripts/step.py"


rule maxima:
    input:
        peaks=parts("work/average/{batch}.peaks.parquet"),
        given_maxima="work/ingest/{batch}.given_maxima.parquet",
        monthly_maxima="work/ingest/{batch}.monthly_maxima.parquet",
        screening="work/ingest/{batch}.screening.parquet",
    output:
        annual_maxima="work/maxima/{batch}.annual_maxima.parquet",
        excluded_years="work/maxima/{batch}.excluded_years.parquet",
        year_maxima="work/maxima/{batch}.year_maxima.parquet",
        coverage="work/maxima/{batch}.coverage.parquet",
        daily_years="work/maxima/{batch}.daily_years.parquet",
        screening="work/maxima/{batch}.screening.parquet",
        gauges="work/maxima/{batch}.gauges.parquet",
        filled_years="work/maxima/{batch}.filled_years.parquet",
        daily_means="work/maxima/{batch}.daily_means.parquet",
    log:
        "logs/maxima/{batch}.log",
    benchmark:
        "work/benchmarks/maxima/{batch}.tsv"
    priority: CHECKS_INPUT
    resources:
        **needs(mem_mb=1500),
    params:
        **step_params("maxima"),
    script:
        "../../scripts/step.py"


rule areas:
    input:
        provenance="work/provenance",
        user_files=user_files("areas"),
    output:
        areas="work/areas/areas.parquet",
    log:
        "logs/areas.log",
    benchmark:
        "work/benchmarks/areas.tsv"
    priority: AWAITED
    resources:
        **needs(),
    params:
        **step_params("areas"),
    script:
        "../../scripts/step.py"


rule plausibility:
    input:
        annual_maxima=parts("work/maxima/{batch}.annual_maxima.parquet"),
        areas=parts("work/areas/areas.parquet"),
    output:
        screening="work/plausibility/screening.parquet",
    log:
        "logs/plausibility.log",
    benchmark:
        "work/benchmarks/plausibility.tsv"
    resources:
        **needs(),
    params:
        **step_params("plausibility"),
    script:
        "../../scripts/step.py"


rule changes:
    input:
        annual_maxima=parts("work/maxima/{batch}.annual_maxima.parquet"),
    output:
        change_tests="work/changes/change_tests.parquet",
        screening="work/changes/screening.parquet",
    log:
        "logs/changes.log",
    benchmark:
        "work/benchmarks/changes.tsv"
    resources:
        **needs(more_mb=20, more_minutes=0.1),
    params:
        **step_params("changes"),
    script:
        "../../scripts/step.py"
