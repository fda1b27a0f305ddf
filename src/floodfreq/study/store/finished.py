"""Opening the results folder of a finished study, of this release or an earlier one."""

from collections.abc import Iterable
from pathlib import Path, PurePath

import pandas as pd

from floodfreq.curves.table import FLOOD_COLUMNS, KEY_COLUMNS, RECOMMENDED, curve_table, curves_of_places
from floodfreq.curves.tabulated import TabulatedCurve
from floodfreq.design.columns import LABEL, site_labels, with_design_levels
from floodfreq.errors import InputError
from floodfreq.pipeline.stages.registry import all_tables
from floodfreq.study.store import folder
from floodfreq.study.store.curve_file import load_curves
from floodfreq.study.store.tables import read_result

# A table made in memory has empty text here, which CSV cannot tell from a missing value.
_NEVER_MISSING = ("time", "cautions", "outside_range")


def tables_for_report(paths: Iterable[str]) -> dict[str, pd.DataFrame]:
    """Without the large tables that the report leaves to the reader, and those of a step whose every job failed."""
    unread = {table.name for table in all_tables().values() if not table.in_report}
    tables = {PurePath(path).stem: read_result(path) for path in paths if PurePath(path).stem not in unread}
    return {name: table for name, table in tables.items() if len(table.columns)}


def stored_tables(results: Path, names: Iterable[str] | None = None) -> dict[str, pd.DataFrame]:
    """All, or those of these `names`. A folder that only `fit_region` saved has none."""
    paths = [results / folder.table_path(name) for name in names or all_tables()]
    if not any(path.is_file() for path in paths) and not any((results / folder.MODELS).glob("*.npz")):
        problem = "it holds no results" if results.is_dir() else "there is no such folder"
        raise InputError(f"{results}: {problem}. Name the results folder of a finished study.")
    tables = {}
    for path in filter(Path.is_file, paths):
        try:
            table = read_result(path)
        except ValueError:
            raise InputError(f"{path}: this table is damaged. Run the study again.") from None
        tables[path.stem] = table.fillna({name: "" for name in _NEVER_MISSING if name in table})
    if "screening" in tables:
        tables["screening"] = tables["screening"].astype({"year": "Int64"})
    return with_current_columns(tables)


def with_current_columns(tables: dict[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """Before release 0.3.0, a site's design floods were only in `site_predictive_levels`, and it had no label."""
    floods = tables.get("site_predictions", pd.DataFrame())
    if floods.empty or LABEL in floods or "site_predictive_levels" not in tables:
        return tables
    rows_of_a_site = floods["duration_h"].nunique() * floods["return_period"].nunique()
    labels = pd.Index(site_labels(floods["site"][::rows_of_a_site])).repeat(rows_of_a_site)
    return tables | {
        "site_predictions": with_design_levels(floods.assign(**{LABEL: labels}), tables["site_predictive_levels"])
    }


def stored_curves(results: Path, tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """Releases before 0.3.0 stored only the levels in their tables, and their curves have no interval's probability."""
    if (results / folder.CURVES).is_file():
        return load_curves(results / folder.CURVES)
    stations = [tables.get("return_levels", pd.DataFrame())]
    if "design_floods" in tables:
        stations.append(tables["design_floods"].assign(model=RECOMMENDED))
    sites = []
    if "site_predictions" in tables:
        floods = tables["site_predictions"]
        estimates = floods.assign(station=floods.get(LABEL, floods["site"]))
        sites.append(estimates)
        if "design_m3s" in floods:
            sites.append(estimates.assign(model=RECOMMENDED, estimate_m3s=floods["design_m3s"]))
    return curves_of_places(_from_levels(stations), _from_levels(sites).assign(unit="m3s"))


def _from_levels(level_tables: list[pd.DataFrame]) -> pd.DataFrame:
    curves = []
    for table in (table for table in level_tables if len(table)):
        table = table.dropna(subset="estimate_m3s").drop_duplicates([*KEY_COLUMNS, "return_period"], keep=False)
        periods = table["return_period"].to_numpy(dtype=float)
        floods = table[FLOOD_COLUMNS].to_numpy(dtype=float)
        for key, rows in table.groupby(KEY_COLUMNS).indices.items():
            curves.append((key, TabulatedCurve(periods[rows], floods[rows].T, float("nan"))))
    return curve_table(curves)
