"""`floodfreq hydrograph`, `route` and `reservoir`."""

import re
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from floodfreq.cli import display, files, notes, pages
from floodfreq.io.units import CFS, Unit, output_unit_named, volume_unit_of
from floodfreq.options.definition import HYDROGRAPH
from floodfreq.pipeline.memory.outcome import Outcome
from floodfreq.pipeline.memory.routing import route_hydrographs
from floodfreq.pipeline.memory.structures import assess_reservoir, make_hydrographs
from floodfreq.report.structure_tables import chance_grid, each_hydrograph, hydrograph_grid, level_grid, level_unit_of
from floodfreq.report.style import six_digits
from floodfreq.study.store.tables import to_csv
from floodfreq.waiting import end_wait

_HYDROGRAPH_MARK = "hour,discharge_"


def print_structure(
    command: str,
    paths: list[Path],
    screening: Path | None,
    table: str | None,
    report: Path | None,
    options: dict[str, Any],
    folder: Path | None = None,
) -> None:
    """Print the design hydrographs, or the reservoir's levels."""
    files.check_outputs(screening, report)
    inputs, given = files.fit_inputs(options)
    of_gauges = (make_hydrographs if command == HYDROGRAPH else assess_reservoir)(paths, inputs, given)
    outcome = of_gauges.at_site()
    printed = files.chosen_table(table, outcome, ["design_hydrographs", "reservoir_levels"])
    if screening:
        pages.write_output(screening, to_csv(outcome.tables["screening"]))
    if report:
        read = [*paths, *files.named_files(options)]
        pages.write_output(report, pages.structure_page(of_gauges, read, inputs.models))
    unit = output_unit_named(outcome.analysis.output_unit)
    written = _write_hydrographs(outcome.tables["design_hydrographs"], folder, unit) if folder else 0
    end_wait()
    if not sys.stdout.isatty() or table is not None:
        display.write_bytes(to_csv(outcome.in_output_unit(printed)))
    elif command == HYDROGRAPH:
        _show_hydrographs(outcome.tables[printed], unit)
    else:
        _show_reservoir(outcome, unit)
    notes.show_warnings_and_notes(outcome)
    notes.count_routine(outcome)
    if command != HYDROGRAPH and not sys.stdout.isatty():
        _note_chances(outcome.tables, unit)
    files.note_bare_numbers(options, unit)
    if written:
        print(f"Wrote {written} hydrographs to {folder}.", file=sys.stderr)
    if report:
        print(f"Report: {report}", file=sys.stderr)


def print_routed(hydrograph: Path, table: str | None, options: dict[str, Any]) -> None:
    outcome = route_hydrographs(hydrograph, options.pop("reservoir"), options)
    printed = files.chosen_table(table, outcome, ["routed"])
    end_wait()
    if sys.stdout.isatty() and table is None:
        peaks = outcome.in_output_unit("routed_peaks")
        cells = peaks.map(lambda value: value if isinstance(value, str) else six_digits(value))
        display.show_grid("The highest of each quantity, and the hour of the highest level", cells)
        notes.note("For every step, send the output to a file with >, or give --table routed.")
    else:
        display.write_bytes(to_csv(outcome.in_output_unit(printed)))
    notes.show_warnings_and_notes(outcome)


def _show_hydrographs(hydrographs: pd.DataFrame, unit: Unit) -> None:
    for station, rows in hydrographs.groupby("station"):
        title = f"{station}: design hydrographs, in {unit.name} and {volume_unit_of(unit).name}"
        display.show_grid(title, hydrograph_grid(rows, unit).reset_index())
    notes.note("For the ordinates, send the output to a file with >, or give --folder DIR.")


def _show_reservoir(outcome: Outcome, unit: Unit) -> None:
    tables = outcome.tables
    level_unit = level_unit_of(tables["reservoirs"], unit)
    levels = level_grid(tables["reservoir_levels"], level_unit, unit)
    title = f"{tables['reservoirs']['reservoir'].item()}: levels, with {outcome.analysis.interval:.0%} intervals"
    display.show_grid(title, levels.reset_index())
    display.show_grid("The chance of exceeding a level", chance_grid(tables["level_chances"], level_unit).reset_index())


def _note_chances(tables: Mapping[str, pd.DataFrame], unit: Unit) -> None:
    """What the one table in a pipe cannot hold."""
    level_unit = level_unit_of(tables["reservoirs"], unit)
    for name, row in chance_grid(tables["level_chances"], level_unit).iterrows():
        notes.note(f"{name}: " + "; ".join(f"{title}: {cell}" for title, cell in row.items()) + ".")
    if level_unit.name == "ft" and unit != CFS:
        notes.note("The tables have levels in metres. For feet, give --output-unit ft3/s.")


def _write_hydrographs(hydrographs: pd.DataFrame, folder: Path, unit: Unit) -> int:
    """A file of two columns for each. Nothing is written unless all can be."""
    texts: dict[Path, str] = {}
    for name, ordinates in each_hydrograph(hydrographs, unit):
        stem = re.sub(r"[^\w.-]+", "_", name)[:150]
        # Names may differ only in their case, or in signs that a file's name cannot have.
        while any(path.stem.casefold() == stem.casefold() for path in texts):
            stem += "_"
        texts[folder / f"{stem}.csv"] = to_csv(ordinates)
    for path in texts:
        pages.check_output(path, _HYDROGRAPH_MARK)
    for path, text in texts.items():
        pages.write_output(path, text)
    return len(texts)
