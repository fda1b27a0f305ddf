"""How rare a given flood is: any model's curve and bounds, read from the other axis."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.atsite.settings import FitSettings
from floodfreq.distributions.gumbel_scale import gumbel_exceedance

COLUMNS = ["station", "model", "duration_h", "discharge_m3s", "return_period", "lower", "upper", "aep"]
_VARIATES = np.arange(-2.0, 16.2, 0.1)
# From 1.0006 years to ten million.
DENSE_PERIODS = tuple((1 / gumbel_exceedance(_VARIATES)).tolist())


def flood_rarity(dense_levels: pd.DataFrame, settings: FitSettings) -> pd.DataFrame:
    """From return levels at the `DENSE_PERIODS`. A flood above a whole curve has an infinite return period."""
    rows = []
    for key, curve in dense_levels.sort_values("return_period").groupby(["station", "model", "duration_h"]):
        floods = np.array(settings.at(key[0]).floods, dtype=float)
        # The curve's upper bound reaches a flood at the shortest return period.
        chances = [_exceedance(curve[f"{name}_m3s"].to_numpy(), floods) for name in ("estimate", "upper", "lower")]
        with np.errstate(divide="ignore"):
            rows += [(*key, *row) for row in zip(floods, *(1 / np.array(chances)), chances[0], strict=True)]
    return pd.DataFrame(rows, columns=COLUMNS)


def _exceedance(levels: Floats, floods: Floats) -> Floats:
    return gumbel_exceedance(np.interp(floods, np.maximum.accumulate(levels), _VARIATES, left=-10.0, right=np.inf))


def rarity_by_refitting(
    maxima: pd.DataFrame, settings: FitSettings, levels_of: Callable[[pd.DataFrame, FitSettings], pd.DataFrame]
) -> pd.DataFrame:
    """`levels_of` fits some maxima under some settings. It is given the stations that have floods to judge."""
    asking = [station for station in maxima["station"].unique() if settings.at(station).floods]
    dense = replace(settings, return_periods=DENSE_PERIODS)
    return flood_rarity(levels_of(maxima[maxima["station"].isin(asking)], dense), settings)
