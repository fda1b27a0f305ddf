from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from floodfreq.regional import tuning
from floodfreq.regional.selection import Selection, steady_choice
from floodfreq.regional.stumps import Stumps
from floodfreq.regional.trees import STUMPS, TreeSettings
from floodfreq.regional.xgboost_engine import XgboostTrees


def simulate(size, columns=12, seed=0):
    """Columns 0 to 2 matter, in that order, and column 3 is nearly a copy of 0."""
    rng = np.random.default_rng(seed)
    matrix = rng.random((size, columns))
    matrix[:, 3] = matrix[:, 0] + rng.normal(0, 0.15, size)
    return matrix, 5 + 2 * matrix[:, 0] + 0.5 * np.sin(5 * matrix[:, 1]) - 0.7 * matrix[:, 2] + rng.normal(0, 0.1, size)


@given(
    seed=st.integers(0, 999),
    least=st.sampled_from([0, 1, 3, 7]),
    eta=st.floats(0.01, 1),
    digits=st.sampled_from([1, 9]),
)
def test_without_subsampling_the_stumps_are_xgboosts(seed, least, eta, digits):
    matrix, target = simulate(90, 5, seed)
    matrix, settings = matrix.round(digits), TreeSettings(1, least, 1.0, eta, 25)
    ours, theirs = (engine.fit(matrix[:60], target[:60], settings, 0) for engine in (Stumps, XgboostTrees))
    np.testing.assert_allclose(ours(matrix), theirs(matrix), atol=1e-5)
    np.testing.assert_allclose(ours.gains(), theirs.gains(), rtol=1e-4, atol=1e-6)


@pytest.mark.parametrize("seed", range(5))
def test_merging_a_bootstraps_repeated_rows_changes_nothing(seed, monkeypatch):
    rows, (matrix, target) = np.random.default_rng(seed).integers(0, 60, 60), simulate(60, 20, seed)
    matrix, whole, part = matrix[rows], TreeSettings(1, 3, 1.0, 0.3, 25), TreeSettings(1, 3, 0.6, 0.3, 25)
    ours, theirs = (engine.fit(matrix, target, whole, 0)(matrix) for engine in (Stumps, XgboostTrees))
    np.testing.assert_allclose(ours, theirs, atol=1e-5)
    merged = Stumps.fit(matrix, target, part, seed)
    monkeypatch.setattr("floodfreq.regional.stumps._FEWEST_TO_MERGE", 99)
    np.testing.assert_array_equal(merged.splits, Stumps.fit(matrix, target, part, seed).splits)


def test_with_subsampling_they_agree_on_average():
    matrix, target = simulate(80, 4)
    settings = TreeSettings(1, 3, 0.4, 0.1, 60)
    ours, theirs = (
        [engine.fit(matrix, target, settings, seed) for seed in range(60)] for engine in (Stumps, XgboostTrees)
    )
    np.testing.assert_allclose(*(np.mean([fit(matrix) for fit in fits], axis=0) for fits in (ours, theirs)), atol=0.04)
    np.testing.assert_allclose(*(np.mean([fit.gains().sum() for fit in fits]) for fits in (ours, theirs)), rtol=0.05)


@pytest.mark.parametrize("settings", [STUMPS, replace(STUMPS, subsample=1e-4), replace(STUMPS, min_child_weight=99)])
def test_nothing_to_split_gives_the_mean(settings):
    fit = Stumps.fit(np.ones((20, 2)), np.full(20, 3.0), settings, 0)
    np.testing.assert_array_equal(fit(np.zeros((1, 2))), 3.0)
    assert not fit.gains().any()


@pytest.mark.parametrize("seed", range(4))
def test_the_selection_finds_the_true_columns_and_no_others(seed):
    matrix, target = simulate(120, seed=seed)
    chosen = Selection(seed).select(matrix, np.exp(target), 24)
    assert chosen[0] == 0
    assert set(chosen) == {0, 1, 2}


def test_both_engines_select_alike_without_subsampling():
    matrix, target = simulate(60, 6)
    quick = Selection(bootstraps=3, tried=3, inner_folds=3, stumps={"subsample": 1.0, "rounds": 30, "eta": 0.3})
    ours, theirs = (replace(quick, engine=name).select(matrix, np.exp(target), 24) for name in ("floodfreq", "xgboost"))
    assert ours == theirs
    assert len(ours) >= 2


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
    errors = [np.abs(XgboostTrees.fit(matrix, target, own, 0)(fresh) - truth).mean() for own in (poor, tuned)]
    assert errors[1] < 0.6 * errors[0]
    assert tuned.rounds < tuning.MOST_ROUNDS
