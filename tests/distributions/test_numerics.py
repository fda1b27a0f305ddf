import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from floodfreq.distributions.lmoments import grouped_lmoments
from floodfreq.distributions.roots import solve_each, solve_exceedance
from floodfreq.regional.models.hierarchical.likelihood import Floods, fill_log_likelihoods

SEEDS = st.integers(0, 999)


@given(seed=SEEDS, offset=st.sampled_from([-300.0, 0.0, 300.0]))
def test_the_roots_are_found_however_far_off_the_guesses_are(seed, offset):
    rng = np.random.default_rng(seed)
    truth, chances = (
        stats.gumbel_r(rng.normal(size=(3, 4)), rng.uniform(0.5, 2, (3, 4))),
        np.array([0.9, 0.5, 0.01, 1e-6]),
    )
    low, (locations, scales) = np.full((3, 4), offset), (values.ravel() for values in truth.args)
    with np.errstate(over="ignore"):
        together = solve_exceedance(truth.sf, chances, low, low + 1)
        apart = solve_each(lambda x, at: stats.gumbel_r.sf(x, locations[at], scales[at]), chances, low, low + 1)
    np.testing.assert_allclose([together, apart], [truth.isf(chances)] * 2, atol=2e-4)


@given(seed=SEEDS)
def test_the_lmoments_of_groups_are_scipys(seed):
    rng = np.random.default_rng(seed)
    groups = rng.permutation(np.arange(5).repeat(rng.integers(4, 40, 5)))
    values = rng.gamma(2, size=groups.size)
    expected = [stats.lmoment(values[groups == group]) for group in range(5)]
    np.testing.assert_allclose(np.transpose(grouped_lmoments(values, groups)[1:]), expected, atol=1e-9)


@given(seed=SEEDS, spread=st.sampled_from([0.0, 1e-7, 0.15]))
def test_the_likelihoods_in_single_precision_are_scipys(seed, spread):
    rng = np.random.default_rng(seed)
    samples = [rng.gumbel(1, 0.3, size) for size in rng.integers(5, 120, 11)]
    locations, scales, shapes = rng.normal(1, 0.05, 11), rng.uniform(0.3, 0.5, 11), rng.normal(0, spread, 11)
    found = np.empty(11)
    fill_log_likelihoods(Floods.of(samples, relative=False), np.array([locations, -np.log(scales), shapes]), found)
    parameters = zip(samples, -shapes, locations, scales, strict=True)
    expected = [stats.genextreme.logpdf(*each).sum() for each in parameters]
    assert found.tolist() == pytest.approx(expected, abs=3e-4, rel=1e-4)
