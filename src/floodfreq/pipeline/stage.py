"""How a stage is described. Planning, the run in memory, publishing and the docs all read these descriptions.

A description is loaded by every run, even one with nothing to do, so its module imports nothing heavy at the top.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from floodfreq.options.analysis import Analysis
from floodfreq.options.fields import Section
from floodfreq.pipeline.scope import FileFinder, InputFile, Scope, Site, StudyRecords

if TYPE_CHECKING:
    import pandas as pd


# The wildcards that tell a job from the others of its step, such as {"batch": "b01"}.
Wildcards = Mapping[str, str]
Condition = Callable[[Scope], object]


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
        if len(rows) < 2:
            return rows
        if self.drops_repeats:
            rows = rows.drop_duplicates()
        if self.order:
            rows = rows.sort_values(list(self.order), kind="stable", na_position="first", ignore_index=True)
        return rows


def tables_named(names: str) -> tuple[Table, ...]:
    """Tables whose rows stay in the order in which they are written."""
    return tuple(Table(name) for name in names.split())


# Several stages add to it. Several steps may read the same record, and find the same in it.
SCREENING = Table("screening", ("station", "year", "finding", "detail", "duration_h"), drops_repeats=True)
# A step that takes one of these from several jobs puts it in this order first.
ANNUAL_MAXIMA = Table("annual_maxima", ("station", "duration_h", "year"))
SEASONAL_MAXIMA = Table("seasonal_maxima", ("season", "station", "duration_h", "year"))
CV_PREDICTIONS = Table("cv_predictions", ("model", "duration_h", "station"))
CV_LEVELS = Table("cv_levels", (*CV_PREDICTIONS.order, "return_period"), in_report=False)


class Figure(NamedTuple):
    """A figure that a section of the report draws."""

    name: str
    when: Condition = always


class Jobs(NamedTuple):
    """How a step's work is split: the names of the wildcards, and their values in each job."""

    wildcards: tuple[str, ...]
    values: Callable[[Scope], list[tuple]]

    def each(self, scope: Scope) -> list[dict[str, str]]:
        return [dict(zip(self.wildcards, map(str, values), strict=True)) for values in self.values(scope)]


ONE_JOB = Jobs((), lambda scope: [()])
EACH_BATCH = Jobs(("batch",), lambda scope: [(batch,) for batch in scope.batches])


def each_site(stage: str) -> Jobs:
    return Jobs(("site",), lambda scope: [(site.key,) for site in scope.stage_sites.get(stage, ())])


def _no_settings(scope: Scope, job: Wildcards) -> dict[str, Any]:
    return {}


@dataclass(frozen=True)
class Step:
    """One plain function, and one rule of the workflow.

    The function is `NAME` in the module `steps/NAME.py`, unless `defined_as` gives another as `module:function`. Its
    parameters are filled by name. `options` is an `Analysis` with the `keys` alone. `settings` gives further
    arguments for a job, among which an `InputFile` arrives as its path. The job's wildcards and `threads` are there
    too. Any other parameter is an input: all that earlier steps gave under that name.

    It returns a part of each of `tables`, and the `products` that only later steps read. A job of a study runs again
    when its keys, settings, inputs or code change.
    """

    name: str
    when: Condition = always
    jobs: Jobs = ONE_JOB
    keys: tuple[str, ...] = ()
    settings: Callable[[Scope, Wildcards], Mapping[str, Any]] = _no_settings
    tables: tuple[Table, ...] = ()
    products: tuple[str, ...] = ()
    defined_as: str = ""

    @property
    def function(self) -> str:
        return self.defined_as or f"floodfreq.pipeline.steps.{self.name}:{self.name}"

    @property
    def outputs(self) -> tuple[str, ...]:
        return (*(table.name for table in self.tables), *self.products)


def with_files_replaced(value: Any, replacement: Callable[[InputFile], Any]) -> Any:
    """Settings with each `InputFile` in them replaced."""
    if isinstance(value, InputFile):
        return replacement(value)
    if isinstance(value, dict):
        return {name: with_files_replaced(item, replacement) for name, item in value.items()}
    if isinstance(value, list):
        return [with_files_replaced(item, replacement) for item in value]
    return value


class SiteFinder(NamedTuple):
    """`named` lists a stage's sites with the files that the study file gives them, before any record is read.

    `completed` adds what the study's records supply, and raises `InputError` for a site that cannot be analysed.
    """

    named: Callable[[Analysis, FileFinder], list[Site]]
    completed: Callable[[list[Site], StudyRecords], list[Site]]


@dataclass(frozen=True)
class Stage:
    """A part of a study, which runs `when` the study has what it needs.

    With a `key_section` the study file gains a section of the stage's name, which may be a dict of sections.
    `sections` are the report's, each named
    as `module:attribute` or made by a function, so that planning need not import it. `station_figures` gives each
    figure of one station alone, and that station.
    """

    name: str
    summary: str
    steps: tuple[Step, ...]
    when: Condition = always
    key_section: type[Section] | type[dict] | None = None
    site_finder: SiteFinder | None = None
    figures: tuple[Figure, ...] = ()
    station_figures: Callable[[Scope], dict[str, str]] | None = None
    sections: tuple[str | Callable[[], Any], ...] = ()
