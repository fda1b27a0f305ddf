"""What the regional models have learnt, and whether their assumptions hold."""

if study.regional:

    rule explain:
        input:
            **region_files,
            selection=selection_for("gam"),
        output:
            **regional_tables(*folder.STAGES["gam"].tables),
        log:
            "logs/explain.log",
        benchmark:
            "work/benchmarks/explain.tsv"
        resources:
            **needs("explain"),
        params:
            model=fixed(regional.settings_of("gam")),
            permutations=regional.permutations,
            study=plan.settings("seed", "interval"),
            code=code_digest(),
        script:
            "../../scripts/explain.py"

    seasons = {
        name: {"months": regional.seasons[name].months, "files": [file.model_dump() for file in files]}
        for name, files in plan.seasonal_files.items()
    }
    searched = plan.batches.items() if not all(plan.seasonal_files.values()) else ()

    rule seasons:
        input:
            **region_files,
            selection=selection_for("gam"),
            peaks=[f"work/average/{name}.parquet" for name, batch in searched if batch.has_records],
            tables=tracked(file.path for files in plan.seasonal_files.values() for file in files),
        output:
            **regional_tables(*folder.STAGES["seasons"].tables),
        log:
            "logs/seasons.log",
        benchmark:
            "work/benchmarks/seasons.tsv"
        resources:
            **needs("seasons"),
        params:
            seasons=fixed(seasons),
            model=fixed(regional.settings_of("gam")),
            study=fixed(plan.settings("reading", "durations", "annual_maxima", "seed", "interval", "priors")),
            min_years=study.atsite.min_years,
            code=code_digest(),
        script:
            "../../scripts/seasons.py"

    rule homogeneity:
        input:
            **region_files,
        output:
            **regional_tables(*folder.STAGES["index_flood"].tables),
        log:
            "logs/homogeneity.log",
        benchmark:
            "work/benchmarks/homogeneity.tsv"
        resources:
            **needs("homogeneity"),
        params:
            seed=study.seed,
            code=code_digest(),
        script:
            "../../scripts/homogeneity.py"
