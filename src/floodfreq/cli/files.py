"""`floodfreq maxima` and `floodfreq fit`: files in, one table out, and no Snakemake."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from floodfreq.cli import display, notes, pages
from floodfreq.errors import InputError, suggest
from floodfreq.io.units import M3S, Unit, output_unit_named
from floodfreq.options.definition import FIT
from floodfreq.options.fields import listed
from floodfreq.pipeline.memory.gauged import FitInputs, find_maxima, fit_curves
from floodfreq.pipeline.memory.outcome import Outcome
from floodfreq.study.store.tables import to_csv
from floodfreq.waiting import end_wait

_SCREENING_MARK = "station,year,finding,detail"


def print_results(
    command: str,
    files: list[Path],
    screening: Path | None,
    table: str | None,
    report: Path | None,
    options: dict[str, Any],
) -> None:
    """Print the annual maxima, or for `fit` the return levels."""
    check_outputs(screening, report)
    inputs, given = fit_inputs(options) if command == FIT else (FitInputs(), options)
    of_gauges = fit_curves(files, inputs, given) if command == FIT else find_maxima(files, given)
    outcome = of_gauges.at_site()
    tables = outcome.tables
    printed = chosen_table(table, outcome, ("flood_rarity", "return_levels", "annual_maxima"))
    if screening:
        pages.write_output(screening, to_csv(tables["screening"]))
    if report:
        pages.write_output(report, pages.gauge_page(of_gauges, [*files, *named_files(options)], inputs.models))
    unit = output_unit_named(outcome.analysis.output_unit)
    end_wait()
    if sys.stdout.isatty() and table is None:
        display.show(printed, tables, outcome.analysis.interval, unit)
    else:
        display.write_bytes(to_csv(outcome.in_output_unit(printed)))
    notes.show_warnings_and_notes(outcome)
    if "qdf_parameters" in tables:
        display.show_qdf(tables)
    if "bulletin17c_fits" in tables:
        display.show_bulletin17c(tables["bulletin17c_fits"], unit)
    if "interval_sources" in tables:
        display.show_rating_shares(tables["interval_sources"])
    if "design_life" in tables:
        display.show_design_life(tables["design_life"], unit)
    if "transfers" in tables:
        notes.note("The floods are the site's. The other notes and tables, such as gauge_levels, describe the gauge.")
    note_bare_numbers(options, unit)
    notes.count_routine(outcome)
    if report:
        print(f"Report: {report}", file=sys.stderr)


def check_outputs(screening: Path | None, report: Path | None) -> None:
    pages.check_output(report, pages.PAGE_MARK)
    pages.check_output(screening, _SCREENING_MARK)


def chosen_table(asked: str | None, outcome: Outcome, usual: Sequence[str]) -> str:
    """The one that was asked for, or else the first of the `usual` ones that there is."""
    if asked is not None and asked not in outcome.tables:
        raise InputError(f"--table is '{asked}', which these results lack. {suggest(asked, outcome.tables)}")
    return asked or next(name for name in usual if name in outcome.tables)


def named_files(options: dict[str, Any]) -> list[Path]:
    """The files that the options name, for the page's checksums. A region has its own."""
    values = [value for name, value in options.items() if name != "regional"]
    return [path for value in values for path in listed(value) or () if isinstance(path, Path)]


def _regional_models(name: Path | None) -> Sequence[Any]:
    if name is None:
        return ()
    from floodfreq.study.ready.finding import models_named

    return models_named(name)


def fit_inputs(options: dict[str, Any]) -> tuple[FitInputs, dict[str, Any]]:
    """What `fit` reads besides the floods, and its other options."""
    options = dict(options)
    inputs = FitInputs(
        history=options.pop("history") or (),
        covariates=options.pop("covariates"),
        ratings=options.pop("ratings"),
        record_draws=options.pop("record_draws"),
        extend_from=options.pop("extend_from") or (),
        models=_regional_models(options.pop("regional")),
        site=options.pop("site"),
        regional_model=options.pop("regional_model"),
    )
    return inputs, options


def note_bare_numbers(options: dict[str, Any], unit: Unit) -> None:
    for name in ("floods", "low_outliers", "threshold", "rating_above", "site_regression"):
        is_bare = (re.fullmatch(r"(.*:)?\s*[\d.]+\s*", part) for part in (options.get(name) or "").split(","))
        if unit != M3S and any(is_bare):
            flag = name.replace("_", "-")
            notes.note(f"--{flag} is read in m³/s. For another unit, write it beside each number, as in 900cfs.")
