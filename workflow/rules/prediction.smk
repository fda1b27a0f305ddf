"""Stored models, and design floods at ungauged sites."""

if study.regional:

    rule store_models:
        input:
            **region_files,
            selection=sorted({part for model in regional.models for part in selection_for(model)}),
            scores=rules.scores.output.cv_scores,
        output:
            models=directory("work/models"),
            **regional_tables(*["ensemble_effects"] * ("ensemble" in regional.models)),
        log:
            "logs/store_models.log",
        benchmark:
            "work/benchmarks/store_models.tsv"
        priority: 1
        resources:
            **needs("store_models"),
        params:
            models=fixed({model: regional.settings_of(model) for model in regional.models}),
            about=fixed(
                plan.settings("return_periods", "interval")
                | regional.model_dump(mode="json", include={"regions"})
                | {"synthetic": plan.figure_context()["synthetic"]}
            ),
            seed=study.seed,
            code=code_digest(),
        script:
            "../../scripts/store_models.py"


if plan.sites:

    rule predict_sites:
        input:
            models=rules.store_models.output.models,
            table=tracked([plan.sites.path]),
        output:
            **regional_tables(*folder.STAGES["ungauged"].tables),
        log:
            "logs/predict_sites.log",
        benchmark:
            "work/benchmarks/predict_sites.tsv"
        resources:
            **needs("predict_sites"),
        params:
            sites=fixed(plan.sites.model_dump()),
            coordinates=fixed(regional.coordinates or ()),
            study=fixed(plan.settings("reading")),
            code=code_digest(),
        script:
            "../../scripts/predict_sites.py"
