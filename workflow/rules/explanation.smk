"""What the regional models have learnt: at the gauged stations, of each descriptor, and in each season."""


def hierarchical_uses_selection(plan, job):
    return any(map(plan.regional.may_use_selection, plan.regional.hierarchical_models))


def gam_uses_selection(plan, job):
    return plan.regional.may_use_selection("gam")


def searches_records(plan, job):
    """A season without a table of its floods has them found in the records."""
    return not all(plan.seasonal_files.values())


rule hierarchical:
    input:
        region="work/region/region.zip",
        selection=parts("work/select_descriptors/{share}.selection.parquet", when=hierarchical_uses_selection),
        user_files=user_files("hierarchical"),
    output:
        inclusion="work/hierarchical/inclusion.parquet",
        hierarchical_coefficients="work/hierarchical/hierarchical_coefficients.parquet",
        site_effects="work/hierarchical/site_effects.parquet",
        gauged_scores="work/hierarchical/gauged_scores.parquet",
        predictive_levels="work/hierarchical/predictive_levels.parquet",
        annual_pit="work/hierarchical/annual_pit.parquet",
        screening="work/hierarchical/screening.parquet",
        curves="work/hierarchical/curves.parquet",
    log:
        "logs/hierarchical.log",
    benchmark:
        "work/benchmarks/hierarchical.tsv"
    # Early, so that the folds of this model find its kernels compiled.
    priority: AWAITED
    resources:
        **needs(more_mb=400, more_minutes=3),
    params:
        **step_params("hierarchical"),
    script:
        "../../scripts/step.py"


rule explain:
    input:
        region="work/region/region.zip",
        selection=parts("work/select_descriptors/{share}.selection.parquet", when=gam_uses_selection),
        user_files=user_files("explain"),
    output:
        partial_responses="work/explain/partial_responses.parquet",
        partial_residuals="work/explain/partial_residuals.parquet",
        likelihood_ranking="work/explain/likelihood_ranking.parquet",
        gam_variants="work/explain/gam_variants.parquet",
    log:
        "logs/explain.log",
    benchmark:
        "work/benchmarks/explain.tsv"
    resources:
        **needs(more_mb=50, more_minutes=1),
    params:
        **step_params("explain"),
    script:
        "../../scripts/step.py"


rule seasons:
    input:
        region="work/region/region.zip",
        selection=parts("work/select_descriptors/{share}.selection.parquet", when=gam_uses_selection),
        peaks=parts("work/average/{batch}.peaks.parquet", when=searches_records),
        user_files=user_files("seasons"),
    output:
        seasonal_maxima="work/seasons/seasonal_maxima.parquet",
        seasonal_responses="work/seasons/seasonal_responses.parquet",
        seasonal_scores="work/seasons/seasonal_scores.parquet",
    log:
        "logs/seasons.log",
    benchmark:
        "work/benchmarks/seasons.tsv"
    resources:
        **needs(mem_mb=1500, more_mb=60, more_minutes=1),
    params:
        **step_params("seasons"),
    script:
        "../../scripts/step.py"
