"""Regional models of the median flood, cross-validated and compared."""

if study.regional:
    regional = study.regional
    region_files = {
        "stations": "work/region/stations.parquet",
        "maxima": "work/region/maxima.parquet",
        "predictors": "work/region/predictors.json",
    }

    def model_settings(model):
        return regional.section_of(model).model_dump(exclude={"predictors"})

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
        resources:
            mem_mb=2000,
            runtime=10,
        params:
            catchments=fixed(plan.catchments.model_dump()),
            folds=fixed(plan.folds and plan.folds.model_dump()),
            study=fixed(plan.settings("reading", "seed")),
            min_years=study.atsite.min_years,
            regional=fixed(regional.station_settings()),
            code=code_digest(),
        script:
            "../../scripts/region.py"

    rule cross_validate:
        """One model on its share of the folds, at all durations."""
        input:
            **region_files,
        output:
            "work/cross_validate/{model}.{part}.parquet",
        log:
            "logs/cross_validate/{model}.{part}.log",
        benchmark:
            "work/benchmarks/cross_validate/{model}.{part}.tsv"
        priority: 1
        resources:
            mem_mb=1000,
            runtime=60,
        params:
            model=lambda wildcards: model_settings(wildcards.model),
            study=plan.settings("seed", "interval"),
            code=code_digest(),
        script:
            "../../scripts/cross_validate.py"

    rule partial_responses:
        input:
            **region_files,
        output:
            "work/regional/partial_responses.parquet",
        log:
            "logs/partial_responses.log",
        benchmark:
            "work/benchmarks/partial_responses.tsv"
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            model=fixed(model_settings("gam")),
            study=plan.settings("seed", "interval"),
            code=code_digest(),
        script:
            "../../scripts/partial_responses.py"

    rule scores:
        """Scores, interval coverage and permutation tests."""
        input:
            [
                f"work/cross_validate/{model}.{part}.parquet"
                for model in regional.models
                for part in range(MODELS[model].jobs)
            ],
        output:
            cv_predictions="work/regional/cv_predictions.parquet",
            cv_scores="work/regional/cv_scores.parquet",
            permutation_tests="work/regional/permutation_tests.parquet",
        log:
            "logs/scores.log",
        benchmark:
            "work/benchmarks/scores.tsv"
        resources:
            mem_mb=1000,
            runtime=20,
        params:
            permutations=regional.permutations,
            seed=study.seed,
            code=code_digest(),
        script:
            "../../scripts/scores.py"
