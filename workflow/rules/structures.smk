"""Design hydrographs, and the frequency of reservoirs' levels."""

floods_of_places = dict(
    curves=parts("work/design/curves.parquet", "work/daily_peaks/{batch}.curves.parquet"),
    design_floods=parts("work/design/design_floods.parquet"),
    site_curves=parts("work/predict_sites/site_curves.parquet", "work/transfer/site_curves.parquet"),
    site_predictions=parts("work/predict_sites/site_predictions.parquet"),
    transfers=parts("work/transfer/transfers.parquet"),
    transferred_floods=parts("work/transfer/transferred_floods.parquet"),
    annual_maxima=parts("work/maxima/{batch}.annual_maxima.parquet"),
    records=parts("work/ingest/{batch}.records.parquet"),
    simulated_hydrographs=parts("work/simulate/{site}.simulated_hydrographs.parquet"),
)


rule hydrographs:
    input:
        **floods_of_places,
        user_files=user_files("hydrographs"),
    output:
        design_hydrographs="work/hydrographs/design_hydrographs.parquet",
        screening="work/hydrographs/screening.parquet",
    log:
        "logs/hydrographs.log",
    benchmark:
        "work/benchmarks/hydrographs.tsv"
    priority: AWAITED
    resources:
        **needs(mem_mb=1000, more_mb=200, more_minutes=1),
    params:
        **step_params("hydrographs"),
    script:
        "../../scripts/step.py"


rule reservoirs:
    input:
        **floods_of_places,
        user_files=user_files("reservoirs"),
    output:
        reservoir_levels="work/reservoirs/reservoir_levels.parquet",
        level_chances="work/reservoirs/level_chances.parquet",
        reservoirs="work/reservoirs/reservoirs.parquet",
        critical_durations="work/reservoirs/critical_durations.parquet",
        reservoir_years="work/reservoirs/reservoir_years.parquet",
        reservoir_checks="work/reservoirs/reservoir_checks.parquet",
        reservoir_curves="work/reservoirs/reservoir_curves.parquet",
        routed="work/reservoirs/routed.parquet",
        routed_peaks="work/reservoirs/routed_peaks.parquet",
        screening="work/reservoirs/screening.parquet",
    log:
        "logs/reservoirs.log",
    benchmark:
        "work/benchmarks/reservoirs.tsv"
    priority: AWAITED
    resources:
        **needs(mem_mb=1500, more_mb=200, more_minutes=1),
    params:
        **step_params("reservoirs"),
    script:
        "../../scripts/step.py"
