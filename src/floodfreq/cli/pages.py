"""The files that a command writes beside its table: the page of `--report`, and the screening."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from floodfreq.errors import InputError, count_of
from floodfreq.files import sha256_of, write_text
from floodfreq.pipeline.memory.outcome import Outcome
from floodfreq.study.planning.digests import versions
from floodfreq.waiting import doing

PAGE_MARK = '<meta name="generator" content="floodfreq">'


def check_output(path: Path | None, mark: str) -> None:
    """Only a file that floodfreq wrote, which has `mark` near its start, may be replaced."""
    if path is None or not path.exists():
        return
    if path.is_file():
        with path.open("rb") as file:
            start = file.read(1000)
        if not start or mark.encode() in start:
            return
    raise InputError(f"{path}: exists, and floodfreq did not make it. Choose another name, or remove it.")


def write_output(path: Path, text: str) -> None:
    try:
        write_text(path, text)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}). Choose another place.") from None


def gauge_page(outcome: Outcome, files: Sequence[Path], models: Sequence[Any]) -> str:
    """That of `fit`. After a transfer it opens on the site."""
    tables, figures, title = _of_gauges(outcome)
    return _page(outcome, tables, figures, files, models, title=title, settings=_settings(outcome))


def _settings(outcome: Outcome) -> dict[str, Any]:
    """Without the paths of a reservoir's files, which the page names with their checksums."""
    from floodfreq.pipeline.stages.reservoirs import FILE_KEYS

    paths: Any = {"hydrographs": {"shapes"}, "reservoirs": {"__all__": set(FILE_KEYS)}}
    return outcome.analysis.model_dump(mode="json", exclude_none=True, exclude=paths)


def _of_gauges(outcome: Outcome) -> tuple[dict[str, pd.DataFrame], list[str], str]:
    """The page's tables, its figures and its title."""
    from floodfreq.frames import by_station
    from floodfreq.report.sections.hydrograph import hydrograph_table

    tables = dict(outcome.tables)
    stations = sorted({*tables["annual_maxima"]["station"], *tables["return_levels"]["station"]})
    title = f"Station {stations[0]}" if len(stations) == 1 else f"{len(stations)} stations"
    if "transfers" in tables and len(stations) == 1:
        title = f"Site {tables['transfers']['site'].iloc[0]}"
    figures = ["lmoment_diagram", "growth_curves"] if len(stations) > 1 else ["lmoment_diagram"]
    if "qdf_parameters" in tables:
        figures.append("qdf_curves")
    if len(outcome.peaks):
        tables["hydrograph"] = hydrograph_table(by_station(outcome.peaks))
        figures.append("hydrograph")
    return tables, figures, title


def structure_page(outcome: Outcome, files: Sequence[Path], models: Sequence[Any]) -> str:
    """That of `hydrograph` or `reservoir`. It is the page of the floods, and opens on its own view."""
    from floodfreq.pipeline.stages.reservoirs import sheet_figures

    if "return_levels" in outcome.tables:
        tables, figures, title = _of_gauges(outcome)
    else:
        tables, figures, title = _with_page_tables(outcome), [], "Design hydrographs"
    about: dict[str, Any] = {"opens_on": "design-hydrographs", "title": title}
    if "reservoirs" in tables:
        name = tables["reservoirs"]["reservoir"].item()
        about = {"opens_on": "reservoirs", "title": f"Reservoir {name}", "station_figures": sheet_figures([name])}
    figures += about.get("station_figures", ["design_hydrographs"])
    synthetic = any(model.about.synthetic for model in models)
    return _page(outcome, tables, figures, files, models, settings=_settings(outcome), synthetic=synthetic, **about)


def _with_page_tables(outcome: Outcome) -> dict[str, pd.DataFrame]:
    return outcome.tables | {name: make() for name, make in outcome.for_page.items()}


def site_page(outcome: Outcome, files: Sequence[Path], models: Sequence[Any], options: Mapping[str, Any]) -> str:
    """That of `predict`. Its settings are the `options` that were given, since no other key has a part in it."""
    from floodfreq.design.columns import LABEL
    from floodfreq.findings import findings_table

    tables = _with_page_tables(outcome)
    tables["screening"] = findings_table([])
    labels = tables["sites"][LABEL]
    title = "Design floods at " + (labels.iloc[0] if len(labels) == 1 else count_of(len(labels), "site"))
    settings = {name: value for name, value in options.items() if value is not None}
    synthetic = any(model.about.synthetic for model in models)
    return _page(outcome, tables, [], files, models, title=title, settings=settings, synthetic=synthetic)


@doing("Writes the page.")
def _page(
    outcome: Outcome,
    tables: dict[str, pd.DataFrame],
    figure_names: Sequence[str],
    files: Sequence[Path],
    models: Sequence[Any],
    **about: Any,
) -> str:
    from floodfreq.curves.table import curves_of_places
    from floodfreq.report.drawn_levels import with_drawn_levels
    from floodfreq.report.exports import exports
    from floodfreq.report.figures import draw_figure
    from floodfreq.report.page import render_page
    from floodfreq.report.results import PageContext
    from floodfreq.report.sections.registry import all_sections
    from floodfreq.study.ready.registry import REGIONS

    analysis = outcome.analysis
    tables = with_drawn_levels(
        tables, analysis.return_periods, lambda: curves_of_places(outcome.curves, outcome.site_curves())
    )
    files = [*files, *(model.path for model in models if model.about.ready is None)]
    checksums = [{"file": path.name, "sha256": sha256_of(path), "credit": ""} for path in files if path.is_file()]
    if models and models[0].about.ready is not None:
        region = REGIONS[models[0].about.ready.name]
        checksums += region.checksums
        about["descriptors"] = region.study().report.model_dump()["descriptors"]
    context = PageContext(
        interval=analysis.interval, output_unit=analysis.output_unit, checksums=checksums, versions=versions(), **about
    )
    sections = all_sections()
    figures = {name: draw_figure(name, tables, context, sections) for name in figure_names}
    return render_page(tables, figures, context, sections, lambda: exports(tables, context))
