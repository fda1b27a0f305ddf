"""A flood study: snakemake --configfile STUDY.yaml

Each rule but those of data.smk and publishing.smk runs the function of its name in src/floodfreq/pipeline/steps/, which
gets the rule's inputs by their names. Paths are within the results folder.

    parts(...)         the files at these patterns, from those of the steps that this study has
    all_parts(NAME)    what every step gives under that name
    user_files(STEP)   the user's own files that the step reads
    step_params(STEP)  the function, and the keys of the study on which it depends
    needs(...)         memory and minutes on a cluster, growing with the study
"""

from snakemake.utils import min_version

from floodfreq.study.runner.rules import AWAITED, CHECKS_INPUT, LONG, LONGEST, fixed
from floodfreq.study.runner.snakefile import set_up

min_version("9.27")

jobs = set_up(workflow)
plan = jobs.plan
parts = jobs.parts
all_parts = jobs.all_parts
user_files = jobs.user_files
step_params = jobs.step_params
needs = jobs.needs


workdir: str(plan.results)


wildcard_constraints:
    batch="b[01]*",
    model=r"\w+",
    part=r"\d+",
    share=r"\d+",
    site="[0-9a-f]+",


include: "workflow/rules/data.smk"
include: "workflow/rules/maxima.smk"
include: "workflow/rules/record.smk"
include: "workflow/rules/atsite.smk"
include: "workflow/rules/qdf.smk"
include: "workflow/rules/regional.smk"
include: "workflow/rules/prediction.smk"
include: "workflow/rules/explanation.smk"
include: "workflow/rules/sites.smk"
include: "workflow/rules/design.smk"
include: "workflow/rules/structures.smk"
include: "workflow/rules/publishing.smk"


rule all:
    default_target: True
    input:
        [name for name in plan.outputs if not name.startswith("models/")],
