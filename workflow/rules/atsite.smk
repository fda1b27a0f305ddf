"""Frequency curves of every station and duration."""


def has_published_priors(plan, job):
    """Only they need the areas."""
    return plan.study.priors == "paper"


def has_extensions(plan, job):
    """Without them, new data at one station need not refit the others."""
    return plan.has_extensions


rule history:
    input:
        gauges=parts("work/maxima/{batch}.gauges.parquet"),
        user_files=user_files("history"),
    output:
        history="work/history/history.parquet",
    log:
        "logs/history.log",
    benchmark:
        "work/benchmarks/history.tsv"
    priority: CHECKS_INPUT
    resources:
        **needs(),
    params:
        **step_params("history"),
    script:
        "../../scripts/step.py"


rule shape_priors:
    input:
        annual_maxima=parts("work/maxima/{batch}.annual_maxima.parquet"),
    output:
        shape_priors="work/shape_priors/shape_priors.parquet",
    log:
        "logs/shape_priors.log",
    benchmark:
        "work/benchmarks/shape_priors.tsv"
    priority: AWAITED
    resources:
        **needs(more_mb=20, more_minutes=0.5),
    params:
        **step_params("shape_priors"),
    script:
        "../../scripts/step.py"


rule atsite:
    input:
        annual_maxima="work/maxima/{batch}.annual_maxima.parquet",
        year_maxima="work/maxima/{batch}.year_maxima.parquet",
        daily_years="work/maxima/{batch}.daily_years.parquet",
        history=parts("work/ingest/{batch}.history.parquet", "work/history/history.parquet"),
        excluded_years="work/maxima/{batch}.excluded_years.parquet",
        ratings=parts("work/ratings/ratings.parquet"),
        record_ratios=parts("work/ratings/record_ratios.parquet"),
        neighbour_maxima=parts("work/neighbours/neighbour_maxima.parquet", when=has_extensions),
        shape_priors=parts("work/shape_priors/shape_priors.parquet"),
        file_settings="work/ingest/{batch}.file_settings.parquet",
        areas=parts("work/areas/areas.parquet", when=has_published_priors),
    output:
        fitted_parameters="work/atsite/{batch}.fitted_parameters.parquet",
        goodness_of_fit="work/atsite/{batch}.goodness_of_fit.parquet",
        screening="work/atsite/{batch}.screening.parquet",
        gev_parameters="work/atsite/{batch}.gev_parameters.parquet",
        duration_consistency="work/atsite/{batch}.duration_consistency.parquet",
        lmoment_ratios="work/atsite/{batch}.lmoment_ratios.parquet",
        small_floods="work/atsite/{batch}.small_floods.parquet",
        plotting_positions="work/atsite/{batch}.plotting_positions.parquet",
        perception_thresholds="work/atsite/{batch}.perception_thresholds.parquet",
        bulletin17c_fits="work/atsite/{batch}.bulletin17c_fits.parquet",
        bulletin17c_flows="work/atsite/{batch}.bulletin17c_flows.parquet",
        bulletin17c_low_outliers="work/atsite/{batch}.bulletin17c_low_outliers.parquet",
        bulletin17c_years="work/atsite/{batch}.bulletin17c_years.parquet",
        interval_sources="work/atsite/{batch}.interval_sources.parquet",
        rating_factors="work/atsite/{batch}.rating_factors.parquet",
        extensions="work/atsite/{batch}.extensions.parquet",
        extended_years="work/atsite/{batch}.extended_years.parquet",
        curves="work/atsite/{batch}.curves.parquet",
        year_curves="work/atsite/{batch}.year_curves.parquet",
    log:
        "logs/atsite/{batch}.log",
    benchmark:
        "work/benchmarks/atsite/{batch}.tsv"
    priority: LONG
    resources:
        **needs(minutes=10),
    params:
        **step_params("atsite"),
    script:
        "../../scripts/step.py"


rule threshold:
    input:
        peaks=parts("work/average/{batch}.peaks.parquet"),
        peak_lists="work/ingest/{batch}.peak_lists.parquet",
        annual_maxima="work/maxima/{batch}.annual_maxima.parquet",
        year_maxima="work/maxima/{batch}.year_maxima.parquet",
        history=parts("work/ingest/{batch}.history.parquet", "work/history/history.parquet"),
    output:
        fitted_parameters="work/threshold/{batch}.fitted_parameters.parquet",
        goodness_of_fit="work/threshold/{batch}.goodness_of_fit.parquet",
        screening="work/threshold/{batch}.screening.parquet",
        threshold_choices="work/threshold/{batch}.threshold_choices.parquet",
        threshold_peaks="work/threshold/{batch}.threshold_peaks.parquet",
        threshold_checks="work/threshold/{batch}.threshold_checks.parquet",
        interval_sources="work/threshold/{batch}.interval_sources.parquet",
        curves="work/threshold/{batch}.curves.parquet",
    log:
        "logs/threshold/{batch}.log",
    benchmark:
        "work/benchmarks/threshold/{batch}.tsv"
    priority: LONG
    resources:
        **needs(mem_mb=1500, minutes=10),
    params:
        **step_params("threshold"),
    script:
        "../../scripts/step.py"


rule trends:
    input:
        annual_maxima="work/maxima/{batch}.annual_maxima.parquet",
        year_maxima="work/maxima/{batch}.year_maxima.parquet",
        daily_years="work/maxima/{batch}.daily_years.parquet",
        history=parts("work/ingest/{batch}.history.parquet", "work/history/history.parquet"),
        user_files=user_files("trends"),
    output:
        fitted_parameters="work/trends/{batch}.fitted_parameters.parquet",
        goodness_of_fit="work/trends/{batch}.goodness_of_fit.parquet",
        screening="work/trends/{batch}.screening.parquet",
        trend_tests="work/trends/{batch}.trend_tests.parquet",
        trend_levels="work/trends/{batch}.trend_levels.parquet",
        design_life="work/trends/{batch}.design_life.parquet",
        curves="work/trends/{batch}.curves.parquet",
    log:
        "logs/trends/{batch}.log",
    benchmark:
        "work/benchmarks/trends/{batch}.tsv"
    priority: LONG
    resources:
        **needs(minutes=20),
    params:
        **step_params("trends"),
    script:
        "../../scripts/step.py"


rule daily_peaks:
    input:
        peaks=parts("work/average/{batch}.peaks.parquet"),
        annual_maxima="work/maxima/{batch}.annual_maxima.parquet",
        year_maxima="work/maxima/{batch}.year_maxima.parquet",
        areas=parts("work/areas/areas.parquet"),
        history=parts("work/ingest/{batch}.history.parquet", "work/history/history.parquet"),
        ratings=parts("work/ratings/ratings.parquet"),
        record_ratios=parts("work/ratings/record_ratios.parquet"),
        neighbour_maxima=parts("work/neighbours/neighbour_maxima.parquet", when=has_extensions),
    output:
        screening="work/daily_peaks/{batch}.screening.parquet",
        interval_sources="work/daily_peaks/{batch}.interval_sources.parquet",
        curves="work/daily_peaks/{batch}.curves.parquet",
    log:
        "logs/daily_peaks/{batch}.log",
    benchmark:
        "work/benchmarks/daily_peaks/{batch}.tsv"
    priority: AWAITED
    resources:
        **needs(mem_mb=1500, minutes=10),
    params:
        **step_params("daily_peaks"),
    script:
        "../../scripts/step.py"
