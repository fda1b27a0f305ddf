"""The regional models fitted to all stations, and the floods at the study's ungauged sites."""


def sites_name_gauges(scope, job):
    return scope.sites_name_gauges


rule store_models:
    input:
        region="work/region/region.zip",
        selection=parts("work/select_descriptors/{share}.selection.parquet", when=model_uses_selection),
        fold_medians=parts("work/cross_validate/{model}.{part}.fold_medians.parquet"),
        fold_levels=parts("work/cross_validate/{model}.{part}.fold_levels.parquet"),
        user_files=user_files("store_models"),
    output:
        ensemble_effects="work/store_models/{model}.ensemble_effects.parquet",
        models="work/store_models/{model}.models.npz",
    log:
        "logs/store_models/{model}.log",
    benchmark:
        "work/benchmarks/store_models/{model}.tsv"
    priority: LONG
    resources:
        **needs(more_mb=400, more_minutes=3),
    params:
        **step_params("store_models"),
    script:
        "../../scripts/step.py"


rule predict_sites:
    input:
        models=parts("work/store_models/{model}.models.npz"),
        design_floods=parts("work/design/design_floods.parquet", when=sites_name_gauges),
        curves=parts("work/design/curves.parquet", when=sites_name_gauges),
        catchments=parts("work/predictors/catchments.parquet", when=sites_name_gauges),
        user_files=user_files("predict_sites"),
    output:
        sites="work/predict_sites/sites.parquet",
        site_predictions="work/predict_sites/site_predictions.parquet",
        site_predictive_levels="work/predict_sites/site_predictive_levels.parquet",
        site_notes="work/predict_sites/site_notes.parquet",
        site_explanations="work/predict_sites/site_explanations.parquet",
        site_curves="work/predict_sites/site_curves.parquet",
    log:
        "logs/predict_sites.log",
    benchmark:
        "work/benchmarks/predict_sites.tsv"
    priority: AWAITED
    resources:
        **needs(mem_mb=2000, more_mb=200),
    params:
        **step_params("predict_sites"),
    script:
        "../../scripts/step.py"


rule transfer:
    input:
        curves=all_parts("curves", before="transfer"),
        design_floods="work/design/design_floods.parquet",
        areas=parts("work/areas/areas.parquet"),
        models=parts("work/store_models/{model}.models.npz"),
        sites=parts("work/predict_sites/sites.parquet"),
    output:
        transfers="work/transfer/transfers.parquet",
        transferred_levels="work/transfer/transferred_levels.parquet",
        transferred_floods="work/transfer/transferred_floods.parquet",
        transferred_rarity="work/transfer/transferred_rarity.parquet",
        screening="work/transfer/screening.parquet",
        site_curves="work/transfer/site_curves.parquet",
    log:
        "logs/transfer.log",
    benchmark:
        "work/benchmarks/transfer.tsv"
    priority: AWAITED
    resources:
        **needs(more_mb=150),
    params:
        **step_params("transfer"),
    script:
        "../../scripts/step.py"
