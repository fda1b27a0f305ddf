"""Starting Snakemake on a plan, and following what it reports."""

import importlib.util
import json
import os
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from floodfreq.errors import ERROR_MARK, InputError
from floodfreq.files import write_text
from floodfreq.study.datasets.fetch import anchor_folders
from floodfreq.study.planning.plan import Plan
from floodfreq.study.runner.events import EVENT_MARK, Progress
from floodfreq.study.runner.installation import workflow_root
from floodfreq.study.runner.snakefile import PLAN_KEY
from floodfreq.study.store.folder import SNAKEMAKE_LOG


class WorkflowFailure(RuntimeError):
    """Snakemake stopped for a reason other than bad input. The message names the logs."""


def _slurm_profile() -> str:
    if importlib.util.find_spec("snakemake_executor_plugin_slurm") is None:
        raise InputError(
            "--profile slurm needs Snakemake's SLURM plugin. Install it with: pip install 'floodfreq[slurm]'"
        )
    return str(workflow_root() / "workflow" / "profiles" / "slurm")


def snakemake_command(
    plan: Plan, cores: int | None, profile: str | None, arguments: Sequence[str], dry_run: bool = False
) -> list[str]:
    anchor_folders()
    plan_file = plan.results / "work" / ("plan-dry-run.json" if dry_run else "plan.json")
    write_text(plan_file, json.dumps({PLAN_KEY: plan.model_dump(mode="json")}))
    command = [sys.executable, "-m", "floodfreq.study.runner.snakemake_process", str(os.getpid())]
    command += ["--snakefile", str(workflow_root() / "Snakefile"), "--configfile", str(plan_file)]
    # A workflow profile would override the user's.
    command += ["--workflow-profile", "none"]
    # The jobs are few and alike, so the solver of the default scheduler would only cost time.
    command += ["--rerun-incomplete", "--scheduler", "greedy"]
    if profile:
        command += ["--profile", _slurm_profile() if profile == "slurm" and not Path(profile).is_dir() else profile]
    if cores or not profile:
        command += ["--cores", str(cores or "all")]
    if dry_run:
        command.append("--dry-run")
    return [*command, "--directory", str(plan.results), *arguments]


def _start(command: list[str], stdout: int | None = None) -> subprocess.Popen:
    # Snakemake then reads and writes UTF-8, whatever the system's code page.
    environment = os.environ | {"PYTHONUTF8": "1", "PYTHONIOENCODING": "utf-8"}
    return subprocess.Popen(
        command, stdout=stdout, stderr=subprocess.PIPE, env=environment, encoding="utf-8", errors="replace"
    )


def _without_event(line: str, progress: Progress) -> str:
    """The rest of a line of Snakemake's standard error, once `progress` has taken in any event at its end."""
    text, mark, event = line.partition(EVENT_MARK)
    if mark:
        progress.follow(json.loads(event))
    return text


def run_workflow(plan: Plan, command: list[str], on_progress: Callable[[Progress], None]) -> Progress:
    """Run Snakemake with its job log going to a file. What it prints on request, such as a graph, passes through."""
    progress, lines, log_path = Progress(), [], plan.results / SNAKEMAKE_LOG
    log_path.parent.mkdir(exist_ok=True)
    with log_path.open("w", encoding="utf-8", buffering=1) as log, _start(command) as process:
        try:
            for line in process.stderr or ():
                lines.append(_without_event(line, progress))
                log.write(lines[-1])
                on_progress(progress)
        except KeyboardInterrupt:
            # The terminal has told Snakemake too; it needs a moment to remove half-written files.
            if sys.platform != "win32":  # where this would kill it outright
                process.terminate()
            log.writelines(line for line in process.stderr or () if EVENT_MARK not in line)
            raise
    if process.returncode:
        raise _failure(progress, lines, plan.results)
    return progress


def list_jobs(command: list[str]) -> dict[str, int]:
    """The number of jobs of each rule that a run would start."""
    progress = Progress()
    with _start(command, stdout=subprocess.DEVNULL) as process:
        lines = [_without_event(line, progress) for line in process.stderr or ()]
    if process.returncode:
        raise WorkflowFailure(f"Snakemake could not plan the jobs:\n{_last_words(progress, lines)}")
    return progress.planned


def _lines_of(log: Path) -> list[str]:
    return log.read_text(encoding="utf-8", errors="replace").strip().splitlines() if log.is_file() else []


def _last_words(progress: Progress, lines: list[str]) -> str:
    said = progress.errors[0].splitlines() if progress.errors else lines
    return "\n".join([line.rstrip() for line in said if line.strip()][-8:])


def _failure(progress: Progress, lines: list[str], results: Path) -> Exception:
    # On a cluster a job's message is in its log alone.
    job_logs = {(rule, results / log): _lines_of(results / log) for rule, log in progress.failed}
    for line in [*lines, *(line for job_log in job_logs.values() for line in job_log)]:
        if line.startswith(ERROR_MARK) and line.rstrip().endswith('"'):
            return InputError(json.loads(line.removeprefix(ERROR_MARK)))
    if not job_logs:
        return WorkflowFailure(f"Snakemake stopped:\n{_last_words(progress, lines)}\nSee {results / SNAKEMAKE_LOG}.")
    (rule, path), job_log = next(iter(job_logs.items()))
    cause = job_log[-1] if job_log else "it was stopped"
    return WorkflowFailure(f"The step '{rule}' failed: {cause}\nSee {path} and {results / SNAKEMAKE_LOG}.")
