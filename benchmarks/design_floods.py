"""Design floods from records cut to 10 and 25 years: python -m benchmarks.design_floods

Every record of a country is cut to one random stretch, so that the regional model sees none of the other years either.
The station's own fit, the region's held-out prediction and the two together are then judged on those years.
"""

import numpy as np
import pandas as pd

from benchmarks.data import region
from floodfreq.atsite.regional_samples import gauged_region, usable_maxima
from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.stations import fit_stations
from floodfreq.design.recommended import FLOODS, Evidence, design_floods
from floodfreq.regional.core.predictors import Predictor
from floodfreq.regional.core.region import STANDARD_PERIODS
from floodfreq.regional.evaluation.folds import random_folds
from floodfreq.regional.evaluation.validation import cross_validate
from floodfreq.regional.models.ensemble.model import Ensemble
from floodfreq.scoring.scores import quantile_loss

COORDINATES = {"norway": ("X_utm", "Y_utm"), "usa": ("longitude", "latitude"), "australia": ("longitude", "latitude")}
_PERIODS, _FOLDS, _FEWEST_UNSEEN = [2.0, 10.0, 100.0], 5, 10


def compare(maxima: pd.DataFrame, catchments: pd.DataFrame, coordinates: tuple[str, ...], years: int) -> pd.DataFrame:
    """By source and return period: the quantile `score` in per cent of the mean flood, and the exceedance `ratio`."""
    by_station = maxima.sort_values("year").groupby("station")["year"]
    spare = (by_station.size() - years).clip(lower=0)
    firsts = pd.Series(np.random.default_rng(years).integers(0, spare + 1), spare.index)
    is_kept = (by_station.cumcount() - maxima["station"].map(firsts)).between(0, years - 1)
    kept, unseen = maxima[is_kept], maxima[~is_kept]
    usable, settings = usable_maxima(kept, 5)[0], FitSettings(models=("gev",))
    gauged = gauged_region(usable, catchments.loc[sorted(set(usable["station"]))], settings)
    names = [name for name in catchments.select_dtypes("number") if not name.startswith((*coordinates, "X_", "Y_"))]
    model, folds = (
        Ensemble(tuple(map(Predictor, names)), 1, coordinates),
        random_folds(gauged.descriptors.index, _FOLDS, 1),
    )
    levels = cross_validate(
        "ensemble", lambda _: model, gauged, folds, range(1, _FOLDS + 1), 0.9, STANDARD_PERIODS
    ).levels
    to_m3s = levels["station"].map(catchments["area_km2"]) / 1000
    regional = levels.assign(**{name: levels[name[:-4]] * to_m3s for name in (*FLOODS, "predictive_m3s")})
    by_record = fit_stations(kept, settings, {}).return_levels
    evidence = Evidence(by_record, ["gev"], list(STANDARD_PERIODS), 0.9, (), by_record, regional)
    sources = {
        "gev": by_record,
        "region, estimate": regional,
        "region, predictive": regional.assign(estimate_m3s=regional["predictive_m3s"]),
        "design_floods": design_floods(evidence),
    }
    is_judged = unseen["station"].isin(usable["station"]) & (unseen["station"].map(spare) >= _FEWEST_UNSEEN)
    table = pd.concat(floods.assign(source=name) for name, floods in sources.items())
    table = table[table["return_period"].isin(_PERIODS)].merge(unseen.loc[is_judged, ["station", "discharge_m3s"]])
    estimate, flood, period = (table[name].to_numpy() for name in ("estimate_m3s", "discharge_m3s", "return_period"))
    means = table["station"].map(maxima.groupby("station")["discharge_m3s"].mean())
    table = table.assign(score=100 * quantile_loss(estimate, flood, period) / means, ratio=(flood > estimate) * period)
    by_record = table.groupby(["source", "return_period", "station"])[["score", "ratio"]].mean()
    return by_record.groupby(["source", "return_period"]).mean().unstack()


if __name__ == "__main__":
    for country, places in COORDINATES.items():
        data = region(country)
        daily = data.maxima[data.maxima["duration_h"] == min(data.maxima["duration_h"].max(), 24)].astype(
            {"duration_h": float}
        )
        for length in (10, 25):
            print(country, length, compare(daily, data.catchments, places, length).round(2), sep="\n", flush=True)
