"""`floodfreq run`: a progress display in place of Snakemake's job log."""

import sys
import time
from pathlib import Path

from rich import progress as bars
from rich.console import Console

from floodfreq.errors import count_of, printable
from floodfreq.study.planning.plan import Plan
from floodfreq.study.planning.planner import make_plan
from floodfreq.study.runner import freshness, launch
from floodfreq.study.runner.events import Progress
from floodfreq.study.runner.installation import find_study
from floodfreq.study.runner.locks import command_lock
from floodfreq.study.store import folder, ownership

NOTHING_TO_DO = "Nothing to be done: the results are up to date."


def run_study(
    study: str,
    out: Path | None,
    cores: int | None,
    dry_run: bool,
    profile: str | None,
    arguments: list[str],
    skip_unreadable: bool,
) -> None:
    console, started = Console(stderr=True, markup=False, highlight=False, soft_wrap=True), time.perf_counter()
    study_file = find_study(study)
    with console.status("Checking the study and its inputs"):
        plan = make_plan(study_file, out, {"skip_unreadable": True} if skip_unreadable else None)
    for line in (f"Study {plan.study.name}" + (" (synthetic data)" if plan.is_synthetic else ""), *plan.notes):
        console.print(printable(line))
    try:
        if dry_run or {"-n", "--dry-run", "--dryrun"} & set(arguments):
            _print_jobs(launch.list_jobs(launch.snakemake_command(plan, cores, profile, arguments, dry_run=True)))
            return
        with command_lock(plan.results):
            ownership.claim_outputs(plan.results, plan.outputs)
            if arguments or not freshness.is_fresh(plan):
                progress = _run_with_display(plan, launch.snakemake_command(plan, cores, profile, arguments), console)
                if progress.is_whole and not arguments:
                    freshness.mark_fresh(plan)
            else:
                progress = Progress(is_whole=True)
    except launch.WorkflowFailure as failure:
        sys.exit(f"Error: {failure}")
    except KeyboardInterrupt:
        console.print("Stopped. Run the same command to go on.")
        sys.exit(130)
    if progress.planned:
        console.print(f"Finished in {time.perf_counter() - started:.0f} s.")
    elif progress.is_whole and not arguments:
        console.print(NOTHING_TO_DO)
    if (plan.results / folder.REPORT).exists():
        console.print(f"Report: {plan.results / folder.REPORT}")


def _print_jobs(planned: dict[str, int]) -> None:
    if not planned:
        print(NOTHING_TO_DO)
        return
    width = max(map(len, planned))
    for rule, jobs in (planned | {"total": sum(planned.values())}).items():
        print(f"{rule:<{width}}  {count_of(jobs, 'job')}")


def _run_with_display(plan: Plan, command: list[str], console: Console) -> Progress:
    columns = bars.SpinnerColumn(), bars.BarColumn(), bars.MofNCompleteColumn(), bars.TimeElapsedColumn()
    display = bars.Progress(
        *columns,
        bars.TextColumn("{task.description}"),
        console=console,
        transient=True,
        disable=not console.is_terminal,
    )
    task, announced = display.add_task("starting", total=None), set()

    def show(progress: Progress) -> None:
        if progress.planned:
            active = ", ".join(dict.fromkeys(progress.running.values()))
            display.update(
                task, total=sum(progress.planned.values()), completed=progress.finished.total(), description=active
            )
        for rule, jobs in progress.finished.items():
            if jobs == progress.planned[rule] and rule not in announced:
                announced.add(rule)
                console.print(f"  done: {rule} ({count_of(jobs, 'job')})")

    with display:
        return launch.run_workflow(plan, command, show)
