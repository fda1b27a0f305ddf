import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from floodfreq.atsite.consistency import isotonic, select_quantiles
from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.stations import fit_stations

from support import assert_consistent, gev_sample

SETTINGS = FitSettings(models=("gev", "gev_isotonic", "gev_quantile_selection"))


def fit(samples):
    parts = [pd.DataFrame({"station": "a", "duration_h": d, "discharge_m3s": x}) for d, x in samples.items()]
    return fit_stations(pd.concat(parts), SETTINGS, {})


def test_isotonic_regression_pools_the_durations_that_cross():
    np.testing.assert_allclose(
        isotonic(np.array([[9.0, 20], [5, 22], [7, 24], [2, 10]])), [[9, 22], [6, 22], [6, 22], [2, 10]]
    )


@given(seed=st.integers(0, 9999))
def test_quantile_selection_finds_what_trying_everything_finds(seed):
    candidates = np.sort(np.random.default_rng(seed).normal(size=(3, 7, 2)), axis=1)

    def cost(choice):
        consistent = np.all(np.diff(candidates[range(3), choice], axis=0) <= 0)
        return np.sum((np.array(choice) - 3) ** 2) if consistent else np.inf

    chosen = select_quantiles(candidates)
    assert (np.inf if chosen is None else cost(chosen)) == min(map(cost, itertools.product(range(7), repeat=3)))


@given(
    shapes=st.lists(st.floats(-0.3, 0.4), min_size=2, max_size=5), seed=st.integers(0, 99), rise=st.floats(-0.1, 0.5)
)
def test_post_processed_levels_are_consistent_whatever_the_data(shapes, seed, rise):
    samples = {
        24.0 * rank: (1 + rise) ** rank * np.abs(gev_sample(25, shape, seed + rank))
        for rank, shape in enumerate(shapes)
    }
    assert_consistent(fit(samples).return_levels)


def test_crossings_and_moves_are_reported():
    fits = fit({1.0: gev_sample(60, -0.15, location=115), 24.0: gev_sample(60, 0.15)})
    moves = fits.duration_consistency.query("model == 'gev_isotonic'")
    raw = fits.return_levels.query("model == 'gev'").pivot(
        index="return_period", columns="duration_h", values="estimate_m3s"
    )
    assert set(moves["return_period"]) == set(raw.index[raw[24] > raw[1]]) != set(raw.index)
    assert moves["change_pct"].max() == pytest.approx((50 * (raw[24] / raw[1] - 1)).max())
    quantiles = (
        fits.duration_consistency.query("model == 'gev_quantile_selection'").groupby("duration_h")["quantile"].first()
    )
    assert quantiles[1] > 0.5 > quantiles[24]
    assert [finding.code for finding in fits.findings if finding.code != "small_floods"] == ["durations_cross"] * 2


def test_curves_that_do_not_cross_are_left_alone():
    fits = fit({1.0: 1.3 * gev_sample(30), 24.0: gev_sample(30)})
    by_model = fits.return_levels.groupby("model")["estimate_m3s"]
    np.testing.assert_array_equal(by_model.get_group("gev"), by_model.get_group("gev_isotonic"))
    assert fits.duration_consistency.empty
