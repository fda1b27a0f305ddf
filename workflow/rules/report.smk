"""What users read. These rules wait for all the others, so a failed run leaves earlier results as they were."""

table_parts = {
    "annual_maxima": each_batch(rules.maxima.output.maxima),
    "coverage": each_batch(rules.maxima.output.coverage),
    "gev_parameters": each_batch(rules.atsite.output.gev_parameters),
    "return_levels": each_batch(rules.atsite.output.return_levels),
    "duration_consistency": each_batch(rules.atsite.output.duration_consistency),
    "screening": each_batch([stage.output.findings for stage in (rules.ingest, rules.maxima, rules.atsite)]),
}
if plan.has_qdf:
    table_parts["screening"] += each_batch(rules.qdf.output.findings)
    table_parts["return_levels"] += each_batch(rules.qdf.output.return_levels)
    table_parts |= {name: each_batch(getattr(rules.qdf.output, name)) for name in ("qdf_parameters", "peak_ratios", "qdf_errors")}
    table_parts |= {name: [path] for name, path in rules.qdf_scores.output.items()}
if study.regional:
    table_parts["screening"].append(rules.region.output.findings)
    table_parts["catchments"] = [rules.region.output.stations]
    table_parts |= {"iis_selection": selection_parts} if regional.has_selection else {}
    table_parts |= {name: [f"work/regional/{name}.parquet"] for name in plan.tables if name not in table_parts}
if "hierarchical" in plan.stages:
    table_parts["screening"].append(rules.hierarchical.output.findings)
    table_parts["return_levels"].append(rules.hierarchical.output.return_levels)
    table_parts["annual_pit"] += each_model("years", [*regional.hierarchical_models, *{"index_flood"} & set(regional.models)])

result_tables = {name: folder.table_path(name) for name in plan.tables}
result_figures = {name: folder.figure_path(name) for name in plan.figures}


rule tables:
    input:
        **table_parts,
        **({"models": rules.store_models.output.models} if study.regional else {}),
    output:
        **result_tables,
    log:
        "logs/tables.log",
    benchmark:
        "work/benchmarks/tables.tsv"
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        code=code_digest(),
    script:
        "../../scripts/tables.py"


rule figures:
    input:
        **result_tables,
    output:
        **result_figures,
    log:
        "logs/figures.log",
    benchmark:
        "work/benchmarks/figures.tsv"
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        context=fixed(plan.figure_context()),
        code=code_digest(with_report=True),
    script:
        "../../scripts/figures.py"


rule report:
    input:
        tables=list(result_tables.values()),
        figures=list(result_figures.values()),
        predictors=["work/region/predictors.json"] if study.regional else [],
    output:
        folder.REPORT,
    log:
        "logs/report.log",
    benchmark:
        "work/benchmarks/report.tsv"
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        context=fixed(plan.page_context()),
        code=code_digest(with_report=True),
    script:
        "../../scripts/report.py"
