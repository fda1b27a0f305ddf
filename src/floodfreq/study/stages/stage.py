"""How a stage is described. Planning, the rules, publishing and the docs all read these descriptions.

A description is loaded by every run, even one with nothing to do, so its module imports nothing heavy at the top.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from floodfreq.study.config.fields import Section
from floodfreq.study.config.paths import StudyPaths
from floodfreq.study.config.schema import Study
from floodfreq.study.stages.scope import Scope, Site, StudyRecords

if TYPE_CHECKING:
    import pandas as pd

    from floodfreq.report.section import Section as ReportSection

# The wildcards that tell a job from the others of its step, such as {"batch": "b01"}.
Wildcards = Mapping[str, str]
Condition = Callable[[Scope], object]
Frames = Mapping[str, "pd.DataFrame"]


def always(scope: Scope) -> bool:
    return True


@dataclass(frozen=True)
class Table:
    """A result table, joined from the parts of all jobs that write it.

    Its rows are sorted by the columns in `order`, so that batching cannot change the file. The report does not read
    a table that is not `in_report`.
    """

    name: str
    order: tuple[str, ...] = ()
    when: Condition = always
    drops_repeats: bool = False
    in_report: bool = True

    def arranged(self, rows: "pd.DataFrame") -> "pd.DataFrame":
        if self.drops_repeats:
            rows = rows.drop_duplicates()
        if self.order:
            rows = rows.sort_values(list(self.order), kind="stable", na_position="first", ignore_index=True)
        return rows


def tables_named(names: str) -> tuple[Table, ...]:
    """Tables whose rows stay in the order in which they are written."""
    return tuple(Table(name) for name in names.split())


# Several stages add to these two. Several steps may read the same record, and find the same in it.
SCREENING = Table("screening", ("station", "year", "finding", "detail"), drops_repeats=True)
RETURN_LEVELS = Table("return_levels", ("station", "model", "duration_h", "return_period"))
FLOOD_RARITY = Table(
    "flood_rarity",
    ("station", "model", "duration_h", "discharge_m3s"),
    when=lambda scope: scope.study.atsite.asks_for_rarity,
)


class Figure(NamedTuple):
    """A figure that a section of the report draws."""

    name: str
    when: Condition = always


# As the step of an `Input`: all that write a part of that table.
EVERY_STEP = "*"


class Input(NamedTuple):
    """An output of another step, from those of its jobs whose wildcards agree with this job's."""

    step: str
    output: str
    when: Callable[[Scope, Wildcards], object] | None = None


class Jobs(NamedTuple):
    """How a step's work is split: the names of the wildcards, and their values in each job."""

    wildcards: tuple[str, ...]
    values: Callable[[Scope], list[tuple]]


ONE_JOB = Jobs((), lambda scope: [()])
EACH_BATCH = Jobs(("batch",), lambda scope: [(batch,) for batch in scope.batches])


def each_site(stage: str) -> Jobs:
    """Such a job also gets its `Site`, and runs again when a file of that site changes."""
    return Jobs(("site",), lambda scope: [(site.key,) for site in scope.stage_sites.get(stage, ())])


class Resources(NamedTuple):
    """What a job asks of a cluster: a fixed part, and a part for each thousand station-durations of the study.

    The figures are about twice the memory and five times the time that the runs of docs/performance.md used.
    `workload` says how many times its usual work a study asks of the step.
    """

    mem_mb: int = 800
    minutes: int = 5
    more_mb: int = 0
    more_minutes: float = 0
    workload: Callable[[Scope], float] = lambda scope: 1


@dataclass(frozen=True)
class Step:
    """One rule of the workflow.

    A job runs again when one of the study's `keys` changes, or what `settings` derives from the study for that job.
    It writes a part of each of `tables`, and the `files` that only later steps read (Parquet, unless the name has a
    suffix). `work` turns the joined inputs and the keys (with any `settings` and `site`) into those outputs, by name.
    Without `work`, the step is done by the script of its name in scripts/.
    """

    name: str
    when: Condition = always
    jobs: Jobs = ONE_JOB
    keys: tuple[str, ...] = ()
    settings: Callable[[Scope, Wildcards], Any] | None = None
    inputs: Mapping[str, Input] = field(default_factory=dict)
    tables: tuple[Table, ...] = ()
    files: tuple[str, ...] = ()
    resources: Resources = field(default_factory=Resources)
    threads: Callable[[Scope], int] = lambda scope: 1
    priority: int = 0
    work: Callable[[Frames, Mapping[str, Any]], Frames] | None = None


# The steps that can still find bad input go first, then the longest.
CHECKS_INPUT, LONGEST, LONG = 3, 2, 1


class SiteFinder(NamedTuple):
    """`named` lists a stage's sites with the files that the study file gives them, before any record is read.

    `completed` adds what the study's records supply, and raises `InputError` for a site that cannot be analysed.
    """

    named: Callable[[Study, StudyPaths], list[Site]]
    completed: Callable[[list[Site], StudyRecords], list[Site]]


@dataclass(frozen=True)
class Stage:
    """A part of a study, which runs `when` the study has what it needs.

    With a `key_section` the study file gains a section of the stage's name. `sections` are the report's, each named
    as `module:attribute` or made by a function, so that planning need not import it. `station_figures` gives each
    figure of one station alone, and that station.
    """

    name: str
    summary: str
    steps: tuple[Step, ...]
    when: Condition = always
    key_section: type[Section] | None = None
    site_finder: SiteFinder | None = None
    figures: tuple[Figure, ...] = ()
    station_figures: Callable[[Scope], dict[str, str]] | None = None
    sections: tuple[str | Callable[[], "ReportSection"], ...] = ()
