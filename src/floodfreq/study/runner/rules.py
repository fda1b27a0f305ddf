"""What the rules call to learn a study's jobs, and on what each depends. Paths are within the results folder."""

import functools
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from floodfreq.pipeline.scope import InputFile, Scope
from floodfreq.pipeline.stage import Step, Wildcards, with_files_replaced
from floodfreq.study.planning.plan import Plan
from floodfreq.study.runner.receipts import edition_of
from floodfreq.study.store import folder

# Snakemake calls such a function with a job's wildcards, and does not search what it returns for further ones.
OfJob = Callable[[Any], Any]
# The steps that can still find bad input go first, then short ones that others wait for, then the longest. Those that
# nothing waits for fill the gaps at the end.
CHECKS_INPUT = 4
AWAITED = 3
LONGEST = 2
LONG = 1


def tracked(paths: Iterable[str]) -> list[Any]:
    """A user's file is judged by a digest of its content in the rule's params, never by its time.

    Snakemake takes braces for wildcards, so steps get their paths from params and such files go unlisted.
    Never mark a rule's output as ancient: when that rule reruns, Snakemake skips the params of the jobs after it.
    """
    from snakemake.io import ancient

    return [ancient(path) if Path(path).is_absolute() else path for path in paths if "{" not in path]


def fixed(value: Any) -> OfJob:
    """A value that Snakemake must not search for wildcards, since it may hold users' text."""
    return lambda wildcards: value


class StudyJobs:
    """The jobs of one run of a plan."""

    def __init__(self, plan: Plan, run_name: str) -> None:
        self.plan = plan
        self.run_name = run_name

    def parts(self, *patterns: str, when: Callable[[Scope, Wildcards], object] | None = None) -> OfJob:
        """The files at these patterns in `work/STEP/`, from those of the steps that the study has.

        A wildcard that the job lacks stands for all its values.
        """

        def files(wildcards: Any) -> list[str]:
            job = dict(wildcards.items())
            if when is not None and not when(self.plan, job):
                return []
            return [path for pattern in patterns for path in self._files_at(pattern, job)]

        return files

    def _files_at(self, pattern: str, job: Wildcards) -> list[str]:
        step = self.plan.steps.get(pattern.split("/")[1])
        if step is None:
            return []
        agreeing = [other for other in step.jobs.each(self.plan) if all(job.get(k, v) == v for k, v in other.items())]
        return [pattern.format(**other) for other in agreeing]

    def all_parts(self, name: str, before: str = "") -> list[str]:
        """`work/*/*NAME.parquet`: what every step gives under this name, or every step before one."""
        paths = []
        for step in self.plan.steps.values():
            if step.name == before:
                break
            if name in step.outputs:
                paths += self._files_at(folder.work_path(step.name, step.jobs.wildcards, name), {})
        return paths

    def user_files(self, name: str) -> OfJob:
        """The files that the step's settings name. They come from the user, or from a built-in data set."""

        def files(wildcards: Any) -> list[Any]:
            named: list[InputFile] = []
            with_files_replaced(self._settings(self.plan.steps[name], wildcards), named.append)
            return tracked(dict.fromkeys(file.path for file in named))

        return files

    def _settings(self, step: Step, wildcards: Any) -> dict[str, Any]:
        return dict(step.settings(self.plan, dict(wildcards.items())))

    def step_params(self, name: str) -> dict[str, OfJob]:
        """What scripts/step.py needs. Snakemake runs a job again when any of these changes."""

        def settings(wildcards: Any) -> dict[str, Any]:
            given = self._settings(self.plan.steps[name], wildcards)
            return with_files_replaced(given, lambda file: {folder.INPUT_FILE: file.path, "digest": file.digest})

        return {
            "function": lambda wildcards: self.plan.steps[name].function,
            "options": lambda wildcards: self.plan.study.at_keys(*self.plan.steps[name].keys),
            "settings": settings,
            "edition": self.edition(name),
        }

    def edition(self, name: str) -> OfJob:
        """A param that changes when the code that a job loaded has, or a file that it wrote."""

        def of_job(wildcards: Any) -> str:
            values = dict(wildcards.items())
            wildcard_names = self.plan.steps[name].jobs.wildcards if name in self.plan.steps else ()
            return _edition_in_run(
                self.plan.results, folder.log_path(name, wildcard_names).format(**values), self.run_name
            )

        return of_job

    def needs(
        self, mem_mb: int = 800, minutes: int = 5, more_mb: int = 0, more_minutes: float = 0, workload: float = 1
    ) -> dict[str, Callable[..., int]]:
        """What a job asks of a cluster: a fixed part, and `more` for each thousand station-durations of the study.

        The figures are about twice the memory and five times the time that the runs of docs/performance.md used.
        `workload` says how many times its usual work the study asks of the step. Each retry doubles both.
        """
        thousands = self.plan.stations * len(self.plan.study.durations or (1, 24)) / 1000

        def doubling(amount: float) -> Callable[..., int]:
            return lambda wildcards, attempt: round(amount * 2 ** (attempt - 1))

        runtime = (minutes + more_minutes * thousands) * max(workload, 1)
        return {"mem_mb": doubling(mem_mb + more_mb * thousands), "runtime": doubling(runtime)}


# Snakemake asks several times, and the answer must not change once the job has begun to write.
_edition_in_run = functools.cache(edition_of)
