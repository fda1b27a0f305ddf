"""Predict ungauged sites with the best stored model that they allow."""

import functools
from collections.abc import Sequence

import pandas as pd

from floodfreq.design.columns import LABEL, PREDICTIVE_COLUMNS, site_labels, with_design_levels
from floodfreq.findings import findings_table
from floodfreq.io.inputs.catchments import AREA, read_site_table
from floodfreq.io.tables.source import Origin
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.regions.stored_models import StoredModel
from floodfreq.pipeline.regions.ungauged import SiteCurves


def predict_sites(
    models: Sequence[StoredModel],
    sites: Origin,
    coordinates: Sequence[str],
    options: Analysis,
    model_name: str | None = None,
    return_periods: Sequence[float] | None = None,
    interval: float | None = None,
) -> Outputs:
    """The return periods and the interval are those of the stored model, unless they are given."""
    table = read_site_table(sites, options.read_options())
    predicted = SiteCurves.predict(models, table, model_name)
    levels = predicted.levels(return_periods, interval)
    notes = findings_table(predicted.findings_on(levels)).rename(columns={"detail": "note"})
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
