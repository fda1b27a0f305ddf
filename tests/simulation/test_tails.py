import numpy as np
import pytest
from scipy import stats

from benchmarks.simulation_truth import trial
from floodfreq.simulation.tails import PRIOR_MEAN, PRIOR_SD, SharedTail


def test_the_shared_shape_has_the_posterior_of_brute_force():
    depths = {
        season: stats.genpareto.rvs(0.25, 20, scale, 60, random_state=scale) for season, scale in (("a", 5), ("b", 14))
    }
    shapes, scales = np.linspace(-0.25, 0.5, 100), np.geomspace(2, 50, 300)
    weights = stats.norm.pdf(shapes, PRIOR_MEAN, PRIOR_SD)
    for season_depths in depths.values():
        weights *= np.exp(
            stats.genpareto.logpdf(season_depths[:, None, None], shapes[:, None], 20, scales).sum(axis=0)
        ).sum(axis=1)
    tail = SharedTail.fit(depths, {"a": 20, "b": 20})
    assert (
        tail.mean()["a"].shape == tail.mean()["b"].shape == pytest.approx(np.average(shapes, weights=weights), abs=2e-3)
    )
    assert [tail.mean()[season].scale for season in "ab"] == pytest.approx([5, 14], rel=0.3)
    drawn = [tail.draw(share, np.random.default_rng(0))["a"].shape for share in (0.05, 0.95)]
    np.testing.assert_allclose(
        drawn, np.quantile(shapes, [0.05, 0.95], weights=weights, method="inverted_cdf"), atol=0.012
    )


@pytest.mark.long_simulation
def test_the_floods_of_a_continuous_river_are_found_from_thirty_years():
    result = trial(0.1, 0.1, 0, true_years=4000)[:2]
    assert result["covered"].all()
    np.testing.assert_allclose(result["ratio"], 1, atol=0.25)
