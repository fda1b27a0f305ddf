"""What users read. These rules wait for all the others, so a failed run leaves earlier results as they were."""

table_parts = {name: [] for name in plan.tables}


def add_parts(outputs, **wildcards):
    """Each output of a rule goes into the table of its name."""
    for name, pattern in outputs.items():
        name = {"findings": "screening", "maxima": "annual_maxima"}.get(name, name)
        if name in table_parts:
            table_parts[name] += expand(pattern, **wildcards)


add_parts({"findings": rules.ingest.output.findings}, batch=plan.batches)
for stage in (rules.maxima, rules.atsite, *[rules.qdf] * plan.has_qdf):
    add_parts(stage.output, batch=plan.batches)
add_parts(rules.qdf_scores.output)
if study.regional:
    add_parts({"findings": rules.region.output.findings, "catchments": rules.region.output.stations})
    for stage in (rules.scores, rules.explain, rules.seasons, rules.homogeneity, rules.store_models):
        add_parts(stage.output)
    add_parts({"iis_selection": selection_parts})
if "hierarchical" in plan.stages:
    add_parts(rules.hierarchical.output)
    add_parts({"annual_pit": each_model("years", [*regional.hierarchical_models, *{"index_flood"} & set(regional.models)])})
if plan.sites:
    add_parts(rules.predict_sites.output)
if simulated:
    add_parts(rules.simulate.output, site=simulated)
if paired:
    add_parts(rules.bivariate.output, site=paired)

result_tables = {name: folder.table_path(name) for name in plan.tables}
result_figures = {name: folder.figure_path(name) for name in plan.figures}


rule tables:
    input:
        **table_parts,
        **({"models": rules.store_models.output.models} if study.regional else {}),
    output:
        **result_tables,
        changes=folder.CHANGES,
    log:
        "logs/tables.log",
    benchmark:
        "work/benchmarks/tables.tsv"
    resources:
        **needs("tables"),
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
        **needs("figures"),
    params:
        context=fixed(plan.figure_context()),
        code=code_digest(with_report=True),
    script:
        "../../scripts/figures.py"


rule report:
    input:
        tables=[*result_tables.values(), folder.CHANGES],
        figures=list(result_figures.values()),
        predictors=["work/region/predictors.json"] if study.regional else [],
    output:
        folder.REPORT,
    log:
        "logs/report.log",
    benchmark:
        "work/benchmarks/report.tsv"
    resources:
        **needs("report"),
    params:
        context=fixed(plan.page_context()),
        outputs=plan.outputs,
        code=code_digest(with_report=True),
    script:
        "../../scripts/report.py"
