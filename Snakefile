"""A flood study: snakemake --configfile STUDY.yaml"""

from snakemake.utils import min_version

from floodfreq.regional.registry import MODELS
from floodfreq.study import folder
from floodfreq.study.installation import code_digest
from floodfreq.study.snakefile import plan_for, renew_provenance

min_version("9.20")

plan = plan_for(workflow)
study = plan.study
if workflow.is_main_process:
    renew_provenance(plan.results)


workdir: str(plan.results)


wildcard_constraints:
    batch="b[01]*",
    model="|".join(MODELS),
    part=r"\d+",
    site="[0-9a-f]+",


include: "workflow/rules/common.smk"
include: "workflow/rules/data.smk"
include: "workflow/rules/maxima.smk"
include: "workflow/rules/atsite.smk"
include: "workflow/rules/qdf.smk"
include: "workflow/rules/regional.smk"
include: "workflow/rules/explanation.smk"
include: "workflow/rules/hierarchical.smk"
include: "workflow/rules/prediction.smk"
include: "workflow/rules/simulation.smk"
include: "workflow/rules/bivariate.smk"
include: "workflow/rules/report.smk"


rule all:
    default_target: True
    input:
        [name for name in plan.outputs if not name.startswith(folder.MODELS)],
