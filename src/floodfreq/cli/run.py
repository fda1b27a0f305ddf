"""`floodfreq run`: a progress display in place of Snakemake's job log."""

import sys
import time
from pathlib import Path

from rich import progress as bars
from rich.console import Console

from floodfreq.errors import count_of, printable
from floodfreq.study import folder, freshness, launch, ownership
from floodfreq.study.loader import find_study
from floodfreq.study.plan import Plan
from floodfreq.study.planner import make_plan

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
    console, started = (Console(stderr=True, markup=False, highlight=False, soft_wrap=True), time.perf_counter())
    study_file = find_study(study)
    with console.status("Checking the study and its inputs"):
        plan = make_plan(study_file, out, {"skip_unreadable": True} if skip_unreadable else None)
    synthetic = " (synthetic data)" if plan.dataset and plan.dataset.synthetic else ""
    for line in (f"Study {plan.study.name}{synthetic}", *plan.notes):
        console.print(printable(line))
    dry_run = dry_run or bool({"-n", "--dry-run", "--dryrun"} & set(arguments))
    try:
        if dry_run:
            _print_jobs(launch.list_jobs(plan, launch.snakemake_command(plan, cores, profile, arguments, dry_run=True)))
            return
        lock = ownership.lock_folder(plan.results)
        ownership.claim_outputs(plan.results, plan.outputs)
        if arguments or not freshness.is_fresh(plan):
            progress = _run_with_display(plan, launch.snakemake_command(plan, cores, profile, arguments), lock, console)
        else:
            progress = launch.Progress()
    except launch.WorkflowFailure as failure:
        sys.exit(f"Error: {failure}")
    except KeyboardInterrupt:
        console.print("Stopped. Run the same command to go on.")
        sys.exit(130)
    if not arguments:
        freshness.mark_fresh(plan)
    if progress.planned:
        console.print(f"Finished in {time.perf_counter() - started:.0f} s.")
    elif not arguments:
        console.print(NOTHING_TO_DO)
    if (plan.results / folder.REPORT).exists():
        console.print(f"Report: {plan.results / folder.REPORT}")


def _print_jobs(progress: launch.Progress) -> None:
    if not progress.planned:
        print(NOTHING_TO_DO)
        return
    # A dry run names the jobs in an order in which they can run.
    order = dict.fromkeys([*progress.running, *progress.planned])
    width = max(map(len, order))
    for rule in order:
        print(f"{rule:<{width}}  {count_of(progress.planned[rule], 'job')}")
    print(f"{'total':<{width}}  {count_of(sum(progress.planned.values()), 'job')}")


def _run_with_display(plan: Plan, command: list[str], lock: int | None, console: Console) -> launch.Progress:
    columns = bars.SpinnerColumn(), bars.BarColumn(), bars.MofNCompleteColumn(), bars.TimeElapsedColumn()
    complete: set[str] = set()
    with bars.Progress(
        *columns,
        bars.TextColumn("{task.description}"),
        console=console,
        transient=True,
        disable=not console.is_terminal,
    ) as display:
        task = display.add_task("starting", total=None)

        def show(progress: launch.Progress) -> None:
            active = ", ".join(rule for rule, jobs in progress.running.items() if jobs)
            display.update(
                task,
                total=sum(progress.planned.values()),
                completed=sum(progress.finished.values()),
                description=active,
            )
            for rule, jobs in progress.finished.items():
                if jobs == progress.planned[rule] and rule not in complete:
                    complete.add(rule)
                    console.print(f"  done: {rule} ({count_of(jobs, 'job')})")

        return launch.run_workflow(plan, command, lock, show)
