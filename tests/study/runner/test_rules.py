"""Each step has a rule of its name, whose files are those of the step's description and function."""

import inspect
import pkgutil
import re
import textwrap

import pytest

from floodfreq.pipeline.calling import ONE_AT_A_TIME
from floodfreq.pipeline.stages.registry import all_stages
from floodfreq.study.store import folder

from support import ROOT

TEXT = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "workflow" / "rules").glob("*.smk"))
# A rule may be indented under a condition.
RULES = {
    name: textwrap.indent(textwrap.dedent(body), "    ")
    for _, name, body in re.findall(r"^( *)rule (\w+):\n((?:\1    .*\n)+)", TEXT, re.M)
}
# A study has no stored region to read, so that step runs in memory alone.
STEPS = {step.name: step for stage in all_stages() for step in stage.steps if step.name != "stored_region"}


def block(rule, directive):
    return "".join(re.findall(rf"^    {directive}:\n((?:        .*\n)+)", RULES[rule], re.M))


def test_every_rule_has_a_name_and_all_steps_run_through_one_script():
    assert not re.search(r"^\s*rule\s*:", TEXT, re.M)
    assert {name for name in RULES if "scripts/step.py" in block(name, "script")} == set(STEPS)


@pytest.mark.parametrize("name", STEPS)
def test_a_rule_shows_the_files_of_its_step(name):
    step = STEPS[name]
    outputs = dict(re.findall(r'(\w+)="(.*)"', block(name, "output")))
    assert set(outputs) == set(step.outputs)
    for output, path in outputs.items():
        assert path.rpartition(".")[0] == folder.work_path(name, step.jobs.wildcards, output).rpartition(".")[0]
    assert f'"{folder.log_path(name, step.jobs.wildcards)}"' in block(name, "log")
    assert f'step_params("{name}")' in block(name, "params")

    inputs = set(re.findall(r"^        (\w+)=", block(name, "input"), re.M)) - {"user_files", "provenance"}
    parameters = inspect.signature(pkgutil.resolve_name(step.function)).parameters
    assert inputs <= {parameter.removesuffix(ONE_AT_A_TIME) for parameter in parameters}
    for source, output in re.findall(r'"work/(\w+)/(?:\{\w+\}[^"]*?\.)?(\w+)\.\w+"', block(name, "input")):
        assert output in STEPS[source].outputs
        assert list(STEPS).index(source) < list(STEPS).index(name)
