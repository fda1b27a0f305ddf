"""The `site_explanations` table: the gauges and descriptors that each site's floods rest on."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from floodfreq.design.columns import LABEL, RIVER_GAUGE
from floodfreq.frames import join_parts
from floodfreq.io.inputs.catchments import AREA
from floodfreq.pipeline.regions.named_gauges import NamedGauge
from floodfreq.pipeline.regions.stored_models import About
from floodfreq.regional.core.model import FittedModel
from floodfreq.regional.core.positions import distances_km
from floodfreq.regional.models.ensemble.explanation import COLUMNS, GAUGE, explain_sites
from floodfreq.regional.models.ensemble.model import FittedEnsemble

_OF_A_GAUGE = [AREA, "years", "distance_km"]


def explanations(
    about: About, model: FittedModel, sites: pd.DataFrame, named: Mapping[int, NamedGauge], duration_h: float
) -> pd.DataFrame:
    """Only the ensemble can tell of its gauges and descriptors. With another model, the rows have this `duration_h`."""
    by_label = sites.set_axis(pd.Index(sites[LABEL], name="site"))
    weights = pd.Series({sites[LABEL].iloc[row]: gauge.weight for row, gauge in named.items()}, dtype=float)
    rows = [
        (sites[LABEL].iloc[row], RIVER_GAUGE, gauge.station, 100 * gauge.weight, gauge.area_km2, gauge.distance_km)
        for row, gauge in named.items()
        if gauge.weighed is not None
    ]
    parts = [pd.DataFrame(rows, columns=["site", "kind", "name", "effect_pct", AREA, "distance_km"])]
    years = pd.Series(dtype=float)
    if isinstance(model, FittedEnsemble):
        duration_h = model.durations[model.medians.anchor]
        regional = _share_of_region(explain_sites(model, by_label), weights)
        if model.training is not None:
            region = model.training.region()
            years = region.maxima.groupby("station")["year"].nunique().astype(float)
            regional = _with_places(regional, about, by_label, region.descriptors)
        parts.append(regional)
    table = join_parts([parts[0].assign(duration_h=duration_h), *parts[1:]])
    table = table.reindex(columns=[*COLUMNS, LABEL, *_OF_A_GAUGE])
    table["years"] = table["name"].map(years).where(table["kind"].isin([GAUGE, RIVER_GAUGE]))
    table[LABEL] = table["site"]
    places = by_label.index.get_indexer(table[LABEL])
    return table.assign(site=sites.index[places]).iloc[np.argsort(places, kind="stable")].reset_index(drop=True)


def _share_of_region(table: pd.DataFrame, gauge_weights: pd.Series) -> pd.DataFrame:
    """Beside a named gauge, all that comes through the region counts for less."""
    shares = 1 - table["site"].map(gauge_weights).fillna(0)
    effects = table["effect_pct"]
    of_descriptors = 100 * np.expm1(shares * np.log1p(effects.where(table["kind"] == "descriptor") / 100))
    effects = effects.mask(table["kind"] == GAUGE, shares * effects).mask(of_descriptors.notna(), of_descriptors)
    return table.assign(effect_pct=effects)[shares > 0]


def _with_places(table: pd.DataFrame, about: About, sites: pd.DataFrame, stations: pd.DataFrame) -> pd.DataFrame:
    gauges = stations.reindex(table["name"].where(table["kind"] == GAUGE))
    table = table.assign(**{AREA: gauges[AREA].to_numpy()})
    if not about.has_degrees:
        return table
    places = (rows.reindex(columns=about.coordinates).to_numpy(float) for rows in (sites.loc[table["site"]], gauges))
    return table.assign(distance_km=distances_km(*places))
