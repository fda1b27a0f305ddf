"""From files to annual maxima, for one batch of stations at a time."""


rule ingest:
    input:
        folder.PROVENANCE,
        lambda wildcards: tracked(plan.batches[wildcards.batch].files),
    output:
        records="work/ingest/{batch}.records.parquet",
        maxima="work/ingest/{batch}.maxima.parquet",
        findings="work/ingest/{batch}.findings.parquet",
    log:
        "logs/ingest/{batch}.log",
    benchmark:
        "work/benchmarks/ingest/{batch}.tsv"
    priority: CHECKS_FIRST
    resources:
        **needs("ingest"),
    params:
        files=lambda wildcards: plan.batches[wildcards.batch].files,
        pieces=lambda wildcards: plan.batches[wildcards.batch].pieces,
        content=lambda wildcards: plan.batches[wildcards.batch].digest,
        areas_km2=lambda wildcards: plan.batches[wildcards.batch].areas_km2,
        study=fixed(plan.settings("reading", "durations", "annual_maxima")),
        code=code_digest(),
    script:
        "../../scripts/ingest.py"


rule average:
    """Interpolate to an even grid, and keep each day's largest moving average of each duration."""
    input:
        records=rules.ingest.output.records,
    output:
        peaks="work/average/{batch}.parquet",
    log:
        "logs/average/{batch}.log",
    benchmark:
        "work/benchmarks/average/{batch}.tsv"
    priority: CHECKS_FIRST
    resources:
        **needs("average"),
    params:
        study=fixed(plan.settings("durations", "annual_maxima")),
        code=code_digest(),
    script:
        "../../scripts/average.py"


rule maxima:
    input:
        given=rules.ingest.output.maxima,
        peaks=lambda wildcards: (
            [f"work/average/{wildcards.batch}.parquet"] if plan.batches[wildcards.batch].has_records else []
        ),
    output:
        maxima="work/maxima/{batch}.maxima.parquet",
        coverage="work/maxima/{batch}.coverage.parquet",
        findings="work/maxima/{batch}.findings.parquet",
    log:
        "logs/maxima/{batch}.log",
    benchmark:
        "work/benchmarks/maxima/{batch}.tsv"
    priority: CHECKS_FIRST
    resources:
        **needs("maxima"),
    params:
        study=fixed(plan.settings("durations", "annual_maxima")),
        code=code_digest(),
    script:
        "../../scripts/maxima.py"
