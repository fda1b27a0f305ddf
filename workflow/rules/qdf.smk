"""Flood-duration-frequency models, and their comparison with separate GEV fits."""


rule qdf:
    input:
        maxima=rules.maxima.output.maxima,
        screening=[rules.ingest.output.findings, rules.maxima.output.findings],
    output:
        return_levels="work/qdf/{batch}.return_levels.parquet",
        qdf_parameters="work/qdf/{batch}.qdf_parameters.parquet",
        peak_ratios="work/qdf/{batch}.peak_ratios.parquet",
        qdf_errors="work/qdf/{batch}.qdf_errors.parquet",
        findings="work/qdf/{batch}.findings.parquet",
    log:
        "logs/qdf/{batch}.log",
    benchmark:
        "work/benchmarks/qdf/{batch}.tsv"
    priority: 1
    resources:
        **needs("qdf"),
    params:
        study=plan.settings("qdf", "durations", "return_periods", "interval", "priors", "seed"),
        min_years=study.atsite.min_years,
        code=code_digest(),
    script:
        "../../scripts/qdf.py"


rule qdf_scores:
    input:
        each_batch(rules.qdf.output.qdf_errors),
    output:
        qdf_scores="work/qdf/scores.parquet",
        qdf_tests="work/qdf/tests.parquet",
    log:
        "logs/qdf_scores.log",
    benchmark:
        "work/benchmarks/qdf_scores.tsv"
    resources:
        **needs("qdf_scores"),
    params:
        seed=study.seed,
        code=code_digest(),
    script:
        "../../scripts/qdf_scores.py"
