"""From each step's description to the directives of its Snakemake rule. Paths are relative to the results folder."""

import functools
from collections.abc import Callable, Iterable
from pathlib import Path, PurePosixPath
from typing import Any

from floodfreq.study.planning.plan import Plan
from floodfreq.study.runner.receipts import edition_of
from floodfreq.study.stages.stage import EVERY_STEP, Input, Step, Wildcards
from floodfreq.study.store import folder

# Snakemake calls such a function with a job's wildcards, and does not search what it returns for further ones.
OfJob = Callable[[Any], Any]


def tracked(paths: Iterable[str]) -> list[Any]:
    """A user's file is judged by a digest of its content in the rule's params, never by its time.

    Snakemake takes braces for wildcards, so scripts get their paths from params and such files go unlisted.
    Never mark a rule's output as ancient: when that rule reruns, Snakemake skips the params of the jobs after it.
    """
    from snakemake.io import ancient

    return [ancient(path) if Path(path).is_absolute() else path for path in paths if "{" not in path]


def fixed(value: Any) -> OfJob:
    """A value that Snakemake must not search for wildcards, since it may hold users' text."""
    return lambda wildcards: value


class Rules(dict[str, "Rule"]):
    """The rule of each step that the study has, by name."""

    def __init__(self, plan: Plan, run_name: str) -> None:
        self.plan, self.run_name = plan, run_name
        for stage in plan.stages.values():
            self.update({step.name: Rule(self, stage.name, step) for step in stage.steps if step.name in plan.steps})

    def parts_of(self, table: str) -> list[str]:
        """The files that a result table is joined from."""
        writers = [rule for rule in self.values() if table in (written.name for written in rule.step.tables)]
        return [path for rule in writers for path in rule.files_of(table, {})]


class Rule:
    def __init__(self, rules: Rules, stage: str, step: Step) -> None:
        self.rules, self.plan, self.stage, self.step = rules, rules.plan, stage, step
        names = step.jobs.wildcards
        self.jobs = [dict(zip(names, map(str, values), strict=True)) for values in step.jobs.values(self.plan)]
        self._job_name = ".".join(f"{{{name}}}" for name in names)
        path = f"{step.name}/{self._job_name}" if names else step.name
        self.log, self.benchmark = f"logs/{path}.log", f"work/benchmarks/{path}.tsv"
        self.threads, self.priority = step.threads(self.plan), step.priority
        self.script = step.name if step.work is None else "step"

    @functools.cached_property
    def output(self) -> dict[str, str]:
        prefix = f"work/{self.step.name}/" + (f"{self._job_name}." if self._job_name else "")
        files = map(PurePosixPath, (*(table.name for table in self.step.tables), *self.step.files))
        return {file.stem: f"{prefix}{file.stem}{file.suffix or '.parquet'}" for file in files}

    def files_of(self, output: str, wildcards: Wildcards) -> list[str]:
        """That output of each job whose wildcards agree with these."""
        shared = [name for name in self.step.jobs.wildcards if name in wildcards]
        jobs = [job for job in self.jobs if all(job[name] == wildcards[name] for name in shared)]
        return [self.output[output].format(**job) for job in jobs]

    @property
    def input(self) -> dict[str, OfJob]:
        """Each is a list of files, which is empty if the study lacks the step that writes them."""
        inputs: dict[str, OfJob] = {
            name: functools.partial(self._files_in, source) for name, source in self.step.inputs.items()
        }
        if not inputs:
            inputs["provenance"] = fixed(folder.PROVENANCE)
        if self._takes_site:
            inputs["site_files"] = lambda wildcards: tracked(self.plan.site(self.stage, wildcards.site).paths)
        return inputs

    def _files_in(self, source: Input, wildcards: Any) -> list[str]:
        job = dict(wildcards.items())
        if source.step == EVERY_STEP:
            return self.rules.parts_of(source.output)
        if source.step not in self.rules or (source.when and not source.when(self.plan, job)):
            return []
        return self.rules[source.step].files_of(source.output, job)

    @property
    def _takes_site(self) -> bool:
        return "site" in self.step.jobs.wildcards

    @property
    def params(self) -> dict[str, OfJob]:
        """Snakemake runs a job again when any of these changes."""
        params = {"study": fixed(self.plan.settings(*self.step.keys)), "edition": self._edition}
        if (settings := self.step.settings) is not None:
            params["settings"] = lambda wildcards: settings(self.plan, dict(wildcards.items()))
        if self._takes_site:
            params["site"] = lambda wildcards: self.plan.site(self.stage, wildcards.site).model_dump()
        if (work := self.step.work) is not None:
            params["work"] = fixed(f"{work.__module__}:{work.__qualname__}")
        return params

    def _edition(self, wildcards: Any) -> str:
        return _edition_in_run(self.plan.results, self.log.format(**dict(wildcards.items())), self.rules.run_name)

    @property
    def resources(self) -> dict[str, Callable[..., int]]:
        """Each retry doubles them."""
        needs = self.step.resources
        thousands = self.plan.stations * len(self.plan.study.durations or (1, 24)) / 1000

        def doubling(amount: float) -> Callable[..., int]:
            return lambda wildcards, attempt: round(amount * 2 ** (attempt - 1))

        minutes = (needs.minutes + needs.more_minutes * thousands) * max(needs.workload(self.plan), 1)
        return {"mem_mb": doubling(needs.mem_mb + needs.more_mb * thousands), "runtime": doubling(minutes)}


# Snakemake asks several times, and the answer must not change once the job has begun to write.
_edition_in_run = functools.cache(edition_of)
