"""The design floods of the stations and of the ungauged sites, as a workbook."""

import datetime
import io
import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import pandas as pd
from xlsxwriter import Workbook

from floodfreq.curves.table import SITE
from floodfreq.io.units import OUTPUT_UNITS
from floodfreq.pipeline.output_units import in_output_unit
from floodfreq.report.exports.meanings import SYNTHETIC_WARNING, flood_meanings
from floodfreq.report.exports.sheet_rows import MOST_CHARACTERS, with_rows
from floodfreq.report.methods import methods_text
from floodfreq.report.names import is_carried, site_source_text, source_text
from floodfreq.report.places import SYNTHETIC, UNIT_NAMES, shown_floods, stated_cautions, unit_suffixes
from floodfreq.report.results import PageContext, Tables, flat_settings
from floodfreq.report.structure_tables import each_hydrograph

_OTHER_UNITS = {"duration_h": "hours; 0 is the instantaneous peak", "return_period": "years"}
_SITE_FLOODS = ("design", "climate_design", "estimate", "lower", "upper", "predictive")
# A sheet holds no more.
_MOST_ROWS = 1_000_000
# With more, the hydrographs are left to their CSV table.
_MOST_ORDINATES = 150_000


def workbook(tables: Tables, context: PageContext) -> bytes:
    stations, sites = _station_rows(tables, context), _site_rows(tables, context)
    saved = io.BytesIO()
    long_sheets: dict[int, pd.DataFrame] = {}
    with Workbook(saved) as book:
        # The same floods then make the same bytes.
        book.set_properties({"created": datetime.datetime(2000, 1, 1), "title": context.title})
        sheets = [("Design floods", stations)] if "design_floods" in tables else []
        if len(sites):
            # A workbook of one gauge and its site is made for the site.
            is_for_site = "transfers" in tables and stations["station"].nunique() == 1
            sheets.insert(0 if is_for_site else 1, ("Ungauged sites", sites))
        for title, floods in [*sheets, *_reservoir_sheets(tables, context)]:
            long_sheets |= _add_headings(book, title, floods)
        _add_hydrographs(book, tables, context)
        units = _units(dict.fromkeys([*stations, *sites]), context)
        _add_sheet(book, "Units", ("column", "unit", "meaning"), units, (24, 32, 120))
        _add_sheet(book, "Sources", ("source", "meaning"), _sources(stations, sites, tables, context), (24, 120))
        _add_sheet(book, "Settings", ("key", "value"), flat_settings(context.settings).items(), (40, 80))
    return with_rows(saved.getvalue(), long_sheets)


def _station_rows(tables: Tables, context: PageContext) -> pd.DataFrame:
    if "design_floods" not in tables:
        return pd.DataFrame(columns=["source"])
    floods = tables["design_floods"]
    # A study's table already has the columns in the output unit, and that of `fit` has not.
    if f"estimate_{OUTPUT_UNITS[context.unit]}" not in floods:
        floods = in_output_unit(floods, context.output_unit, keep_m3s=True)
    return floods.assign(cautions=stated_cautions(floods["cautions"], context.synthetic), interval=context.interval)


def _site_rows(tables: Tables, context: PageContext) -> pd.DataFrame:
    """The design flood comes first, in the output unit."""
    floods = shown_floods(tables, context)
    floods = in_output_unit(floods[floods["place"] == SITE], context.output_unit, keep_m3s=True)
    in_units = [f"{flood}_{suffix}" for suffix in unit_suffixes(context.unit) for flood in _SITE_FLOODS]
    floods = floods.assign(site=floods["name"], model=floods["source"], interval=context.interval)
    columns = ["site", "duration_h", "return_period", *in_units, "climate_factor", "interval", "model", "cautions"]
    return floods.filter(columns).dropna(axis=1, how="all")


