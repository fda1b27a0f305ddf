"""`floodfreq maxima` and `floodfreq fit`: files in, one table out, and no Snakemake."""

import re
import sys
from pathlib import Path
from typing import Any

from floodfreq.cli import display
from floodfreq.errors import InputError, suggest
from floodfreq.io.units import M3S, parse_unit
from floodfreq.study.commands.fit import fit_files
from floodfreq.study.commands.options import analysis_from
from floodfreq.study.commands.single_files import FileResults
from floodfreq.study.files import sha256_of, write_text
from floodfreq.study.planning.digests import versions
from floodfreq.study.stages.registry import all_sections
from floodfreq.study.store.output_units import in_output_unit
from floodfreq.study.store.tables import to_csv

_PAGE_MARK = '<meta name="generator" content="floodfreq">'
_SCREENING_MARK = "station,year,finding,detail"


def analyse_files(
    files: list[Path],
    area: float | None,
    screening: Path | None,
    table: str | None,
    report: Path | None = None,
    **options: Any,
) -> None:
    """Print the return levels if `options` have a model, else the annual maxima."""
    _check_output(report, _PAGE_MARK)
    _check_output(screening, _SCREENING_MARK)
    if "model" in options:
        results = fit_files(files, area=area, **options)
    else:
        results = FileResults.read(files, analysis_from(options), area)
    tables, unit_name = results.tables, results.analysis.output_unit
    if table is not None and table not in tables:
        raise InputError(f"--table is '{table}', which these results lack. {suggest(table, tables)}")
    if screening:
        _write(screening, to_csv(tables["screening"]))
    if report:
        _write(report, _page(results))
    printed = table or next(name for name in ("flood_rarity", "return_levels", "annual_maxima") if name in tables)
    unit = parse_unit(unit_name) if unit_name else M3S
    if sys.stdout.isatty() and table is None:
        display.show(printed, tables, results.analysis.interval, unit)
    else:
        display.write_bytes(to_csv(in_output_unit(tables[printed], unit_name)))
    if "qdf_parameters" in tables:
        display.show_qdf(tables)
    if "bulletin17c_fits" in tables:
        display.show_bulletin17c(tables["bulletin17c_fits"], unit)
    if "design_life" in tables:
        display.show_design_life(tables["design_life"], unit)
    if unit != M3S:
        _note_bare_numbers(options)
    display.show_findings(tables["screening"])
    if report:
        print(f"Report: {report}", file=sys.stderr)


def _note_bare_numbers(options: dict[str, Any]) -> None:
    for name in ("floods", "low_outliers", "threshold"):
        if any(re.fullmatch(r"\s*[\d.]+\s*", part) for part in (options.get(name) or "").split(",")):
            flag = name.replace("_", "-")
            display.note(f"--{flag} is read in m³/s. For another unit, write it beside each number, as in 900cfs.")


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


def _page(results: FileResults) -> str:
    from floodfreq.report.exports import exports
    from floodfreq.report.figures import draw_figure
    from floodfreq.report.page import render_page
    from floodfreq.report.results import PageContext
    from floodfreq.report.sections.hydrograph import hydrograph_table

    tables = results.tables
    stations = sorted({*tables["annual_maxima"]["station"], *tables["return_levels"]["station"]})
    context = PageContext(
        title=f"Station {stations[0]}" if len(stations) == 1 else f"{len(stations)} stations",
        interval=results.analysis.interval,
        output_unit=results.analysis.output_unit,
        checksums=[{"file": p.name, "sha256": sha256_of(p), "credit": ""} for p in results.paths if p.is_file()],
        settings=results.analysis.model_dump(mode="json", exclude_none=True),
        versions=versions(),
    )
    names = ["lmoment_diagram", "growth_curves"] if len(stations) > 1 else ["lmoment_diagram"]
    if "qdf_parameters" in tables:
        names.append("qdf_curves")
    if results.peaks:
        tables["hydrograph"] = hydrograph_table(results.peaks)
        names.append("hydrograph")
    sections = all_sections()
    figures = {name: draw_figure(name, tables, context, sections) for name in names}
    return render_page(tables, figures, context, sections, exports(tables, context))
