"""Frequency curves of every station and duration."""

# Only the published priors need the areas.
area_file = plan.catchments if study.priors == "paper" else None


rule atsite:
    input:
        maxima=rules.maxima.output.maxima,
        catchments=tracked([area_file.path] if area_file else []),
    output:
        gev_parameters="work/atsite/{batch}.gev_parameters.parquet",
        return_levels="work/atsite/{batch}.return_levels.parquet",
        duration_consistency="work/atsite/{batch}.duration_consistency.parquet",
        findings="work/atsite/{batch}.findings.parquet",
    log:
        "logs/atsite/{batch}.log",
    benchmark:
        "work/benchmarks/atsite/{batch}.tsv"
    resources:
        **needs("atsite"),
    params:
        catchments=fixed(area_file and area_file.model_dump()),
        study=fixed(plan.settings("atsite", "return_periods", "interval", "priors", "seed", "reading")),
        code=code_digest(),
    script:
        "../../scripts/atsite.py"