def _units(columns: Iterable[str], context: PageContext) -> list[tuple[str, str, str]]:
    rows = []
    meanings = flood_meanings(context)
    for name in columns:
        if "volume_" in name:
            volume_unit = context.volume_unit.name if name.endswith(context.volume_unit.suffix) else "m³"
            rows.append((name, volume_unit, "That flood's mean flow times its duration."))
        elif unit := _OTHER_UNITS.get(name) or UNIT_NAMES.get(name.rpartition("_")[2]):
            rows.append((name, unit, meanings.get(name.partition("_")[0], "")))
    return [*rows, ("interval", f"{context.interval:.0%}", "The probability of the interval from lower to upper.")]


def _sources(
    stations: pd.DataFrame, sites: pd.DataFrame, tables: Tables, context: PageContext
) -> list[tuple[str, str]]:
    paragraphs, references = methods_text(tables, context)
    rows = [("warning", SYNTHETIC_WARNING)] if context.synthetic else []
    rows += [(source, source_text(source)) for source in stations["source"].unique()]
    for source in sites["model"].unique() if len(sites) else ():
        rows.append(
            (source, source_text(source)) if is_carried(source) else ("ungauged sites", site_source_text(source))
        )
    rows += [("methods", paragraph) for paragraph in paragraphs]
    return rows + [(f"[{number}]", reference) for number, reference in enumerate(references, 1)]


def _reservoir_sheets(tables: Tables, context: PageContext) -> Iterator[tuple[str, pd.DataFrame]]:
    for title, name in (("Reservoir levels", "reservoir_levels"), ("Level chances", "level_chances")):
        if name in tables:
            # As for the stations, only a study's table already has the output unit.
            is_converted = {"level_ft", f"outflow_{OUTPUT_UNITS[context.unit]}"} & set(tables[name])
            table = tables[name] if is_converted else in_output_unit(tables[name], context.output_unit, keep_m3s=True)
            cautions = stated_cautions(table.get("cautions", pd.Series("", table.index)), context.synthetic)
            yield title, table.assign(cautions=cautions)


def _add_hydrographs(book: Any, tables: Tables, context: PageContext) -> None:
    if 0 < len(hydrographs := tables.get("design_hydrographs", ())) <= _MOST_ORDINATES:
        named = dict(each_hydrograph(hydrographs, context.unit))
        head = [text for name in named for text in (name, SYNTHETIC if context.synthetic else "")]
        columns = [[title, *values] for ordinates in named.values() for title, values in ordinates.items()]
        _add_sheet(book, "Hydrographs", head, itertools.zip_longest(*columns, fillvalue=math.nan), [18] * len(head))


def _add_headings(book: Any, title: str, floods: pd.DataFrame) -> dict[int, pd.DataFrame]:
    """Adds as many sheets as the floods need. Returns the rows that each still lacks, by its index."""
    widths, parts = [max(14, len(name) + 2) for name in floods], {}
    for number, first in enumerate(range(0, max(len(floods), 1), _MOST_ROWS)):
        parts[len(book.worksheets())] = floods[first : first + _MOST_ROWS]
        _add_sheet(book, f"{title}{number or ''}", list(floods.columns), [], widths)
    return parts


def _add_sheet(book: Any, title: str, head: Sequence[str], rows: Iterable[Sequence], widths: Sequence[int]) -> None:
    sheet = book.add_worksheet(title)
    sheet.freeze_panes(1, 0)
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    for row, values in enumerate(itertools.chain([head], rows)):
        for column, value in enumerate(values):
            if isinstance(value, str):
                _write_text(sheet, row, column, value)
            elif math.isfinite(value):
                sheet.write_number(row, column, value)


def _write_text(sheet: Any, row: int, column: int, text: str) -> None:
    # XlsxWriter takes text within <r> and </r> for its own markup.
    is_markup = text.startswith("<r>") and text.endswith("</r>")
    sheet.write_string(row, column, text[:MOST_CHARACTERS] + (" " if is_markup else ""))
