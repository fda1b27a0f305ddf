"""The gauges' design floods, areas and curves: in a study's own results, or in a like folder beside a saved model."""

from pathlib import Path

from floodfreq.curves.table import STATION
from floodfreq.errors import InputError
from floodfreq.pipeline.regions.gauges import Gauges
from floodfreq.study.store import folder
from floodfreq.study.store.curve_file import save_curves
from floodfreq.study.store.finished import stored_curves, stored_tables
from floodfreq.study.store.tables import write_result

_TABLES = ("design_floods", "catchments")


def _beside(model_file: Path) -> Path:
    return model_file.with_suffix(".gauges")


def save_gauges(model_file: Path, gauges: Gauges) -> None:
    place = _beside(model_file)
    save_curves(place / folder.CURVES, gauges.curves.assign(place=STATION, unit="m3s"))
    for name, table in zip(_TABLES, (gauges.floods, gauges.catchments), strict=True):
        write_result(table, place / folder.table_path(name))


def load_gauges(model_file: Path) -> Gauges:
    """A study's own go first, since it may have been run into a folder that held a saved model."""
    results = model_file.parents[1]
    for place in (results, _beside(model_file)):
        if all((place / folder.table_path(name)).is_file() for name in _TABLES):
            tables = stored_tables(place, _TABLES)
            curves = stored_curves(place, tables)
            return Gauges.of(tables["design_floods"], tables["catchments"], curves[curves["place"] == STATION])
    raise InputError(
        f"{results}: a site names a gauge, and this folder has no design floods of the gauges. Use the study's whole "
        "results folder, run the study or save the region again, or leave the gauge out."
    )
