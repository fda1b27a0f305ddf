"""The scores of cross-validated models, and tests of their differences."""

import itertools
from collections.abc import Iterator

import numpy as np
import pandas as pd

from floodfreq.regional.core.region import STANDARD_PERIODS, key_durations
from floodfreq.regional.evaluation.validation import FORECASTS
from floodfreq.samples.durations import durations_label
from floodfreq.scoring.calibration import coverage
from floodfreq.scoring.durations import rises_with_duration
from floodfreq.scoring.permutation import permutation_tests
from floodfreq.scoring.scores import METRICS, mean_score

# Beyond these, too few floods have been observed for a score to tell models apart.
SCORED_PERIODS = (10.0, 20.0, 50.0, 100.0)
_THIRDS = ("small", "medium", "large")
_TEST_COLUMNS = ["difference", "p_value", "p_a_better"]


def score_models(predictions: pd.DataFrame) -> pd.DataFrame:
    """The `cv_scores` table."""
    rows = []
    for (model, duration), group in predictions.groupby(["model", "duration_h"]):
        scores = {metric: mean_score(metric, group[f"loss_{metric}"].to_numpy()) for metric in METRICS}
        scores |= {f"coverage{level}": coverage(group["pit"].to_numpy(), level / 100) for level in (50, 80, 90)}
        scores["width90"] = group["width90"].mean()
        rows += [(model, duration, metric, value) for metric, value in scores.items()]
    return pd.DataFrame(rows, columns=["model", "duration_h", "metric", "value"])


def _test_pairs(group: pd.DataFrame, metric: str, permutations: int, seed: int) -> Iterator[tuple]:
    """Each pair of models, on the stations that all have: their names, then `_TEST_COLUMNS`."""
    losses = group.pivot(index="station", columns="model", values=f"loss_{metric}").dropna()
    if not (pairs := list(itertools.combinations(losses.columns, 2))) or losses.empty:
        return
    first, second = (losses[list(models)].to_numpy() for models in zip(*pairs, strict=True))
    for (a, b), test in zip(pairs, permutation_tests(first, second, permutations, seed), strict=True):
        difference = mean_score(metric, losses[a].to_numpy()) - mean_score(metric, losses[b].to_numpy())
        yield a, b, difference, test.p_value, test.p_a_better


def compare_models(predictions: pd.DataFrame, permutations: int, seed: int) -> pd.DataFrame:
    """The `permutation_tests` table. A negative difference favours `model_a`."""
    rows = [
        (a, b, duration, metric, *test)
        for (duration, group), metric in itertools.product(predictions.groupby("duration_h"), METRICS)
        for a, b, *test in _test_pairs(group, metric, permutations, seed)
    ]
    return pd.DataFrame(rows, columns=["model_a", "model_b", "duration_h", "metric", *_TEST_COLUMNS])


def at_shared_stations(predictions: pd.DataFrame) -> pd.DataFrame:
    """Those that every model predicted. Only some models can do without a descriptor."""
    return predictions[predictions.groupby("station")["model"].transform("nunique") == predictions["model"].nunique()]


def exceedance_ratios(levels: pd.DataFrame, areas_km2: pd.Series) -> pd.DataFrame:
    """The `exceedance_ratios` table: how often the held-out floods exceed each level, over how often they should.

    `catchments` is `all`, or a third of the stations by area. Every station counts the same.
    """
    levels = levels[levels["return_period"].isin(SCORED_PERIODS)]
    ranks = areas_km2[levels["station"].unique()].sort_index().rank(method="first")
    thirds = pd.Series(np.array(_THIRDS)[((ranks - 1) * 3 // len(ranks)).astype(int)], ranks.index)
    both = pd.concat([levels.assign(catchments="all"), levels.assign(catchments=levels["station"].map(thirds))])
    groups = both.groupby(["model", "duration_h", "return_period", "catchments"])
    table = groups.size().rename("stations").reset_index()
    ratios = {name: groups[f"above_{name}"].mean().to_numpy() * table["return_period"] for name in FORECASTS}
    return table.assign(**ratios)


def overall_scores(medians: pd.DataFrame, levels: pd.DataFrame) -> pd.DataFrame:
    """By model, the mean `crps` of the median flood and the mean `quantile_score` of the predictive levels.

    Each return period counts about the same, since the score falls nearly as 1/√T.
    """
    scored = levels[levels["return_period"].isin(SCORED_PERIODS)]
    rare = (scored["loss_predictive"] * np.sqrt(scored["return_period"])).groupby(scored["model"]).mean()
    return pd.DataFrame({"crps": medians.groupby("model")["loss_crps"].mean(), "quantile_score": rare})


def best_first(scores: pd.DataFrame) -> list:
    """The index of such scores, ranked by the product of the two. A score that some model lacks is left out."""
    return scores.dropna(axis=1).prod(axis=1).sort_values(kind="stable").index.tolist()


def in_shared_folds(predictions: pd.DataFrame, models: int) -> pd.DataFrame:
    """The folds that this many models predicted. A model skips a fold that leaves it too few stations."""
    return predictions[predictions.groupby("fold")["model"].transform("nunique") == models]


def score_levels(levels: pd.DataFrame) -> pd.DataFrame:
    """The `quantile_scores` table. Every station counts the same, whatever the length of its record."""
    keys = ["model", "duration_h", "return_period"]
    rows = [
        (*key, forecast, rows_of_stations[f"loss_{forecast}"].mean(), rows_of_stations[f"above_{forecast}"].mean())
        for key, rows_of_stations in levels[levels["return_period"].isin(SCORED_PERIODS)].groupby(keys)
        for forecast in FORECASTS
    ]
    return pd.DataFrame(rows, columns=[*keys, "forecast", "score", "exceeded"])


def compare_levels(levels: pd.DataFrame, permutations: int, seed: int) -> pd.DataFrame:
    """The `quantile_tests` table. Whole stations are swapped, since the years of one share its error."""
    keys = ["duration_h", "return_period"]
    rows = [
        (a, b, *key, forecast, *test)
        for key, group in levels[levels["return_period"].isin(SCORED_PERIODS)].groupby(keys)
        for forecast in FORECASTS
        for a, b, *test in _test_pairs(group, forecast, permutations, seed)
    ]
    return pd.DataFrame(rows, columns=["model_a", "model_b", *keys, "forecast", *_TEST_COLUMNS])


def count_inconsistent(levels: pd.DataFrame) -> pd.DataFrame:
    """The `regional_consistency` table: the stations at which a longer duration gets a larger estimate.

    It counts among all durations and between the two key ones, at each standard return period and at any of them.
    """
    rows = []
    for model, model_levels in levels[levels["return_period"].isin(STANDARD_PERIODS)].groupby("model"):
        wide = model_levels.pivot(index=["station", "return_period"], columns="duration_h", values="estimate")
        for durations in dict.fromkeys([tuple(wide.columns), tuple(key_durations(wide.columns))]):
            if len(durations) < 2:
                continue
            values, label = wide[list(durations)].to_numpy(), durations_label(durations)
            rises = rises_with_duration(values, axis=1).any(axis=1)
            rising = pd.Series(rises, wide.index).unstack()
            counts = {np.nan: rising.any(axis=1).sum(), **rising.sum()}
            rows += [(model, label, period, int(count), len(rising)) for period, count in counts.items()]
    return pd.DataFrame(rows, columns=["model", "durations", "return_period", "inconsistent", "stations"])
