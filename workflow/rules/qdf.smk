"""Models of all durations together."""


rule qdf:
    input:
        annual_maxima="work/maxima/{batch}.annual_maxima.parquet",
        year_maxima="work/maxima/{batch}.year_maxima.parquet",
        filled_years="work/maxima/{batch}.filled_years.parquet",
        history=parts("work/ingest/{batch}.history.parquet", "work/history/history.parquet"),
    output:
        qdf_parameters="work/qdf/{batch}.qdf_parameters.parquet",
        peak_ratios="work/qdf/{batch}.peak_ratios.parquet",
        qdf_errors="work/qdf/{batch}.qdf_errors.parquet",
        screening="work/qdf/{batch}.screening.parquet",
        interval_sources="work/qdf/{batch}.interval_sources.parquet",
        curves="work/qdf/{batch}.curves.parquet",
    log:
        "logs/qdf/{batch}.log",
    benchmark:
        "work/benchmarks/qdf/{batch}.tsv"
    priority: LONG
    resources:
        **needs(minutes=40),
    params:
        **step_params("qdf"),
    script:
        "../../scripts/step.py"


rule qdf_scores:
    input:
        qdf_errors=parts("work/qdf/{batch}.qdf_errors.parquet"),
    output:
        qdf_scores="work/qdf_scores/qdf_scores.parquet",
        qdf_tests="work/qdf_scores/qdf_tests.parquet",
    log:
        "logs/qdf_scores.log",
    benchmark:
        "work/benchmarks/qdf_scores.tsv"
    resources:
        **needs(),
    params:
        **step_params("qdf_scores"),
    script:
        "../../scripts/step.py"
