"""Frequency curves of every station and duration."""

if step := steps.get("atsite"):
    # Only the published priors need the areas.
    area_file = plan.catchments if plan.study.priors == "paper" else None

    rule atsite:
        input:
            **step.input,
            catchments=tracked([area_file.path] if area_file else []),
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
            catchments=fixed(area_file and area_file.model_dump()),
        script:
            "../../scripts/atsite.py"
