"""Design floods at the study's ungauged sites."""

if step := steps.get("predict_sites"):

    rule predict_sites:
        input:
            **step.input,
            table=tracked([plan.sites.path]),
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
            sites=fixed(plan.sites.model_dump()),
        script:
            "../../scripts/predict_sites.py"
