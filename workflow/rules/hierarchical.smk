"""The Bayesian hierarchical model at the gauged stations. `cross_validate` judges it at ungauged ones."""

if "hierarchical" in plan.stages:

    rule hierarchical:
        input:
            **region_files,
            selection=selection_for(regional.hierarchical_models[0]),
        output:
            **regional_tables(*folder.STAGES["hierarchical"].tables, "return_levels", "findings"),
        log:
            "logs/hierarchical.log",
        benchmark:
            "work/benchmarks/hierarchical.tsv"
        priority: 1
        resources:
            **needs("hierarchical"),
        params:
            models=[(model, regional.settings_of(model)) for model in regional.hierarchical_models],
            study=plan.settings("seed", "interval", "return_periods"),
            code=code_digest(),
        script:
            "../../scripts/hierarchical.py"
