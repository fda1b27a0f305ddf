"""The stations, floods and folds that every regional model learns from."""

if step := steps.get("region"):

    rule region:
        input:
            **step.input,
            tables=tracked(file.path for file in (plan.catchments, plan.folds) if file),
        output:
            **step.output,
        log:
            step.log,
        benchmark:
            step.benchmark
        priority: step.priority
        resources:
            **step.resources,
        params:
            **step.params,
            catchments=fixed(plan.catchments.model_dump()),
            folds=fixed(plan.folds and plan.folds.model_dump()),
        script:
            "../../scripts/region.py"
