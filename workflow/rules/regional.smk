"""The models for ungauged sites, cross-validated and compared."""


def model_uses_selection(plan, job):
    return plan.regional.may_use_selection(job["model"])


tuning_trials = plan.regional.xgboost.tuning_trials if plan.regional.xgboost.tune else 1


rule region:
    input:
        annual_maxima=parts("work/maxima/{batch}.annual_maxima.parquet"),
        daily_years=parts("work/maxima/{batch}.daily_years.parquet"),
        user_files=user_files("region"),
    output:
        screening="work/region/screening.parquet",
        region="work/region/region.zip",
    log:
        "logs/region.log",
    benchmark:
        "work/benchmarks/region.tsv"
    priority: CHECKS_INPUT
    resources:
        **needs(more_mb=60, more_minutes=0.5),
    params:
        **step_params("region"),
    script:
        "../../scripts/step.py"


rule predictors:
    input:
        region="work/region/region.zip",
        user_files=user_files("predictors"),
    output:
        catchments="work/predictors/catchments.parquet",
        screening="work/predictors/screening.parquet",
        predictor_lists="work/predictors/predictor_lists.parquet",
        predictor_notes="work/predictors/predictor_notes.parquet",
        station_points="work/predictors/station_points.parquet",
    log:
        "logs/predictors.log",
    benchmark:
        "work/benchmarks/predictors.tsv"
    priority: CHECKS_INPUT
    resources:
        **needs(more_mb=60),
    params:
        **step_params("predictors"),
    script:
        "../../scripts/step.py"


rule select_descriptors:
    input:
        region="work/region/region.zip",
        user_files=user_files("select_descriptors"),
    output:
        iis_selection="work/select_descriptors/{share}.iis_selection.parquet",
        selection="work/select_descriptors/{share}.selection.parquet",
    log:
        "logs/select_descriptors/{share}.log",
    benchmark:
        "work/benchmarks/select_descriptors/{share}.tsv"
    priority: LONGEST
    resources:
        **needs(more_mb=30, more_minutes=8),
    params:
        **step_params("select_descriptors"),
    script:
        "../../scripts/step.py"


rule cross_validate:
    input:
        region="work/region/region.zip",
        selection=parts("work/select_descriptors/{share}.selection.parquet", when=model_uses_selection),
        user_files=user_files("cross_validate"),
    output:
        cv_choices="work/cross_validate/{model}.{part}.cv_choices.parquet",
        annual_pit="work/cross_validate/{model}.{part}.annual_pit.parquet",
        fold_medians="work/cross_validate/{model}.{part}.fold_medians.parquet",
        fold_levels="work/cross_validate/{model}.{part}.fold_levels.parquet",
        block_medians="work/cross_validate/{model}.{part}.block_medians.parquet",
    log:
        "logs/cross_validate/{model}.{part}.log",
    benchmark:
        "work/benchmarks/cross_validate/{model}.{part}.tsv"
    priority: LONG
    resources:
        **needs(more_mb=400, more_minutes=10, workload=tuning_trials),
    params:
        **step_params("cross_validate"),
    script:
        "../../scripts/step.py"


rule scores:
    input:
        fold_medians=parts("work/cross_validate/{model}.{part}.fold_medians.parquet"),
        fold_levels=parts("work/cross_validate/{model}.{part}.fold_levels.parquet"),
        block_medians=parts("work/cross_validate/{model}.{part}.block_medians.parquet"),
        region="work/region/region.zip",
    output:
        cv_predictions="work/scores/cv_predictions.parquet",
        cv_levels="work/scores/cv_levels.parquet",
        spatial_predictions="work/scores/spatial_predictions.parquet",
        cv_scores="work/scores/cv_scores.parquet",
        permutation_tests="work/scores/permutation_tests.parquet",
        quantile_scores="work/scores/quantile_scores.parquet",
        quantile_tests="work/scores/quantile_tests.parquet",
        regional_consistency="work/scores/regional_consistency.parquet",
        spatial_scores="work/scores/spatial_scores.parquet",
        spatial_tests="work/scores/spatial_tests.parquet",
        exceedance_ratios="work/scores/exceedance_ratios.parquet",
        ranking="work/scores/ranking.parquet",
    log:
        "logs/scores.log",
    benchmark:
        "work/benchmarks/scores.tsv"
    priority: AWAITED
    resources:
        **needs(more_mb=150, more_minutes=0.5),
    params:
        **step_params("scores"),
    script:
        "../../scripts/step.py"


rule homogeneity:
    input:
        region="work/region/region.zip",
    output:
        discordancy="work/homogeneity/discordancy.parquet",
        heterogeneity="work/homogeneity/heterogeneity.parquet",
    log:
        "logs/homogeneity.log",
    benchmark:
        "work/benchmarks/homogeneity.tsv"
    resources:
        **needs(more_mb=50, more_minutes=0.5),
    params:
        **step_params("homogeneity"),
    script:
        "../../scripts/step.py"
