"""Floods judged on years that they have not seen, for each kind of river or site."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.stations import fit_stations
from floodfreq.distributions.lmoments import sample_lmoments
from floodfreq.scoring.scores import quantile_loss

PERIODS = (10.0, 100.0, 1000.0)
_LCV_CUTS = [0, 0.2, 0.3, 0.45, 1.01]
_LCV_CLASSES = ["under 0.2", "0.2 to 0.3", "0.3 to 0.45", "over 0.45"]


def lcv_classes(maxima: pd.DataFrame) -> pd.Series:
    """Of each station's floods."""

    def lcv(floods: pd.Series) -> float:
        mean, spread, _ = sample_lmoments(floods.to_numpy())
        return float(spread / mean)

    return pd.cut(maxima.groupby("station")["discharge_m3s"].agg(lcv), _LCV_CUTS, labels=_LCV_CLASSES)


def long_record_levels(maxima: pd.DataFrame) -> pd.DataFrame:
    """The default fit to all of each station's years, as `long_m3s`."""
    levels = fit_stations(maxima, FitSettings(models=("gev",), return_periods=PERIODS), {}).return_levels
    return levels[["station", "return_period"]].assign(long_m3s=levels["estimate_m3s"])


def judged(levels: pd.DataFrame, unseen: pd.DataFrame, maxima: pd.DataFrame, long: pd.DataFrame) -> pd.DataFrame:
    """A row for each of the `levels` of one source, with its unseen `years` and their `exceedances`.

    The `score` is in per cent of the mean of all the station's `maxima`. The interval `covers` the `long` record's.
    """
    levels = levels[levels["return_period"].isin(PERIODS)].merge(long)
    pairs = levels.merge(unseen[["station", "discharge_m3s"]])
    estimate, flood, period = (pairs[name].to_numpy() for name in ("estimate_m3s", "discharge_m3s", "return_period"))
    means = pairs["station"].map(maxima.groupby("station")["discharge_m3s"].mean())
    pairs = pairs.assign(
        score=100 * quantile_loss(estimate, flood, period) / means,
        exceeds=flood > estimate,
        covers=pairs["long_m3s"].between(pairs["lower_m3s"], pairs["upper_m3s"]),
    )
    by_level = pairs.groupby(["station", "return_period"], as_index=False)
    return by_level.agg(
        years=("exceeds", "size"), exceedances=("exceeds", "sum"), score=("score", "mean"), covers=("covers", "mean")
    )


def summary(rows: pd.DataFrame, by: Sequence[str]) -> pd.DataFrame:
    """The exceedance `ratio` and the `exceedances` behind it, the `score`, and the per cent that `covers`."""
    groups = rows.groupby([*by, "return_period"], observed=True)
    table = groups.agg(exceedances=("exceedances", "sum"), score=("score", "mean"), covers=("covers", "mean"))
    periods = np.array(table.index.get_level_values("return_period"))
    table.insert(0, "ratio", periods * table["exceedances"] / groups["years"].sum())
    return table.assign(covers=100 * table["covers"]).unstack()
