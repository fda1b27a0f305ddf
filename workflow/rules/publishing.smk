"""What users read. These rules wait for all the others, so a failed run leaves earlier results as they were."""

result_tables = {name: f"tables/{name}.csv" for name in plan.tables}
result_figures = {name: f"figures/{name}.png" for name in plan.figures}


rule tables:
    input:
        **{name: all_parts(name) for name in plan.tables},
        curves=all_parts("curves"),
        site_curves=all_parts("site_curves"),
        models=parts("work/store_models/{model}.models.npz"),
    output:
        **result_tables,
        curves=["curves.npz"] if "design" in plan.steps else [],
    log:
        "logs/tables.log",
    benchmark:
        "work/benchmarks/tables.tsv"
    threads: 2
    resources:
        **needs(more_mb=250, more_minutes=0.5),
    params:
        tables=plan.tables,
        options=fixed(plan.study.at_keys("output_unit", "climate")),
        edition=jobs.edition("tables"),
    script:
        "../../scripts/tables.py"


rule figures:
    input:
        tables=list(result_tables.values()),
        curves=plan.curve_files,
    output:
        **result_figures,
    log:
        "logs/figures.log",
    benchmark:
        "work/benchmarks/figures.tsv"
    threads: 4
    resources:
        **needs(more_mb=200, more_minutes=0.5),
    params:
        context=fixed(plan.figure_context()),
        edition=jobs.edition("figures"),
    script:
        "../../scripts/figures.py"


rule report:
    input:
        tables=list(result_tables.values()),
        curves=plan.curve_files,
        figures=list(result_figures.values()),
        predictor_lists=parts("work/predictors/predictor_lists.parquet"),
        predictor_notes=parts("work/predictors/predictor_notes.parquet"),
        station_points=parts("work/predictors/station_points.parquet"),
    output:
        "report.html",
        *plan.exports,
        changes="changes.csv",
        input_changes="input_changes.csv",
    log:
        "logs/report.log",
    benchmark:
        "work/benchmarks/report.tsv"
    threads: 2
    resources:
        **needs(mem_mb=1500 if plan.sites else 800, more_mb=200, more_minutes=0.5),
    params:
        context=fixed(plan.page_context()),
        outputs=plan.outputs,
        edition=jobs.edition("report"),
    script:
        "../../scripts/report.py"
