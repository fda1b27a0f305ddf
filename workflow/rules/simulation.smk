"""Floods derived from storms by stochastic PQRUT, one catchment at a time."""

simulated = {site.key: site for site in plan.simulated}

if simulated:

    rule simulate:
        input:
            folder.PROVENANCE,
            lambda wildcards: tracked(simulated[wildcards.site].paths),
        output:
            **{
                name: f"work/simulate/{{site}}.{name}.parquet"
                for name in (*folder.STAGES["simulation"].tables, "return_levels", "findings")
            },
        log:
            "logs/simulate/{site}.log",
        benchmark:
            "work/benchmarks/simulate/{site}.tsv"
        threads: 2 if len(plan.batches) < 2 else 1
        priority: 2
        resources:
            **needs("simulate", study.simulation.years * study.simulation.resamples / 1e7),
        params:
            site=lambda wildcards: simulated[wildcards.site].model_dump(),
            settings=lambda wildcards: study.simulation.settings_of(simulated[wildcards.site].name),
            study=fixed(plan.settings("reading", "annual_maxima", "durations", "return_periods", "interval", "seed")),
            code=code_digest(),
        script:
            "../../scripts/simulate.py"
