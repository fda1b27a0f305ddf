import numpy as np
import pandas as pd
import pytest
from scipy import stats

import floodfreq
from floodfreq.distributions.frequency_factors import frequency_factor
from floodfreq.distributions.registry import distribution_named

from support import shared, write_maxima


def scipy_twin(name, shape):
    """Of the standard flood Z, or of its mirror image where SciPy has only a positive shape."""
    if name == "pe3":
        return stats.pearson3(shape)
    size = abs(shape)
    return stats.fisk(1 / size, -1 / size, 1 / size) if name == "glo" else stats.lognorm(size, -1 / size, 1 / size)


@pytest.mark.parametrize(("name", "reach"), [("glo", 1), ("ln3", 2), ("pe3", 4)])
@pytest.mark.parametrize("shape", [-0.4, -0.01, 0.003, 0.1, 0.45])
def test_levels_probabilities_and_densities_equal_scipys(name, reach, shape):
    shape, chances = shape * reach, np.array([0.98, 0.5, 0.1, 1e-3])
    fitted, twin = distribution_named(name).from_location(10.0, 2.0, shape), scipy_twin(name, shape)
    is_mirrored = shape < 0 and name != "pe3"
    z = -twin.ppf(chances) if is_mirrored else twin.isf(chances)
    np.testing.assert_allclose(fitted.level(chances), 10 + 2 * z, atol=1e-4)
    np.testing.assert_allclose(fitted.mean_cdf(10 + 2 * z), 1 - chances, atol=1e-7)
    density = twin.logpdf(-z if is_mirrored else z).sum() - z.size * np.log(2)
    assert fitted.log_likelihood(10 + 2 * z, 10.0, 2.0, shape) == pytest.approx(density, abs=1e-6)


def test_frequency_factors_of_many_draws_are_scipys_within_and_beyond_the_table():
    deviates, skews = np.array([[-6.3], [-2], [0], [1.3], [4.5]]), np.r_[np.linspace(-4, 4, 200), -9.5, 9.5]
    expected = stats.pearson3(skews).ppf(stats.norm.cdf(deviates))
    np.testing.assert_allclose(frequency_factor(deviates, skews), expected, atol=1e-3)
    np.testing.assert_allclose(frequency_factor(deviates, skews)[3], frequency_factor(1.3, skews), rtol=1e-12)


def test_frequency_factors_rise_smoothly_through_a_skew_of_zero():
    skews = np.linspace(-0.02, 0.02, 4001)
    for deviate in (-6.5, -5.5, 5.5, 6.5):
        slopes = np.diff(frequency_factor(deviate, skews)) / np.diff(skews)
        np.testing.assert_allclose(slopes, (deviate**2 - 1) / 6, rtol=0.05)


@pytest.mark.parametrize(("method", "file", "rtol"), [("lmoments", "lmoment_fits", 1e-4), ("mle", "ml_fits", 2e-3)])
@pytest.mark.parametrize("river", ["susquehanna_01515000", "baraboo_05405000", "guadalupe_08167000"])
def test_fits_equal_those_of_lmom_and_the_reference_maxima(river, method, file, rtol, tmp_path):
    floods = pd.read_csv(shared("reference/atsite/lmoments/series.csv")).query("series == @river")["flow_cfs"]
    expected = pd.read_csv(shared(f"reference/atsite/lmoments/{file}.csv")).query("series == @river")
    models = {f"{name}_{method}": name for name in ("gev", "glo", "pe3", "ln3")}
    path = write_maxima(tmp_path / "river.csv", floods.to_numpy())
    tables = floodfreq.fit(path, model=list(models), return_periods=[2, 10, 100, 1000], bootstrap_samples=100)
    for model, name in models.items():
        row = expected.set_index("distribution").loc[name]
        levels = tables["return_levels"].query("model == @model")["estimate_m3s"]
        if np.isnan(row["q2"]):
            assert levels.empty
            assert tables["screening"]["detail"].str.contains(f"{model} has no maximum").any()
            continue
        np.testing.assert_allclose(levels, row[["q2", "q10", "q100", "q1000"]].astype(float), rtol=rtol)
        if method == "mle":
            aic = tables["goodness_of_fit"].set_index("model").loc[model, "aic"]
            assert aic == pytest.approx(6 + 2 * row["nll"], abs=0.01)


def test_lp3_by_likelihood_is_scipys_pearson_fit_of_the_logarithms(tmp_path):
    logs = stats.pearson3.rvs(-0.4, 2, 0.3, size=80, random_state=1)
    tables = floodfreq.fit(write_maxima(tmp_path / "a.csv", 10**logs, 1901), model="lp3_mle", return_periods=100)
    twin = stats.pearson3(*stats.pearson3.fit(logs))
    assert tables["return_levels"]["estimate_m3s"].item() == pytest.approx(10 ** twin.isf(0.01), rel=1e-3)
    log_likelihood = np.sum(twin.logpdf(logs) - np.log(10**logs * np.log(10)))
    assert tables["goodness_of_fit"]["aic"].item() == pytest.approx(6 - 2 * log_likelihood, abs=0.01)
