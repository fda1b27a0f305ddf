"""`floodfreq maxima` and `floodfreq fit`: files in, one table out, and no Snakemake."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from floodfreq.cli import display, notes
from floodfreq.errors import InputError, suggest
from floodfreq.files import sha256_of, write_text
from floodfreq.findings.severities import CAUTION, SERIOUS
from floodfreq.frames import by_station
from floodfreq.io.units import M3S, output_unit_named
from floodfreq.options.definition import FIT
from floodfreq.pipeline.memory.gauged import FitInputs, find_maxima, fit_curves
from floodfreq.pipeline.memory.outcome import Outcome
from floodfreq.pipeline.output_units import in_output_unit
from floodfreq.study.planning.digests import versions
from floodfreq.study.store.tables import to_csv

_PAGE_MARK = '<meta name="generator" content="floodfreq">'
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
    _check_output(report, _PAGE_MARK)
    _check_output(screening, _SCREENING_MARK)
    outcome = _fit(files, dict(options)) if command == FIT else find_maxima(files, options)
    tables = outcome.tables
    unit_name = outcome.analysis.output_unit
    if table is not None and table not in tables:
        raise InputError(f"--table is '{table}', which these results lack. {suggest(table, tables)}")
    if screening:
        _write(screening, to_csv(tables["screening"]))
    if report:
        others = [
            options.get("ratings"),
            options.get("record_draws"),
            *(options.get("history") or ()),
            *(options.get("extend_from") or ()),
        ]
        _write(report, _page(outcome, [*files, *filter(None, others)]))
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
    if unit != M3S:
        _note_bare_numbers(options)
    notes.count_routine(outcome)
    if report:
        print(f"Report: {report}", file=sys.stderr)


def _fit(files: list[Path], options: dict[str, Any]) -> Outcome:
    models: Sequence[Any] = ()
    if (results := options.pop("regional")) is not None:
        from floodfreq.study.store.model_files import stored_models

        models = stored_models(results)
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
    for name in ("floods", "low_outliers", "threshold", "rating_above"):
        if any(re.fullmatch(r"\s*[\d.]+\s*", part) for part in (options.get(name) or "").split(",")):
            flag = name.replace("_", "-")
            notes.note(f"--{flag} is read in m³/s. For another unit, write it beside each number, as in 900cfs.")


def _check_output(path: Path | None, mark: str) -> None:
    """Only a file that floodfreq wrote, which has `mark` near its start, may be replaced."""
    if path is None or not path.exists():
        return
    if path.is_file():
        with path.open("rb") as file:
            start = file.read(1000)
        if not start or mark.encode() in start:
            return
    raise InputError(f"{path}: exists, and floodfreq did not make it. Choose another name, or remove it.")


def _write(path: Path, text: str) -> None:
    try:
        write_text(path, text)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}). Choose another place.") from None


def _page(outcome: Outcome, files: list[Path]) -> str:
    from floodfreq.curves.table import STATION
    from floodfreq.report.drawn_levels import with_drawn_levels
    from floodfreq.report.exports import exports
    from floodfreq.report.figures import draw_figure
    from floodfreq.report.page import render_page
    from floodfreq.report.results import PageContext
    from floodfreq.report.sections.hydrograph import hydrograph_table
    from floodfreq.report.sections.registry import all_sections

    periods = outcome.analysis.return_periods
    tables = with_drawn_levels(dict(outcome.tables), periods, lambda: outcome.curves.assign(place=STATION))
    stations = sorted({*tables["annual_maxima"]["station"], *tables["return_levels"]["station"]})
    context = PageContext(
        title=f"Station {stations[0]}" if len(stations) == 1 else f"{len(stations)} stations",
        interval=outcome.analysis.interval,
        output_unit=outcome.analysis.output_unit,
        checksums=[{"file": p.name, "sha256": sha256_of(p), "credit": ""} for p in files if p.is_file()],
        settings=outcome.analysis.model_dump(mode="json", exclude_none=True),
        versions=versions(),
    )
    names = ["lmoment_diagram", "growth_curves"] if len(stations) > 1 else ["lmoment_diagram"]
    if "qdf_parameters" in tables:
        names.append("qdf_curves")
    if len(outcome.peaks):
        tables["hydrograph"] = hydrograph_table(by_station(outcome.peaks))
        names.append("hydrograph")
    sections = all_sections()
    figures = {name: draw_figure(name, tables, context, sections) for name in names}
    return render_page(tables, figures, context, sections, exports(tables, context))
