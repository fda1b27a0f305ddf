"""No degenerate fit passes for an answer."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import floodfreq

from support import findings_of, shared

pytestmark = pytest.mark.filterwarnings("ignore::floodfreq.errors.FloodfreqWarning")
MODELS = "gev,averaged,gev_mle,glo_mle,ln3_mle,lp3_lmoments,bulletin17c"


def assert_nothing_degenerate_is_unsaid(tables):
    levels = tables["return_levels"]
    estimate, lower, upper = (levels[f"{name}_m3s"] for name in ("estimate", "lower", "upper"))
    assert (np.isfinite(upper) & (lower <= estimate) & (estimate <= upper)).all()
    is_rare = levels["return_period"] >= 100
    assert (upper > 1.001 * lower)[is_rare].all()
    for kind, holds in (
        ("unbounded", is_rare & (upper > 20 * estimate)),
        ("estimate_on_bound", is_rare & (estimate == upper)),
    ):
        said = " ".join(findings_of(tables, kind)["detail"])
        assert all(f" {model} " in said for model in levels.loc[holds, "model"])


@pytest.mark.parametrize("name", ["n5", "n5b", "ties", "ties10", "zeros", "zeros5", "b17_30_10"])
def test_the_awkward_records(name):
    assert_nothing_degenerate_is_unsaid(
        floodfreq.fit(shared(f"awkward/{name}.csv"), model=MODELS, bootstrap_samples=100)
    )


@pytest.mark.long_simulation
@settings(max_examples=12)
@given(seed=st.integers(0, 999), ties=st.integers(3, 6), prior=st.sampled_from([None, "flat"]))
def test_equal_floods_never_give_a_curve_without_spread(seed, ties, prior):
    floods = np.r_[np.full(ties, 10.0), 11 + np.random.default_rng(seed).exponential(20, 6)]
    assert_nothing_degenerate_is_unsaid(floodfreq.fit(floods, model=MODELS, bootstrap_samples=100, shape_prior=prior))


def test_a_likelihood_that_shrinks_onto_equal_floods_has_no_maximum():
    with_history = {"history": shared("awkward/ties_h.csv"), "low_outliers": "censor"}
    for name, options in (("ties10", {}), ("ties", with_history)):
        tables = floodfreq.fit(shared(f"awkward/{name}.csv"), model="gev,gev_mle", **options)
        assert set(tables["return_levels"]["model"]) == {"gev"}
        assert len(findings_of(tables, "no_maximum")) == 1


def test_the_average_of_two_fits_stays_near_them():
    levels = floodfreq.fit(shared("awkward/n5b.csv"), model="averaged,gev,lp3")["return_levels"]
    floods = levels.pivot(index="return_period", columns="model", values="estimate_m3s")
    assert (floods["averaged"] <= 1.3 * floods[["gev", "lp3"]].max(axis=1)).all()


def test_a_flood_that_nearly_every_draw_makes_dry_is_zero_at_any_interval():
    for interval in (0.5, 0.9, 0.99):
        levels = floodfreq.fit(shared("awkward/zeros.csv"), return_periods=[2], interval=interval)["return_levels"]
        assert levels["estimate_m3s"].item() == 0


@pytest.mark.long_simulation
def test_bulletin_17c_fits_rivers_that_are_dry_in_seven_years_of_ten_and_warns():
    """They are lognormal but for the dry years, which is what the Bulletin assumes."""
    covered = []
    for seed in range(30):
        deviates = np.random.default_rng(seed).normal(size=45)
        tables = floodfreq.fit(np.exp(1.5 * deviates) * (deviates > 0.52), model="bulletin17c", return_periods=[100])
        (level,) = tables["return_levels"].itertuples()
        covered.append(level.lower_m3s < np.exp(1.5 * 2.326) < level.upper_m3s)
        assert len(findings_of(tables, "zero_flow_years")) == 1
    assert np.mean(covered) >= 0.8
