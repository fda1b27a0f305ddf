"""The floods of each season, from the users' tables or from the records."""

if step := steps.get("seasons"):

    rule seasons:
        input:
            **step.input,
            tables=tracked(file.path for files in plan.seasonal_files.values() for file in files),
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
            "../../scripts/seasons.py"
