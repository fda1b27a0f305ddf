"""Judge the at-site models on floods that they have not seen: python -m benchmarks.split_sample [MODEL ...]

Each station with 40 years or more, none of them dry, is fitted to 25 random years and judged on the rest. The ratio is
the share of those years above the level, times the return period, and should be 1. The score is the quantile score
divided by the station's mean flood, times 100, and smaller is better. Both are means over five seeds.
"""

import sys
from collections.abc import Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import numpy as np
import pandas as pd

from benchmarks.data import COUNTRIES, country_maxima
from floodfreq.atsite.learnt_priors import learn_shape_priors
from floodfreq.atsite.settings import ALL, FIXED, LEARNT, NORDIC, FitSettings
from floodfreq.atsite.stations import fit_stations
from floodfreq.scoring.scores import quantile_loss

LEAST_YEARS, FITTED_YEARS, SEEDS = 40, 25, 5
_SETTINGS = FitSettings(return_periods=(10.0, 100.0), bootstrap_samples=2, shape_prior=FIXED)
_MODELS = "gev averaged glo lp3 pe3 ln3 gev_mle gumbel gev_lmoments glo_lmoments lp3_lmoments pe3_lmoments ln3_lmoments"
# By what is added to the models' names.
VARIANTS = {
    "": replace(_SETTINGS, models=tuple(_MODELS.split())),
    ", learnt prior": replace(_SETTINGS, models=("gev", "averaged"), shape_prior=LEARNT),
    ", all floods": replace(_SETTINGS, models=("gev",), fit_to=ALL),
    ", nordic prior": replace(_SETTINGS, models=("gev",), shape_prior=NORDIC),
}


def split(maxima: pd.DataFrame, seed: int, fitted_years: int = FITTED_YEARS) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The years to fit, and the others with their station's mean flood."""
    floods = maxima.groupby("station")["discharge_m3s"]
    usable = (floods.transform("size") >= LEAST_YEARS) & (floods.transform("min") > 0)
    shuffled = maxima.assign(mean_m3s=floods.transform("mean"))[usable].sample(frac=1, random_state=seed)
    is_fitted = shuffled.groupby("station").cumcount() < fitted_years
    return shuffled[is_fitted], shuffled[~is_fitted]


def judge(levels: pd.DataFrame, unseen: pd.DataFrame) -> pd.DataFrame:
    """The ratio and the score of each model and return period. Stations count alike in the score."""
    pairs = levels.merge(unseen, on=["station", "duration_h"])
    pairs["ratio"] = (pairs["discharge_m3s"] > pairs["estimate_m3s"]) * pairs["return_period"]
    pairs["score"] = (
        100 * quantile_loss(pairs["estimate_m3s"], pairs["discharge_m3s"], pairs["return_period"]) / pairs["mean_m3s"]
    )
    keys = ["model", "return_period"]
    scores = pairs.groupby([*keys, "station"])["score"].mean().groupby(keys).mean()
    return pd.concat([pairs.groupby(keys)["ratio"].mean(), scores], axis=1).reset_index()


def _trial(country: str, maxima: pd.DataFrame, seed: int, variants: Mapping[str, FitSettings]) -> pd.DataFrame:
    fitted, unseen = split(maxima, seed)
    levels = []
    for suffix, settings in variants.items():
        table = fit_stations(fitted, settings, {}, shape_priors=learn_shape_priors(fitted, settings)).return_levels
        levels.append(table.assign(model=table["model"] + suffix))
    return judge(pd.concat(levels), unseen).assign(country=country)


def results(variants: Mapping[str, FitSettings], seeds: int = SEEDS) -> pd.DataFrame:
    """Models × (measure, return period, country)."""
    trials = [(*country, seed, variants) for country in country_maxima(COUNTRIES[:3]).items() for seed in range(seeds)]
    with ProcessPoolExecutor() as pool:
        table = pd.concat(pool.map(_trial, *zip(*trials, strict=True)))
    return table.pivot_table(["ratio", "score"], "model", ["return_period", "country"], sort=False)


def _blocks(table: pd.DataFrame) -> Iterator[str]:
    for period in _SETTINGS.return_periods:
        block = table.xs(period, axis=1, level="return_period")
        if "gev_lmoments" in block.index:
            relative = block["score"] / block["score"].loc["gev_lmoments"]
            block["against gev_lmoments", "%"] = 100 * (np.mean(relative, axis=1) - 1)
        yield f"{period:g} years\n{block.round(2).to_string()}"


if __name__ == "__main__":
    chosen = {"": replace(_SETTINGS, models=tuple(sys.argv[1:]))} if sys.argv[1:] else VARIANTS
    print("\n\n".join(_blocks(results(chosen))))
