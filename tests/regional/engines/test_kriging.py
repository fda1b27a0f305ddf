import numpy as np
import pytest
from scipy import optimize, stats

from floodfreq.regional.engines import kriging
from floodfreq.regional.engines.bagging import Bag
from floodfreq.regional.engines.covariance import Covariance, distances_between
from floodfreq.regional.engines.kriging import Inputs, Kriging, search_covariance


def sample(size, seed=0):
    rng = np.random.default_rng(seed)
    sites = Inputs(rng.normal(size=(size, 6)), rng.random((size, 3)) * [3, 3, 0])
    values = np.tanh(2 * sites.matrix[:, 0]) + 0.5 * np.sin(2 * sites.points[:, 0]) + rng.normal(0, 0.1, size)
    return sites, values, rng


def with_noise(covariance, sites, noise):
    total = covariance.between(*sites, *sites)
    np.fill_diagonal(total, covariance.variance(sites.matrix) + noise)
    return total


def test_the_marginal_likelihood_is_scipys_and_its_slopes_are_right():
    sites, values, rng = sample(25)
    vector, noise, distances = rng.normal(-1, 0.5, 30), rng.random(25), distances_between(sites.points, sites.points)

    def misfit(trial):
        return Covariance.from_vector(trial).misfit(sites.matrix, distances, values, noise)

    normal = stats.multivariate_normal(cov=with_noise(Covariance.from_vector(vector), sites, noise))
    assert -misfit(vector)[0] - 12.5 * np.log(2 * np.pi) == pytest.approx(normal.logpdf(values))
    np.testing.assert_allclose(
        misfit(vector)[1], optimize.approx_fprime(vector, lambda at: misfit(at)[0], 1e-6), atol=1e-4
    )


def test_estimates_weights_and_left_out_values_are_those_of_the_textbook_formulas():
    (sites, values, rng), new = sample(300), sample(20, 1)[0]
    values, noise, covariance = stats.zscore(values), rng.random(300), Covariance.from_vector(rng.normal(-1, 0.3, 30))
    process, left_out = Kriging.fit(covariance, sites, values, noise, rng)
    total, across = with_noise(covariance, sites, noise), covariance.between(*new, *sites)
    weights, estimates = np.linalg.solve(total, across.T).T, process.estimates(new)
    np.testing.assert_allclose(process.station_weights(new), weights, atol=1e-6)
    np.testing.assert_allclose([estimates.mean, process.mean(new)], [weights @ values] * 2, atol=1e-6)
    np.testing.assert_allclose(
        estimates.sd**2, covariance.variance(new.matrix) - np.sum(weights * across, 1), atol=1e-6
    )
    assert left_out.mean[0] == pytest.approx(total[0, 1:] @ np.linalg.solve(total[1:, 1:], values[1:]), abs=1e-6)


def test_a_bag_finds_a_curve_and_a_field_and_knows_its_error():
    (sites, values, rng), (new, truth, _) = sample(200), sample(300, 1)
    bag, held_out = Bag.fit(sites, values, np.zeros(200), rng)
    mean, sd = bag.estimates(new)
    assert np.std(truth - mean) < 0.18
    assert np.std((truth - mean) / sd) == pytest.approx(1, abs=0.25)
    assert np.std(values - held_out.mean) == pytest.approx(np.std(truth - mean), rel=0.25)
    nowhere = bag.estimates(new._replace(points=np.full((300, 3), np.nan)))
    assert 0.25 < np.std(truth - nowhere.mean) < 0.45
    assert (nowhere.sd > sd).all()


@pytest.mark.parametrize("is_placed", [True, False])
def test_tiles_predict_nearly_as_well_as_the_exact_process(is_placed, monkeypatch):
    (sites, values, rng), (new, truth, _) = sample(2000), sample(1000, 1)
    if not is_placed:
        sites, new = (each._replace(points=np.nan * each.points) for each in (sites, new))
    covariance, errors = search_covariance(sites, values, np.zeros(2000), np.arange(2000) < 200, rng), []
    for most in (kriging.MOST_EXACT, 2000):
        monkeypatch.setattr(kriging, "MOST_EXACT", most)
        process = Kriging.fit(covariance, sites, values, np.zeros(2000), rng)[0]
        errors.append(np.std(truth - process.mean(new)))
        assert (len(process.tiles) > 1) == (most < 2000)
    assert errors[0] < 1.04 * errors[1]
