"""Predict ungauged sites with the best stored model that they allow, and with the gauges that they name."""

import functools
from collections.abc import Sequence

import pandas as pd

from floodfreq.design.columns import LABEL, PREDICTIVE_COLUMNS, site_labels, with_design_levels
from floodfreq.findings import Finding, findings_table
from floodfreq.io.inputs.catchments import AREA
from floodfreq.io.tables.source import Origin
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.regions.gauges import Gauges
from floodfreq.pipeline.regions.site_descriptors import sites_for
from floodfreq.pipeline.regions.stored_models import StoredModel
from floodfreq.pipeline.regions.ungauged import SiteCurves


def predict_sites(
    models: Sequence[StoredModel],
    design_floods: pd.DataFrame,
    catchments: pd.DataFrame,
    curves: pd.DataFrame,
    sites: Origin,
    coordinates: Sequence[str],
    options: Analysis,
    model_name: str | None = None,
    return_periods: Sequence[float] | None = None,
    interval: float | None = None,
) -> Outputs:
    """The coordinates, return periods and interval are those of the stored model, unless they are given.

    The three tables are those of a running study. Where they are empty, the gauges are those of the stored model.
    """

    def gauges_of(model: StoredModel) -> Gauges:
        return Gauges.of(design_floods, catchments, curves) if len(design_floods) else model.gauges()

    table = sites_for(models, sites, options.read_options())
    predicted = SiteCurves.predict(models, table, model_name, gauges_of=gauges_of)
    levels = predicted.levels(return_periods, interval)
    unread = [Finding("gauge_column_unread", column=name) for name in table.unread_gauge_columns()]
    notes = findings_table([*unread, *predicted.findings_on(levels)]).rename(columns={"detail": "note"})
    coordinates = coordinates or predicted.about.coordinates
    places = {name: table.column(name, "the map").to_numpy() for name in coordinates if table.has(name)}
    used = [name for name in (AREA, *dict(predicted.about.predictors)) if table.has(name)]
    descriptors = {name: table.column(name, "the model").to_numpy() for name in used}
    labels = {LABEL: site_labels(table.values.index)}
    return {
        "sites": pd.DataFrame({"site": table.values.index} | places | descriptors | labels),
        "site_predictions": with_design_levels(levels.drop(columns=PREDICTIVE_COLUMNS), levels),
        "site_predictive_levels": levels.filter(["site", "duration_h", "return_period", *PREDICTIVE_COLUMNS, LABEL]),
        "site_notes": notes[["note", "finding", "severity", "fields"]],
        "site_explanations": predicted.explanations,
        "site_curves": functools.partial(predicted.tabulated, return_periods, interval),
    }
