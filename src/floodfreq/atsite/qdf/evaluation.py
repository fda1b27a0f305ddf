"""QDF models against a separate GEV for each duration (paper I, section 3.4)."""

import itertools

import numpy as np
import pandas as pd

from floodfreq.distributions.gev import Gev
from floodfreq.scoring.permutation import permutation_test
from floodfreq.scoring.scores import integrated_quadratic_distance

METRICS = ("iqd", "mape100", "mape1000")
_GROUP = ["fit_durations", "sample"]
# The distributions are smooth, so that more points change the distance by under a thousandth.
_GRID_POINTS = 24
_PERMUTATIONS = 10_000


def distances(model: Gev, reference: Gev) -> tuple[float, ...]:
    """The IQD of the posterior predictive distributions, in m³/s, and the per cent errors of the posterior mean
    100- and 1,000-year levels."""
    exceedances = np.array([[0.9999], [0.01], [0.001]])
    model_levels, reference_levels = (gev.level(exceedances).mean(axis=1) for gev in (model, reference))
    low, high = min(model_levels[0], reference_levels[0]), max(model_levels[2], reference_levels[2])
    # Denser towards the low end, where the distributions rise steeply.
    grid = low + (high - low) * np.linspace(0, 1, _GRID_POINTS) ** 1.5
    iqd = integrated_quadratic_distance(grid, model.mean_cdf(grid), reference.mean_cdf(grid))
    return iqd, *(100 * np.abs(model_levels[1:] / reference_levels[1:] - 1))


def sample_of(duration: float, fitted: tuple[float, ...]) -> str:
    """The paper's out-of-sample durations are shorter than all that were fitted."""
    return "in_sample" if duration in fitted else "out_of_sample" if duration < min(fitted) else "other"


def mean_scores(errors: pd.DataFrame) -> pd.DataFrame:
    """The `qdf_scores` table: means over stations and durations."""
    means = errors.groupby([*_GROUP, "model"])[list(METRICS)].mean().rename_axis(columns="metric")
    return means.stack().rename("value").reset_index()


def compare_qdf_models(errors: pd.DataFrame, seed: int) -> pd.DataFrame:
    """The `qdf_tests` table. A station's durations are swapped together, as they are not independent."""
    rows = []
    for (keys, group), metric in itertools.product(errors.groupby(_GROUP), METRICS):
        by_station = group.groupby(["station", "model"])[metric].mean().unstack().dropna()
        for model_a, model_b in itertools.combinations(by_station.columns, 2):
            a, b = by_station[model_a].to_numpy(), by_station[model_b].to_numpy()
            test = permutation_test(a, b, _PERMUTATIONS, seed)
            rows.append((*keys, model_a, model_b, metric, np.mean(a - b), test.p_value, test.p_a_better))
    return pd.DataFrame(rows, columns=[*_GROUP, "model_a", "model_b", "metric", "difference", "p_value", "p_a_better"])
