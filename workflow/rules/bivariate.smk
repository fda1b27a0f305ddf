"""Peak, volume and duration together, one station at a time."""

paired = {site.key: site for site in plan.paired}

if paired:

    rule bivariate:
        input:
            folder.PROVENANCE,
            lambda wildcards: tracked(paired[wildcards.site].paths),
        output:
            **{name: f"work/bivariate/{{site}}.{name}.parquet" for name in (*folder.STAGES["bivariate"].tables, "findings")},
        log:
            "logs/bivariate/{site}.log",
        benchmark:
            "work/benchmarks/bivariate/{site}.tsv"
        threads: 2 if len(paired) + len(plan.batches) < 3 else 1
        priority: 2
        resources:
            **needs("bivariate", study.bivariate.bootstrap_samples / 2000),
        params:
            site=lambda wildcards: paired[wildcards.site].model_dump(),
            design=lambda wildcards: study.bivariate.model_dump()["design"].get(paired[wildcards.site].name, ()),
            rule=study.bivariate.model_dump(include={"season", "base_exceedance"}),
            settings=study.bivariate.model_dump(include={"pairs", "design_curve", "design_periods", "bootstrap_samples"}),
            study=fixed(plan.settings("reading", "annual_maxima", "return_periods", "interval", "seed")),
            code=code_digest(),
        script:
            "../../scripts/bivariate.py"
