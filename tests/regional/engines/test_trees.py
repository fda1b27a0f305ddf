import sys
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from floodfreq.regional.engines.boosted_trees import Forest
from floodfreq.regional.engines.stumps import boost_stumps
from floodfreq.regional.engines.trees import STUMPS, TreeSettings
from floodfreq.regional.engines.xgboost_engine import XgboostTrees, boost_by_xgboost

SEEDS, LEAST, DIGITS = st.integers(0, 999), st.sampled_from([0, 1, 3, 7]), st.sampled_from([1, 9])


def simulate(size, seed=0, columns=5):
    rng = np.random.default_rng(seed)
    matrix = rng.random((size, columns))
    return matrix, 5 + 2 * matrix[:, 0] + 0.5 * np.sin(5 * matrix[:, 1]) + rng.normal(0, 0.1, size)


@given(seed=SEEDS, least=LEAST, eta=st.floats(0.01, 1), digits=DIGITS, columns=st.sampled_from([5, 30]))
def test_without_subsampling_the_stumps_of_folds_and_resamples_are_xgboosts(seed, least, eta, digits, columns):
    matrix, target = simulate(90, seed, columns)
    counts, settings = np.random.default_rng(seed).poisson(1, (9, 90)), TreeSettings(1, least, 1.0, eta, 25)
    may_use = (np.random.default_rng(seed).random((9, columns)) < 0.7) | np.eye(9, columns, dtype=bool)[:1]
    stumps, library = (
        boost(matrix.round(digits), target, counts, settings, 0, may_use) for boost in (boost_stumps, boost_by_xgboost)
    )
    np.testing.assert_allclose(stumps.predictions, library.predictions, atol=1e-5)
    np.testing.assert_allclose(stumps.gains, library.gains, rtol=1e-4, atol=1e-5)


def test_with_subsampling_they_agree_on_average():
    given = *simulate(80), np.ones((1, 80)), TreeSettings(1, 3, 0.4, 0.1, 60)
    stumps, library = ([boost(*given, seed) for seed in range(60)] for boost in (boost_stumps, boost_by_xgboost))
    np.testing.assert_allclose(
        *(np.mean([fit.predictions for fit in fits], 0) for fits in (stumps, library)), atol=0.04
    )
    assert sum(fit.gains.sum() for fit in stumps) == pytest.approx(sum(fit.gains.sum() for fit in library), rel=0.05)


@given(seed=SEEDS, least=LEAST, depth=st.integers(1, 7), digits=DIGITS, subsample=st.sampled_from([0.425, 1.0]))
def test_the_trees_are_xgboosts(seed, least, depth, digits, subsample):
    matrix, target = simulate(120, seed)
    # Elsewhere the library's C++ runtime draws other samples.
    settings = TreeSettings(depth, least, subsample if sys.platform == "linux" else 1.0, 0.2, 15)
    fits = (engine.fit(matrix[:90].round(digits), target[:90], settings, seed) for engine in (Forest, XgboostTrees))
    np.testing.assert_allclose(*(fit(matrix.round(digits)) for fit in fits), atol=1e-5)


@pytest.mark.parametrize("settings", [STUMPS, replace(STUMPS, subsample=1e-4), replace(STUMPS, min_child_weight=99)])
def test_nothing_to_split_gives_the_mean(settings):
    matrix, target = np.ones((20, 2)), np.full(20, 3.0)
    stumps = boost_stumps(matrix, target, np.ones((1, 20)), settings, 0)
    np.testing.assert_array_equal([stumps.predictions[0], Forest.fit(matrix, target, settings, 0)(matrix)], 3.0)
    assert not stumps.gains.any()
