"""What the engineer knows of a record: its ratings, its neighbours and its kinds of flood."""


rule ratings:
    input:
        gauges=parts("work/maxima/{batch}.gauges.parquet"),
        annual_maxima=parts("work/maxima/{batch}.annual_maxima.parquet"),
        user_files=user_files("ratings"),
    output:
        ratings="work/ratings/ratings.parquet",
        record_ratios="work/ratings/record_ratios.parquet",
    log:
        "logs/ratings.log",
    benchmark:
        "work/benchmarks/ratings.tsv"
    priority: AWAITED
    resources:
        **needs(mem_mb=2500, minutes=10),
    params:
        **step_params("ratings"),
    script:
        "../../scripts/step.py"


rule neighbours:
    input:
        annual_maxima=parts("work/maxima/{batch}.annual_maxima.parquet"),
        year_maxima=parts("work/maxima/{batch}.year_maxima.parquet"),
        user_files=user_files("neighbours"),
    output:
        neighbours="work/neighbours/neighbours.parquet",
        screening="work/neighbours/screening.parquet",
        neighbour_maxima="work/neighbours/neighbour_maxima.parquet",
    log:
        "logs/neighbours.log",
    benchmark:
        "work/benchmarks/neighbours.tsv"
    priority: AWAITED
    resources:
        **needs(more_mb=20, more_minutes=0.2),
    params:
        **step_params("neighbours"),
    script:
        "../../scripts/step.py"


rule populations:
    input:
        annual_maxima="work/maxima/{batch}.annual_maxima.parquet",
        peaks=parts("work/average/{batch}.peaks.parquet"),
        given_populations="work/ingest/{batch}.given_populations.parquet",
        monthly_maxima="work/ingest/{batch}.monthly_maxima.parquet",
        daily_years="work/maxima/{batch}.daily_years.parquet",
        excluded_years="work/maxima/{batch}.excluded_years.parquet",
        history=parts("work/ingest/{batch}.history.parquet", "work/history/history.parquet"),
        ratings=parts("work/ratings/ratings.parquet"),
        record_ratios=parts("work/ratings/record_ratios.parquet"),
        areas=parts("work/areas/areas.parquet"),
    output:
        fitted_parameters="work/populations/{batch}.fitted_parameters.parquet",
        goodness_of_fit="work/populations/{batch}.goodness_of_fit.parquet",
        screening="work/populations/{batch}.screening.parquet",
        population_maxima="work/populations/{batch}.population_maxima.parquet",
        population_levels="work/populations/{batch}.population_levels.parquet",
        interval_sources="work/populations/{batch}.interval_sources.parquet",
        rating_factors="work/populations/{batch}.rating_factors.parquet",
        curves="work/populations/{batch}.curves.parquet",
    log:
        "logs/populations/{batch}.log",
    benchmark:
        "work/benchmarks/populations/{batch}.tsv"
    priority: LONG
    resources:
        **needs(mem_mb=1500, minutes=20),
    params:
        **step_params("populations"),
    script:
        "../../scripts/step.py"
