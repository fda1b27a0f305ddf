"""The design floods as a workbook and as a map layer. Text from users' files stays text in each."""

import datetime
import io
import json
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import pandas as pd

from floodfreq.regional.core.positions import are_degrees
from floodfreq.report.files import MAP_LAYER, WORKBOOK
from floodfreq.report.headline import design_period
from floodfreq.report.methods import methods_text
from floodfreq.report.names import source_text
from floodfreq.report.results import PageContext, Tables

_UNITS = {"_m3s": "m³/s", "_lskm2": "l/s/km²", "_h": "hours; 0 is the instantaneous peak", "return_period": "years"}
# What a sheet cannot hold: control characters, and more rows than this.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_MOST_ROWS = 1_000_000


def exports(tables: Tables, context: PageContext) -> dict[str, bytes]:
    """By the file's name. There is a map layer only where there are coordinates."""
    files = {WORKBOOK: workbook(tables, context)} if "design_floods" in tables else {}
    return files | ({MAP_LAYER: map_layer(tables, context)} if context.coordinates else {})


def workbook(tables: Tables, context: PageContext) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    book, floods = Workbook(write_only=True), tables["design_floods"]
    book.properties.created = datetime.datetime(2000, 1, 1)

    def add_sheet(title: str, rows: Iterable[Iterable[Any]], widths: Iterable[int]) -> None:
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for letter, width in zip("ABCDEFGHIJKLMNOPQRST", widths, strict=False):
            sheet.column_dimensions[letter].width = width

        def cell(value: Any) -> Any:
            if not isinstance(value, str):
                return None if pd.isna(value) else value
            text = WriteOnlyCell(sheet, _UNWRITABLE.sub(" ", value)[:32_000])
            text.data_type = "s"
            return text

        for row in rows:
            sheet.append([cell(value) for value in row])

    for first in range(0, max(len(floods), 1), _MOST_ROWS):
        rows = floods[first : first + _MOST_ROWS].itertuples(index=False)
        add_sheet("Design floods", [floods.columns, *rows], [15] * floods.shape[1])
    units = [(name, unit) for name in floods for ending, unit in _UNITS.items() if name.endswith(ending)]
    add_sheet("Units", [("column", "unit"), *units, ("interval", f"{context.interval:.0%}")], (24, 40))
    paragraph, references = methods_text(tables, context)
    sources = [(source, source_text(source)) for source in floods["source"].unique()]
    cited = [(f"[{number}]", reference) for number, reference in enumerate(references, 1)]
    warning = [("warning", "The data are synthetic. Use no number for design.")] if context.synthetic else []
    add_sheet("Sources", [("source", "meaning"), *warning, *sources, ("methods", paragraph), *cited], (24, 120))
    add_sheet("Settings", [("key", "value"), *_flattened(context.settings)], (40, 80))
    book.save(saved := io.BytesIO())
    return _without_times(saved)


def _flattened(settings: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in settings.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def _without_times(saved: io.BytesIO) -> bytes:
    """The same floods then make the same bytes."""
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(result := io.BytesIO(), "w") as target:
        for name in source.namelist():
            content = source.read(name)
            if name == "docProps/core.xml":
                content = re.sub(rb"<dcterms:modified.*?</dcterms:modified>", b"", content)
            target.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return result.getvalue()


def places_of(tables: Tables, context: PageContext, table: str) -> pd.DataFrame:
    """The east and north of the rows of `catchments` or `sites` that have both, by name. Repeated names have none."""
    if not context.coordinates or table not in tables:
        return pd.DataFrame(columns=["east", "north"])
    places = tables[table].set_index(tables[table].columns[0]).reindex(columns=list(context.coordinates))
    return places[~places.index.duplicated(keep=False)].dropna().set_axis(["east", "north"], axis=1)


def has_degrees(tables: Tables, context: PageContext) -> bool:
    places = places_of(tables, context, "catchments")
    return bool(context.coordinates and are_degrees(places["east"], places["north"], context.coordinates[1]))


def map_layer(tables: Tables, context: PageContext) -> bytes:
    """GeoJSON of the stations and sites, each with one flood at every duration."""
    features = []
    for kind, places_table, floods_table in (
        ("station", "catchments", "design_floods"),
        ("site", "sites", "site_predictions"),
    ):
        if not len(floods := tables.get(floods_table, pd.DataFrame())):
            continue
        floods, places = (
            floods[floods["return_period"] == design_period(floods)],
            places_of(tables, context, places_table),
        )
        properties: dict[str, dict[str, Any]] = {name: {"name": name, "kind": kind} for name in places.index}
        for row in floods[floods[kind].isin(places.index)].to_dict("records"):
            known = {key: value for key, value in row.items() if not pd.isna(value)}
            properties[row[kind]] |= {
                key: known[key] for key in ("return_period", "source", "model", "cautions") if key in known
            }
            for key in (key for key in known if key.endswith(("_m3s", "_lskm2"))):
                properties[row[kind]][f"{key}_{row['duration_h']:g}h"] = float(f"{known[key]:.6g}")
        for name, east, north in places.itertuples():
            point = {"type": "Point", "coordinates": [east, north]}
            features.append({"type": "Feature", "geometry": point, "properties": properties[name]})
    layer: dict[str, Any] = {"type": "FeatureCollection", "name": context.title, "synthetic": context.synthetic}
    if not has_degrees(tables, context):
        layer["note"] = (
            f"The coordinates are {' and '.join(context.coordinates or ())}. Set their projection in your GIS."
        )
    return json.dumps(layer | {"features": features}, ensure_ascii=False, separators=(",", ":")).encode()
