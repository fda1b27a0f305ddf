"""`floodfreq maxima` and `floodfreq fit`: files in, one table out, and no Snakemake."""

import sys
from pathlib import Path
from typing import Any

from floodfreq.cli import display
from floodfreq.errors import InputError
from floodfreq.study.file_regional import with_regional
from floodfreq.study.files import sha256_of, write_text
from floodfreq.study.installation import versions
from floodfreq.study.options import analysis_from
from floodfreq.study.single_files import FileResults
from floodfreq.study.tables import to_csv

_PAGE_MARK = '<meta name="generator" content="floodfreq">'
_SCREENING_MARK = "station,year,finding,detail"


def analyse_files(
    files: list[Path], area: float | None, screening: Path | None, report: Path | None = None, **options: Any
) -> None:
    """Print the return levels if `options` name a model, else the annual maxima."""
    model = options.pop("model", None)
    folder, site, regional_model = (options.pop(name, None) for name in ("regional", "site", "regional_model"))
    analysis = analysis_from(options | {"models": model})
    _check_output(report, _PAGE_MARK)
    _check_output(screening, _SCREENING_MARK)
    results = FileResults.read(files, analysis, area)
    if model is not None:
        results = with_regional(results, folder, site, regional_model, area)
    tables = results.tables
    if screening:
        _write(screening, to_csv(tables["screening"]))
    if report:
        _write(report, _page(results))
    if not sys.stdout.isatty():
        display.write_bytes(to_csv(tables["annual_maxima" if model is None else "return_levels"]))
    elif model is None:
        display.show_maxima(tables["annual_maxima"])
    else:
        display.show_levels(tables["return_levels"], analysis.interval)
    if "qdf_parameters" in tables:
        display.show_qdf(tables)
    display.show_findings(tables["screening"])
    if report:
        print(f"Report: {report}", file=sys.stderr)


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
    from floodfreq.report.figures import draw_figure
    from floodfreq.report.page import render_page
    from floodfreq.report.results import PageContext
    from floodfreq.report.site_figures import hydrograph_table

    tables = results.tables
    stations = tables["annual_maxima"]["station"].unique()
    context = PageContext(
        title=f"Station {stations[0]}" if len(stations) == 1 else f"{len(stations)} stations",
        interval=results.analysis.interval,
        checksums=[{"file": p.name, "sha256": sha256_of(p), "credit": ""} for p in results.paths if p.is_file()],
        settings=results.analysis.model_dump(mode="json", exclude_none=True),
        versions=versions(),
    )
    names = ["growth_curves"] * (len(stations) > 1) + ["qdf_curves"] * ("qdf_parameters" in tables)
    if results.peaks:
        tables["hydrograph"] = hydrograph_table(results.peaks)
        names.append("hydrograph")
    return render_page(tables, {name: draw_figure(name, tables, context) for name in names}, context)
