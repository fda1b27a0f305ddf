"""A flood study: snakemake --configfile STUDY.yaml

Each rule is a step of a stage in src/floodfreq/study/stages/, which gives its keys, inputs, outputs and resources. A
step that reads the users' own files has a rule file; the others share the last one.
"""

from snakemake.utils import min_version

from floodfreq.study.runner.rules import fixed, tracked
from floodfreq.study.runner.snakefile import set_up
from floodfreq.study.store import folder

min_version("9.27")

steps = set_up(workflow)
plan = steps.plan


workdir: str(plan.results)


wildcard_constraints:
    batch="b[01]*",
    model=r"\w+",
    part=r"\d+",
    share=r"\d+",
    site="[0-9a-f]+",


include: "workflow/rules/data.smk"
include: "workflow/rules/maxima.smk"
include: "workflow/rules/atsite.smk"
include: "workflow/rules/regional.smk"
include: "workflow/rules/explanation.smk"
include: "workflow/rules/prediction.smk"
include: "workflow/rules/publishing.smk"
include: "workflow/rules/other_steps.smk"


rule all:
    default_target: True
    input:
        [name for name in plan.outputs if not name.startswith(folder.MODELS)],
