"""Regional models, cross-validated and compared."""

if study.regional:
    regional = study.regional
    region_files = {
        "stations": "work/region/stations.parquet",
        "maxima": "work/region/maxima.parquet",
        "site_fits": "work/region/site_fits.parquet",
        "predictors": "work/region/predictors.json",
    }
    # In a small study a job's start-up, and compiling the same kernels twice, cost more than its folds.
    is_small = plan.stations <= 100
    selection_jobs = 1 if is_small else 10 if plan.stations > 500 else 4
    selection_parts = expand("work/select/{part}.parquet", part=range(selection_jobs))

    def jobs_of(model):
        return 1 if is_small else MODELS[model].jobs

    def selection_for(model):
        return selection_parts if regional.may_use_selection(model) else []

    def each_model(table, models=regional.models):
        return [
            f"work/cross_validate/{model}.{part}.{table}.parquet"
            for model in models
            for part in range(jobs_of(model))
        ]

    def regional_tables(*names):
        return {name: f"work/regional/{name}.parquet" for name in names}

    rule region:
        input:
            maxima=each_batch(rules.maxima.output.maxima),
            tables=tracked(file.path for file in (plan.catchments, plan.folds) if file),
        output:
            **region_files,
            findings="work/region/findings.parquet",
        log:
            "logs/region.log",
        benchmark:
            "work/benchmarks/region.tsv"
        priority: CHECKS_FIRST
        resources:
            **needs("region"),
        params:
            catchments=fixed(plan.catchments.model_dump()),
            folds=fixed(plan.folds and plan.folds.model_dump()),
            study=fixed(plan.settings("reading", "seed", "priors")),
            min_years=study.atsite.min_years,
            regional=fixed(regional.station_settings()),
            code=code_digest(),
        script:
            "../../scripts/region.py"

    rule select_descriptors:
        input:
            **region_files,
        output:
            "work/select/{part}.parquet",
        log:
            "logs/select_descriptors/{part}.log",
        benchmark:
            "work/benchmarks/select_descriptors/{part}.tsv"
        priority: 2
        resources:
            **needs("select_descriptors"),
        params:
            selection=regional.selection.model_dump(exclude={"run"}) | {"as_published": study.priors == "paper"},
            is_used=any(map(regional.may_use_selection, regional.models)),
            parts=selection_jobs,
            seed=study.seed,
            code=code_digest(),
        script:
            "../../scripts/select_descriptors.py"

    rule cross_validate:
        """One model on its share of the folds, at all durations."""
        input:
            **region_files,
            selection=lambda wildcards: selection_for(wildcards.model),
        output:
            medians="work/cross_validate/{model}.{part}.medians.parquet",
            levels="work/cross_validate/{model}.{part}.levels.parquet",
            choices="work/cross_validate/{model}.{part}.choices.parquet",
            years="work/cross_validate/{model}.{part}.years.parquet",
            spatial="work/cross_validate/{model}.{part}.spatial.parquet",
        log:
            "logs/cross_validate/{model}.{part}.log",
        benchmark:
            "work/benchmarks/cross_validate/{model}.{part}.tsv"
        priority: 1
        resources:
            **needs("cross_validate", regional.xgboost.tune * regional.xgboost.tuning_trials),
        params:
            model=lambda wildcards: regional.settings_of(wildcards.model),
            parts=lambda wildcards: jobs_of(wildcards.model),
            study=plan.settings("seed", "interval"),
            code=code_digest(),
        script:
            "../../scripts/cross_validate.py"

    rule scores:
        """Scores, interval coverage and permutation tests."""
        input:
            **{table: each_model(table) for table in ("medians", "levels", "choices", "spatial")},
        output:
            **regional_tables(*folder.STAGES["regional"].tables[1:]),
        log:
            "logs/scores.log",
        benchmark:
            "work/benchmarks/scores.tsv"
        resources:
            **needs("scores"),
        params:
            permutations=regional.permutations,
            seed=study.seed,
            code=code_digest(),
        script:
            "../../scripts/scores.py"
