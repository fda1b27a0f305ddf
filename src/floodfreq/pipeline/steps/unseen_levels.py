"""What the best regional model says of each gauged station, without having seen its floods."""

from collections.abc import Sequence

import pandas as pd

from floodfreq.design.evidence import REGIONAL_COLUMNS
from floodfreq.errors import InputError
from floodfreq.frames import join_parts
from floodfreq.io.inputs.catchments import AREA, read_station_table
from floodfreq.io.tables.source import Origin
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.regions.model_inputs import RegionTables
from floodfreq.pipeline.regions.stored_models import StoredModel
from floodfreq.pipeline.regions.ungauged import SiteCurves


def unseen_levels(
    cv_levels: pd.DataFrame,
    ranking: pd.DataFrame,
    region: RegionTables,
    models: Sequence[StoredModel],
    annual_maxima: pd.DataFrame,
    catchments: Origin,
    options: Analysis,
) -> Outputs:
    """From cross-validation, or from the stored model for a record that was too short to teach it."""
    best = ranking["model"].iloc[0]
    areas = region["stations"].set_index("station")[AREA]
    held_out = cv_levels[cv_levels["model"] == best]
    m3s_per_lskm2 = held_out["station"].map(areas) / 1000
    floods = ("estimate", "lower", "upper", "predictive")
    parts = [held_out.assign(**{f"{name}_m3s": held_out[name] * m3s_per_lskm2 for name in floods})]
    if others := set(annual_maxima["station"]) - set(areas.index):
        table = read_station_table(catchments, options.read_options())
        try:
            predicted = SiteCurves.predict(models, table.select(table.values.index.isin(others)), best)
        except InputError:
            pass  # None of them has the descriptors, which the screening already says.
        else:
            parts.append(predicted.levels_to_weigh(annual_maxima, options.interval))
    caution = next(model.about.caution for model in models if model.about.model == best)
    return {"regional_levels": join_parts(parts, REGIONAL_COLUMNS).dropna().assign(caution=caution)}
