"""Reading the users' files, one batch of stations at a time."""

if step := steps.get("ingest"):

    rule ingest:
        input:
            **step.input,
            files=lambda wildcards: tracked(plan.batches[wildcards.batch].files),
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
        script:
            "../../scripts/ingest.py"


if step := steps.get("plausibility"):

    rule plausibility:
        input:
            **step.input,
            catchments=tracked([plan.catchments.path]),
        output:
            **step.output,
        log:
            step.log,
        benchmark:
            step.benchmark
        resources:
            **step.resources,
        params:
            **step.params,
            catchments=fixed(plan.catchments.model_dump()),
        script:
            "../../scripts/plausibility.py"
