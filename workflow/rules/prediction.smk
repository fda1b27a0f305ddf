"""The regional models fitted to all stations, and the floods at the study's ungauged sites."""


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
    resources:
        **needs(mem_mb=2000, more_mb=200),
    params:
        **step_params("predict_sites"),
    script:
        "../../scripts/step.py"
