"""Starting Snakemake on a plan, and following what it reports."""

import ctypes
import importlib.util
import json
import re
import signal
import subprocess
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from floodfreq.errors import ERROR_MARK, InputError
from floodfreq.study.datasets.fetch import anchor_folders
from floodfreq.study.files import write_text
from floodfreq.study.installation import workflow_root
from floodfreq.study.plan import Plan
from floodfreq.study.snakefile import PLAN_KEY

LOG = "logs/snakemake.log"
_PR_SET_PDEATHSIG = 1
_SNAKEMAKE = "from floodfreq.startup import collect_rarely; collect_rarely(); from snakemake.cli import main; main()"


class WorkflowFailure(RuntimeError):
    """Snakemake stopped for a reason other than bad input. The message names the logs."""


@dataclass
class Progress:
    """The jobs of each rule, as far as Snakemake has reported them."""

    planned: dict[str, int] = field(default_factory=dict)
    finished: dict[str, int] = field(default_factory=dict)
    running: dict[str, int] = field(default_factory=dict)
    _in_summary: bool = False

    def follow(self, line: str) -> bool:
        """Take in a line of Snakemake's output, and say whether it changed anything."""
        if line.startswith("Job stats:") and not self.planned:
            self._in_summary = True
        elif self._in_summary and (row := re.fullmatch(r"(\w+) +(\d+)", line.strip())):
            self._in_summary = row[1] != "total"
            if row[1] not in ("total", "all"):
                self.planned[row[1]] = int(row[2])
            return not self._in_summary
        elif (start := re.match(r"\s*(?:local)?rule (\w+):$", line)) and start[1] in self.planned:
            self.running[start[1]] = self.running.get(start[1], 0) + 1
            return True
        elif (end := re.match(r"Finished jobid: \d+ \(Rule: (\w+)\)", line)) and end[1] in self.planned:
            self.running[end[1]] = self.running.get(end[1], 1) - 1
            self.finished[end[1]] = self.finished.get(end[1], 0) + 1
            return True
        return False


def _slurm_profile() -> str:
    if importlib.util.find_spec("snakemake_executor_plugin_slurm") is None:
        raise InputError(
            "--profile slurm needs Snakemake's SLURM plugin. Install it with: pip install 'floodfreq[slurm]'"
        )
    return str(workflow_root() / "workflow" / "profiles" / "slurm")


def _die_with_parent() -> None:
    """On Linux, so that no Snakemake runs on unseen after `kill -9`, holding the folder."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def snakemake_command(
    plan: Plan, cores: int | None, profile: str | None, arguments: Sequence[str], dry_run: bool = False
) -> list[str]:
    anchor_folders()
    root, plan_file = workflow_root(), plan.results / "work" / ("plan-dry-run.json" if dry_run else "plan.json")
    profile = _slurm_profile() if profile == "slurm" and not Path(profile).is_dir() else profile
    write_text(plan_file, json.dumps({PLAN_KEY: plan.model_dump(mode="json")}))
    return [
        *(sys.executable, "-c", _SNAKEMAKE),
        *("--snakefile", str(root / "Snakefile")),
        *("--configfile", str(plan_file)),
        # A workflow profile would override the user's.
        *("--workflow-profile", "none"),
        # The jobs are few and alike, so the solver of the default scheduler would only cost time.
        *("--rerun-incomplete", "--scheduler", "greedy"),
        *(("--profile", profile) if profile else ()),
        *(("--cores", str(cores or "all")) if cores or not profile else ()),
        *("--directory", str(plan.results)),
        *arguments,
    ]


def run_workflow(plan: Plan, command: list[str], lock: int | None, on_progress: Callable[[Progress], None]) -> Progress:
    """Run Snakemake with its job log going to a file. What it prints on request, such as a graph, passes through."""
    progress, problems, lines = Progress(), [], []
    log_path = plan.results / LOG
    log_path.parent.mkdir(exist_ok=True)
    with (
        log_path.open("w", encoding="utf-8", buffering=1) as log,
        subprocess.Popen(
            command,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            pass_fds=[] if lock is None else [lock],
            preexec_fn=_die_with_parent if lock else None,
        ) as process,
    ):
        try:
            for line in process.stderr or ():
                log.write(line)
                lines.append(line.rstrip())
                if line.startswith(ERROR_MARK):
                    problems.append(json.loads(line.removeprefix(ERROR_MARK)))
                elif progress.follow(line):
                    on_progress(progress)
        except KeyboardInterrupt:
            # The terminal has told Snakemake too; it needs a moment to remove half-written files.
            process.terminate()
            log.write(process.communicate()[1])
            raise
    if process.returncode:
        # On a cluster a job's message is in its log alone.
        problems += _logged_problems(lines, plan.results)
        if problems:
            raise InputError(problems[0])
        raise WorkflowFailure(_describe_failure(lines, plan.results))
    return progress


def list_jobs(plan: Plan, command: list[str]) -> Progress:
    """The jobs that a run would start."""
    result = subprocess.run([*command, "--dry-run"], capture_output=True, encoding="utf-8", errors="replace")
    lines = (result.stdout + result.stderr).splitlines()
    if result.returncode:
        raise WorkflowFailure("Snakemake could not plan the jobs:\n" + "\n".join(lines[-8:]))
    progress = Progress()
    for line in lines:
        progress.follow(line)
    return progress


def _logged_problems(lines: list[str], results: Path) -> list[str]:
    logs = (results / name for name in re.findall(r"log: (logs/\S+)[^\n]*check log", "\n".join(lines)))
    texts = (line for path in logs if path.is_file() for line in path.read_text(encoding="utf-8").splitlines())
    return [
        json.loads(line.removeprefix(ERROR_MARK))
        for line in texts
        if line.startswith(ERROR_MARK) and line.endswith('"')
    ]


def _describe_failure(lines: list[str], results: Path) -> str:
    text = "\n".join(lines)
    if failed := re.search(r"Error in rule (\w+):.*?log: (\S+)", text, re.DOTALL):
        job_log = results / failed[2]
        cause = job_log.read_text(encoding="utf-8").strip().rpartition("\n")[2] if job_log.is_file() else ""
        return f"The step '{failed[1]}' failed: {cause or 'it was stopped'}\nSee {job_log} and {results / LOG}."
    last = "\n".join([line for line in lines if line.strip()][-3:])
    return f"Snakemake stopped:\n{last}\nSee {results / LOG}."
