"""Cross-validation of any regional model, and the comparison of the results."""

import itertools
from collections.abc import Sequence

import pandas as pd

from floodfreq.regional.model import Region, RegionalModel
from floodfreq.scoring.calibration import central_probabilities, coverage
from floodfreq.scoring.permutation import permutation_test
from floodfreq.scoring.scores import METRICS, mean_score, site_losses

PREDICTION_COLUMNS = [
    "model", "station", "duration_h", "fold", "observed", "predicted", "lower", "upper", "crps", "pit"
]  # fmt: skip
_TEST_COLUMNS = ["model_a", "model_b", "duration_h", "metric", "difference", "p_value", "p_a_better"]


def cross_validate(
    name: str, model: RegionalModel, region: Region, folds: pd.Series, held_out: Sequence[int], interval: float
) -> pd.DataFrame:
    """Predict the stations of each fold in `held_out` from all the others.

    The result has `PREDICTION_COLUMNS`, and each station's loss under each metric as `loss_<metric>`.
    """
    lower, upper = central_probabilities(interval)
    parts = []
    for fold in held_out:
        testing = region.subset(folds.index[folds == fold])
        forecasts = model.fit(region.subset(folds.index[folds != fold])).predict(testing.descriptors)
        for duration, floods in testing.median_floods().items():
            forecast, observed = forecasts[duration], floods.reindex(testing.descriptors.index).to_numpy()
            losses = site_losses(forecast, observed)
            values = (
                *(name, testing.descriptors.index, duration, fold, observed),
                *(forecast.quantile(0.5), forecast.quantile(lower), forecast.quantile(upper)),
                *(losses["crps"], forecast.cdf(observed)),
            )
            part = pd.DataFrame(dict(zip(PREDICTION_COLUMNS, values, strict=True)))
            part = part.assign(**{f"loss_{metric}": loss for metric, loss in losses.items()})
            parts.append(part.assign(width90=forecast.quantile(0.95) - forecast.quantile(0.05)))
    if not parts:
        return pd.DataFrame()
    return pd.concat(parts, ignore_index=True).dropna(subset="observed")


def score_models(predictions: pd.DataFrame) -> pd.DataFrame:
    """The `cv_scores` table."""
    rows = []
    for (model, duration), group in predictions.groupby(["model", "duration_h"]):
        scores = {metric: mean_score(metric, group[f"loss_{metric}"].to_numpy()) for metric in METRICS}
        scores |= {f"coverage{level}": coverage(group["pit"].to_numpy(), level / 100) for level in (50, 80, 90)}
        scores["width90"] = group["width90"].mean()
        rows += [(model, duration, metric, value) for metric, value in scores.items()]
    return pd.DataFrame(rows, columns=["model", "duration_h", "metric", "value"])


def compare_models(predictions: pd.DataFrame, permutations: int, seed: int) -> pd.DataFrame:
    """The `permutation_tests` table. A negative difference favours `model_a`."""
    rows = []
    for (duration, group), metric in itertools.product(predictions.groupby("duration_h"), METRICS):
        losses = group.pivot(index="station", columns="model", values=f"loss_{metric}").dropna()
        for model_a, model_b in itertools.combinations(losses.columns, 2):
            a, b = losses[model_a].to_numpy(), losses[model_b].to_numpy()
            test = permutation_test(a, b, permutations, seed)
            difference = mean_score(metric, a) - mean_score(metric, b)
            rows.append((model_a, model_b, duration, metric, difference, test.p_value, test.p_a_better))
    return pd.DataFrame(rows, columns=_TEST_COLUMNS)
