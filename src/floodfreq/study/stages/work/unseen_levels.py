"""What the best regional model says of each gauged station, without having seen its floods."""

from typing import Any

import pandas as pd

from floodfreq.atsite.fit_rows import LEVEL_COLUMNS
from floodfreq.errors import InputError
from floodfreq.io.catchments import AREA
from floodfreq.regional.core.region import STANDARD_PERIODS
from floodfreq.study.store.tables import join_parts, read_parts

_COLUMNS = [*LEVEL_COLUMNS, "predictive_m3s"]


def unseen_levels(inputs: Any, maxima: pd.DataFrame, interval: float) -> pd.DataFrame:
    """From cross-validation, or from the stored model for a record that was too short to teach it."""
    if not inputs.ranking:
        return pd.DataFrame(columns=_COLUMNS)
    best, areas = read_parts(inputs.ranking)["model"].iloc[0], read_parts(inputs.stations).set_index("station")[AREA]
    levels = read_parts(inputs.cv_levels).query("model == @best")
    m3s_per_lskm2 = levels["station"].map(areas) / 1000
    parts = [levels.assign(**{name: levels[name.removesuffix("_m3s")] * m3s_per_lskm2 for name in _COLUMNS[4:]})]
    if others := set(maxima["station"]) - set(areas.index):
        predicted = _predicted(inputs, others, best, interval)
        parts.append(predicted.merge(maxima.drop_duplicates()) if len(predicted) else predicted)
    return join_parts(parts, _COLUMNS).dropna()


def _predicted(inputs: Any, stations: set[str], model: str, interval: float) -> pd.DataFrame:
    from floodfreq.study.stages.work.region_files import RegionSources
    from floodfreq.study.stages.work.ungauged import SiteCurves
    from floodfreq.study.store.model_files import fitted_models

    table = RegionSources.load(inputs).descriptors().table
    table = table.select(table.values.index.isin(stations))
    try:
        curves = SiteCurves.predict(fitted_models(inputs.models), table, model)
    except InputError:
        # None of them has the descriptors, which the screening already says.
        return pd.DataFrame(columns=_COLUMNS)
    return curves.levels(STANDARD_PERIODS.tolist(), interval, predictive=True).rename(columns={"site": "station"})
