"""The Snakefile's set-up."""

import shlex
import sys
from importlib import metadata
from pathlib import Path
from typing import Any

from floodfreq.errors import InputError
from floodfreq.study import folder, ownership
from floodfreq.study.datasets.fetch import anchor_folders
from floodfreq.study.files import write_text
from floodfreq.study.plan import Plan
from floodfreq.study.planner import make_plan

PLAN_KEY = "floodfreq_plan"


def plan_for(workflow: Any) -> Plan:
    """The plan that `floodfreq run` passed on, or that of the study file given with --configfile.

    `--config out=DIR` sets the results folder, and any other `--config` key overrides the study file's.
    """
    # Snakemake puts this path into shell commands unquoted, so a space in it would break every job.
    if Path(sys.executable).exists():
        sys.executable = shlex.quote(sys.executable)
    overrides = dict(workflow.config_settings.config)
    try:
        if PLAN_KEY in workflow.config:
            if overrides:
                raise InputError(
                    "--config cannot change a study that `floodfreq run` has planned. Edit the study file."
                )
            return Plan.model_validate(workflow.config[PLAN_KEY])
        if len(workflow.overwrite_configfiles) != 1:
            raise InputError("Name one study file, as in: snakemake --configfile config/demo.yaml")
        anchor_folders()
        out = Path.cwd() if workflow.overwrite_workdir else overrides.get("out")
        overrides.pop("out", None)
        plan = make_plan(Path(workflow.overwrite_configfiles[0]).absolute(), out and Path(str(out)), overrides)
        if workflow.is_main_process and not workflow.dryrun:
            ownership.lock_folder(plan.results)
            ownership.claim_outputs(plan.results, plan.outputs)
        return plan
    except InputError as error:
        from snakemake_interface_common.exceptions import WorkflowError

        raise WorkflowError(str(error)) from None


def renew_provenance(results: Path) -> None:
    """Rewrite the file that the first rules depend on, if Snakemake's records are lost or of another version.

    Without those records it compares no params, and would take every old result for current.
    """
    path, version = results / folder.PROVENANCE, metadata.version("snakemake")
    if not (any(results.glob(".snakemake/metadata/*")) and path.exists() and path.read_text() == version):
        write_text(path, version)
