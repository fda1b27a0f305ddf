"""What users read. These rules wait for all the others, so a failed run leaves earlier results as they were."""

result_tables = {name: folder.table_path(name) for name in plan.tables}
result_figures = {name: folder.figure_path(name) for name in plan.figures}


if step := steps.get("tables"):

    rule tables:
        input:
            **step.input,
            **{name: steps.parts_of(name) for name in plan.tables},
        output:
            **result_tables,
            changes=folder.CHANGES,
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
            "../../scripts/tables.py"


if step := steps.get("figures"):

    rule figures:
        input:
            **step.input,
            tables=list(result_tables.values()),
        output:
            **result_figures,
        log:
            step.log,
        benchmark:
            step.benchmark
        priority: step.priority
        resources:
            **step.resources,
        params:
            **step.params,
            context=fixed(plan.figure_context()),
        script:
            "../../scripts/figures.py"


if step := steps.get("report"):

    rule report:
        input:
            **step.input,
            tables=[*result_tables.values(), folder.CHANGES],
            figures=list(result_figures.values()),
        output:
            folder.REPORT,
            *plan.exports,
        log:
            step.log,
        benchmark:
            step.benchmark
        priority: step.priority
        resources:
            **step.resources,
        params:
            **step.params,
            context=fixed(plan.page_context()),
            outputs=plan.outputs,
        script:
            "../../scripts/report.py"
