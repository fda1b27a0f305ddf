from dataclasses import replace

import numpy as np
import pandas as pd

from floodfreq.regional.engines import tuning
from floodfreq.regional.engines.trees import TreeSettings
from floodfreq.regional.engines.xgboost_engine import XgboostTrees
from floodfreq.regional.evaluation.selection import Selection, steady_choice


def simulate(size, columns=12, seed=0):
    """Columns 0 to 2 matter, in that order, and column 3 is nearly a copy of 0."""
    rng = np.random.default_rng(seed)
    matrix = rng.random((size, columns))
    matrix[:, 3] = matrix[:, 0] + rng.normal(0, 0.15, size)
    return matrix, 5 + 2 * matrix[:, 0] + 0.5 * np.sin(5 * matrix[:, 1]) - 0.7 * matrix[:, 2] + rng.normal(0, 0.1, size)


def test_the_selection_finds_the_true_columns_first_and_few_of_the_nine_others():
    samples = [simulate(120, seed=seed) for seed in range(40)]
    runs = [Selection(seed).select(matrix, np.exp(target), 24) for seed, (matrix, target) in enumerate(samples)]
    assert all(set(chosen[:3]) == {0, 1, 2} for chosen in runs)
    # In one sample of a hundred, the first two change places by chance.
    assert sum(chosen[:3] != [0, 1, 2] for chosen in runs) <= 1
    assert np.mean([len(chosen) - 3 for chosen in runs]) <= 0.5


def test_both_engines_select_alike_without_subsampling():
    matrix, target = simulate(60, 6)
    quick = Selection(bootstraps=3, tried=3, inner_folds=3, stumps={"subsample": 1.0, "rounds": 30, "eta": 0.3})
    stumps, library = (
        replace(quick, engine=name).select(matrix, np.exp(target), 24) for name in ("floodfreq", "xgboost")
    )
    assert stumps == library
    assert len(stumps) >= 2


def test_the_published_threshold_depends_on_the_unit_and_the_default_does_not():
    matrix, target = simulate(80, 5)
    floods, published = np.exp(target), Selection(as_published=True)
    assert Selection().select(matrix, floods, 24) == Selection().select(matrix, floods / 4096, 24)
    assert len(published.select(matrix, floods / 4096, 24)) < len(published.select(matrix, floods, 24))


def test_a_steady_choice_needs_half_the_durations():
    runs = {1: "abx", 6: "ab", 12: "bay", 24: "acb", 48: "ac", 72: "ca"}
    rows = [(duration, order, name) for duration, names in runs.items() for order, name in enumerate(names, 1)]
    table = pd.DataFrame(rows, columns=["duration_h", "order", "descriptor"])
    assert steady_choice(table, 9) == ["a", "c", "b"]
    assert steady_choice(table, 1) == ["a"]


def test_trials_cover_the_papers_ranges():
    trials = pd.DataFrame(map(vars, tuning.trial_settings(20, np.random.default_rng(0))))
    assert sorted(trials["max_depth"]) == sorted([*range(1, 11)] * 2)
    assert set(trials["min_child_weight"]) == {1, 2, 3, 4, 5}
    assert trials["subsample"].between(0.1, 1).all()
    assert trials["eta"].between(0.01, 0.1).all()


def test_tuning_mends_poor_settings_and_stops_early():
    matrix, target = simulate(100, 4)
    poor = TreeSettings(max_depth=1, min_child_weight=45, eta=0.1)
    tuned = tuning.tune_trees(matrix, target, poor, 3, 0)
    fresh, truth = simulate(400, 4, seed=1)
    errors = [np.abs(XgboostTrees.fit(matrix, target, settings, 0)(fresh) - truth).mean() for settings in (poor, tuned)]
    assert errors[1] < 0.6 * errors[0]
    assert tuned.rounds < tuning.MOST_ROUNDS
