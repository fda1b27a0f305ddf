"""`floodfreq maxima` and `floodfreq fit`: files in, one table out, and no Snakemake."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from floodfreq.cli import display, notes, pages
from floodfreq.errors import InputError, suggest
from floodfreq.findings.severities import CAUTION, SERIOUS
from floodfreq.io.units import M3S, output_unit_named
from floodfreq.options.definition import FIT
from floodfreq.pipeline.memory.gauged import FitInputs, find_maxima, fit_curves
from floodfreq.pipeline.memory.outcome import Outcome
from floodfreq.pipeline.output_units import in_output_unit
from floodfreq.study.store.tables import to_csv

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
    pages.check_output(report, pages.PAGE_MARK)
    pages.check_output(screening, _SCREENING_MARK)
    models = _regional_models(options.get("regional"))
    of_gauges = _fit(files, models, dict(options)) if command == FIT else find_maxima(files, options)
    outcome = of_gauges.at_site()
    tables = outcome.tables
    unit_name = outcome.analysis.output_unit
    if table is not None and table not in tables:
        raise InputError(f"--table is '{table}', which these results lack. {suggest(table, tables)}")
    if screening:
        pages.write_output(screening, to_csv(tables["screening"]))
    if report:
        others = [
            options.get("ratings"),
            options.get("record_draws"),
            options.get("site"),
            *(options.get("history") or ()),
            *(options.get("extend_from") or ()),
        ]
        pages.write_output(report, pages.gauge_page(of_gauges, [*files, *filter(None, others)], models))
    printed = table or next(name for name in ("flood_rarity", "return_levels", "annual_maxima") if name in tables)
    unit = output_unit_named(unit_name)
    if sys.stdout.isatty() and table is None:
        display.show(printed, tables, outcome.analysis.interval, unit)
    else:
        display.write_bytes(to_csv(in_output_unit(tables[printed], unit_name)))
    notes.show_findings(outcome, SERIOUS)
    notes.show_unused(outcome)
    notes.show_findings(outcome, CAUTION)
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
    if unit != M3S:
        _note_bare_numbers(options)
    notes.count_routine(outcome)
    if report:
        print(f"Report: {report}", file=sys.stderr)


def _regional_models(name: Path | None) -> Sequence[Any]:
    if name is None:
        return ()
    from floodfreq.study.ready.finding import models_named

    return models_named(name)


def _fit(files: list[Path], models: Sequence[Any], options: dict[str, Any]) -> Outcome:
    del options["regional"]
    inputs = FitInputs(
        history=options.pop("history") or (),
        covariates=options.pop("covariates"),
        ratings=options.pop("ratings"),
        record_draws=options.pop("record_draws"),
        extend_from=options.pop("extend_from") or (),
        models=models,
        site=options.pop("site"),
        regional_model=options.pop("regional_model"),
    )
    return fit_curves(files, inputs, options)


def _note_bare_numbers(options: dict[str, Any]) -> None:
    for name in ("floods", "low_outliers", "threshold", "rating_above", "site_regression"):
        if any(re.fullmatch(r"(.*:)?\s*[\d.]+\s*", part) for part in (options.get(name) or "").split(",")):
            flag = name.replace("_", "-")
            notes.note(f"--{flag} is read in m³/s. For another unit, write it beside each number, as in 900cfs.")
