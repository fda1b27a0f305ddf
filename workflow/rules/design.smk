"""The tables of every model's curves, and one recommended curve for each station."""


rule unseen_levels:
    input:
        cv_levels="work/scores/cv_levels.parquet",
        ranking="work/scores/ranking.parquet",
        region="work/region/region.zip",
        models=parts("work/store_models/{model}.models.npz"),
        annual_maxima=parts("work/maxima/{batch}.annual_maxima.parquet"),
        user_files=user_files("unseen_levels"),
    output:
        regional_levels="work/unseen_levels/regional_levels.parquet",
    log:
        "logs/unseen_levels.log",
    benchmark:
        "work/benchmarks/unseen_levels.tsv"
    priority: AWAITED
    resources:
        **needs(more_mb=100),
    params:
        **step_params("unseen_levels"),
    script:
        "../../scripts/step.py"


rule levels:
    input:
        curves=all_parts("curves", before="levels"),
        annual_maxima=parts("work/maxima/{batch}.annual_maxima.parquet"),
    output:
        return_levels="work/levels/return_levels.parquet",
        flood_rarity="work/levels/flood_rarity.parquet",
        screening="work/levels/screening.parquet",
    log:
        "logs/levels.log",
    benchmark:
        "work/benchmarks/levels.tsv"
    priority: AWAITED
    resources:
        **needs(more_mb=150, more_minutes=0.2),
    params:
        **step_params("levels"),
    script:
        "../../scripts/step.py"


rule design:
    input:
        curves=all_parts("curves", before="design"),
        year_curves=parts("work/atsite/{batch}.year_curves.parquet"),
        year_maxima=parts("work/maxima/{batch}.year_maxima.parquet"),
        regional_levels=parts("work/unseen_levels/regional_levels.parquet"),
        annual_maxima=parts("work/maxima/{batch}.annual_maxima.parquet"),
        daily_years=parts("work/maxima/{batch}.daily_years.parquet"),
        daily_means=parts("work/maxima/{batch}.daily_means.parquet"),
        history=parts("work/ingest/{batch}.history.parquet", "work/history/history.parquet"),
        screening=all_parts("screening", before="design"),
    output:
        design_floods="work/design/design_floods.parquet",
        design_cautions="work/design/design_cautions.parquet",
        curves="work/design/curves.parquet",
    log:
        "logs/design.log",
    benchmark:
        "work/benchmarks/design.tsv"
    priority: AWAITED
    resources:
        **needs(more_mb=200, more_minutes=0.2),
    params:
        **step_params("design"),
    script:
        "../../scripts/step.py"
