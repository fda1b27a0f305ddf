"""The steps of some stages, run one after another in this process."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

import pandas as pd

from floodfreq.io.tables.source import Origin, name_of
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs, call_step, joined
from floodfreq.pipeline.publishing import published
from floodfreq.pipeline.scope import InputFile, Scope
from floodfreq.pipeline.stage import Step, with_files_replaced
from floodfreq.pipeline.stages.registry import all_stages
from floodfreq.waiting import doing

# A study has these even without rows, so that its files do not come and go. A command leaves them out.
_ONLY_WITH_ROWS = (
    "history",
    "daily_years",
    "shape_priors",
    "neighbours",
    "extended_years",
    "rating_factors",
    "spatial_predictions",
    "spatial_scores",
    "spatial_tests",
)


class Origins(dict[str, Origin]):
    """The files and tables in memory that a run reads, by the `path` of their `InputFile`."""

    def file_for(self, origin: Origin) -> InputFile:
        self[name_of(origin)] = origin
        return InputFile.model_construct(path=name_of(origin))


class MemoryRun:
    """Holds what each step has given. A step that is run again replaces what it gave before."""

    def __init__(self, scope: Scope, origins: Origins) -> None:
        self.scope = scope
        self.origins = origins
        self._steps: dict[str, Step] = {}
        self._outputs: dict[str, list[Outputs]] = {}
        self._given: dict[str, Any] = {}

    def change_scope(self, **changes: Any) -> None:
        """For what is known only once the files are read."""
        self.scope = self.scope.model_copy(update=changes)

    def give(self, name: str, value: Any) -> None:
        """An input that no step of this run makes."""
        self._given[name] = value

    def do_stages(self, names: Collection[str] | None = None, skipping: Collection[str] = ()) -> None:
        """Those of their steps that the scope asks for, and that have not run. By default those of all stages."""
        for stage in all_stages():
            if (names is None or stage.name in names) and stage.when(self.scope):
                for step in stage.steps:
                    if step.name not in skipping and step.name not in self._steps and step.when(self.scope):
                        with doing(stage.summary):
                            self._do(step)

    def forget_from(self, name: str) -> None:
        """This step and all later ones may then run again."""
        done = list(self._steps)
        for later in done[done.index(name) :]:
            del self._steps[later], self._outputs[later]

    def _do(self, step: Step) -> None:
        # As on disk, a step sees only the keys that it declares.
        options = Analysis(**self.scope.study.at_keys(*step.keys))
        outputs = []
        for job in step.jobs.each(self.scope):
            settings = with_files_replaced(step.settings(self.scope, job), lambda file: self.origins[file.path])
            arguments: Mapping[str, Any] = {**settings, **job, "options": options, "threads": 1}
            outputs.append(call_step(step.function, arguments, self._parts_of))
        self._steps[step.name] = step
        self._outputs[step.name] = outputs

    def _parts_of(self, name: str) -> Iterator[Any]:
        if name in self._given:
            yield self._given[name]
        for jobs in self._outputs.values():
            yield from (outputs[name] for outputs in jobs if name in outputs)

    def __getitem__(self, name: str) -> Any:
        """All that the steps so far have given under this name."""
        return joined(list(self._parts_of(name)))

    def tables(self) -> dict[str, pd.DataFrame]:
        """The result tables, as a study publishes them."""
        names = [table.name for step in self._steps.values() for table in step.tables if table.when(self.scope)]
        tables = {name: published(name, self[name], self.scope.study) for name in dict.fromkeys(names)}
        return {name: table for name, table in tables.items() if len(table) or name not in _ONLY_WITH_ROWS}
