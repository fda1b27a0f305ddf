import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

from benchmarks.qdf_coverage import coverage, simulate
from floodfreq.atsite.bayes import Prior, sample_posterior
from floodfreq.atsite.qdf import posterior as qdf_posterior
from floodfreq.atsite.qdf.density import DEFAULT_PRIOR, PUBLISHED_PRIOR
from floodfreq.atsite.qdf.model import Qdf, Sample
from floodfreq.atsite.qdf.posterior import sample_qdf
from floodfreq.atsite.qdf.stations import fit_qdf_stations
from floodfreq.atsite.settings import FitSettings, QdfSettings
from floodfreq.distributions.gev import Gev

from support import assert_consistent, gev_sample

DURATIONS = np.array([1.0, 24, 48, 72])
LEVELS = ["estimate_m3s", "lower_m3s", "upper_m3s"]


def record(years=40, truth=(0.1, 0.02, 0.008), seed=0):
    return simulate(DURATIONS, years, truth, np.random.default_rng(seed)).assign(station="a")


def fit(maxima, **settings):
    return fit_qdf_stations(maxima, QdfSettings(**settings), FitSettings())


def test_levels_follow_equation_13_of_the_paper():
    level = Qdf(*map(np.array, (50.0, -1.2, 0.15, 0.03, 0.01))).at(12).level(0.01)
    growth = ((-np.log(0.99)) ** -0.15 - np.log(2) ** -0.15) / 0.15
    assert level == pytest.approx(50 / (1 + 12 * 0.03) * (1 + np.exp(-1.2) / (1 + 12 * 0.01) * growth))


def by_importance_sampling(maxima, model):
    """The log marginal likelihood and posterior means under the published model, from SciPy's densities alone.

    The proposal is centred on the chains, which affects its precision and not what it estimates.
    """
    draws = sample_qdf(model, Sample.from_table(maxima), PUBLISHED_PRIOR, False, 1).draws
    columns = [draws.median, draws.beta, draws.shape, np.log(draws.delta1)]
    columns += [np.log(draws.delta2)] if model == "double_delta" else []
    proposal = stats.multivariate_t(np.mean(columns, axis=1), 1.5 * np.cov(columns), df=4, seed=0)
    points = proposal.rvs(120_000)
    allowed = (points[:, 0] > 0) & (np.abs(points[:, 2]) < 0.5) & (np.abs(points[:, [1, -1]]) < 40).all(axis=1)
    points = points[allowed & (points[:, -1] <= points[:, 3]) & (points[:, 3] < 20)]
    median, beta, shape, log_delta1 = points.T[:4]
    density = (
        stats.norm.logpdf(median, 40, 100) + stats.norm.logpdf(beta, 0, 100) + stats.beta.logpdf(0.5 - shape, 6, 9)
    )
    density += stats.norm.logpdf(log_delta1, 0, 5)
    delta2 = 0
    if model == "double_delta":
        density += stats.norm.logpdf(points[:, 4], 0, 5) - stats.norm.logsf(points[:, 4], 0, 5)
        delta2 = np.exp(points[:, 4])
    standard_median = stats.genextreme.median(-shape)
    for duration, floods in maxima.groupby("duration_h")["discharge_m3s"]:
        own_median = median / (1 + duration * np.exp(log_delta1))
        scale = own_median * np.exp(beta) / (1 + duration * delta2)
        density += stats.genextreme.logpdf(
            floods.to_numpy()[:, None], -shape, own_median - scale * standard_median, scale
        ).sum(0)
    log_weights = density - proposal.logpdf(points)
    means = np.average(points, weights=np.exp(log_weights - log_weights.max()), axis=0)
    assert np.all(np.abs(np.mean(columns, axis=1) - means) < 0.12 * np.std(columns, axis=1))
    return special.logsumexp(log_weights)


@pytest.mark.parametrize("delta2", [0.0, 0.008])
@pytest.mark.long_simulation
def test_reversible_jumps_agree_with_the_two_marginal_likelihoods(delta2):
    maxima = record(20, (0.1, 0.03, delta2))
    expected = special.expit(by_importance_sampling(maxima, "double_delta") - by_importance_sampling(maxima, "javelle"))
    assert 0.05 < expected < 0.95
    mixture = sample_qdf("qdf_mixture", Sample.from_table(maxima), PUBLISHED_PRIOR, False, 1)
    assert np.mean(mixture.draws.delta2 > 0) == pytest.approx(expected, abs=0.03)


def test_copies_of_one_duration_add_no_knowledge_once_adjusted():
    floods = gev_sample(40)
    parts = [
        pd.DataFrame({"year": range(40), "duration_h": d, "discharge_m3s": floods / (1 + 0.01 * d)}) for d in DURATIONS
    ]
    sample = Sample.from_table(pd.concat(parts))
    single = sample_posterior(Gev, floods, Prior(shape=DEFAULT_PRIOR.shape), 1).draws.level(0.01)
    adjusted, published = (
        sample_qdf("javelle", sample, DEFAULT_PRIOR, a, 1).draws.at(0).level(0.01) for a in (True, False)
    )
    np.testing.assert_allclose(
        np.quantile(adjusted, [0.05, 0.5, 0.95]), np.quantile(single, [0.05, 0.5, 0.95]), rtol=0.03
    )
    assert published.std() < 0.65 * single.std()


@pytest.mark.long_simulation
def test_adjusted_intervals_cover_the_truth_and_the_published_ones_do_not():
    adjusted, published = (coverage("javelle", (24, 36, 48, 60), choice, records=120)[24] for choice in (True, False))
    assert 0.84 <= adjusted <= 0.96
    assert published < 0.78


@pytest.mark.parametrize("factor", [1000, 0.001])
def test_the_default_is_free_of_scale(factor):
    maxima = record()
    plain, scaled = (fit(maxima.assign(discharge_m3s=f * maxima["discharge_m3s"])).return_levels for f in (1, factor))
    np.testing.assert_allclose(scaled[LEVELS], factor * plain[LEVELS], rtol=1e-3)


def test_a_long_record_gives_the_true_peak_ratios_with_records_of_different_lengths():
    maxima = record(1500).query("duration_h > 1 or year < 500")
    ratios = fit(maxima, models=("double_delta",)).tables["peak_ratios"].set_index("return_period")["ratio"]
    truth = Qdf(*map(np.array, (100, np.log(0.28), 0.1, 0.02, 0.008)))
    for period in (2, 100):
        assert ratios[period] == pytest.approx(truth.at(0).level(1 / period) / truth.at(24).level(1 / period), rel=0.02)


@settings(max_examples=12)
@given(
    years=st.integers(5, 30),
    delta1=st.floats(1e-5, 1),
    seed=st.integers(0, 99),
    dry=st.integers(0, 8),
    adjusted=st.booleans(),
)
def test_levels_are_consistent_at_any_duration(years, delta1, seed, dry, adjusted):
    maxima = record(years + dry, (0.2, delta1, delta1 / 3), seed)
    maxima.loc[maxima["year"] < dry, "discharge_m3s"] = 0.0
    levels = fit(maxima, models=("qdf_mixture",), durations=(0.0, 0.25, 500.0), adjusted=adjusted).return_levels
    assert levels["duration_h"].nunique() == 7
    assert np.isfinite(levels[LEVELS]).all(axis=None)
    assert_consistent(levels)


@pytest.mark.parametrize("model", ["javelle", "double_delta", "qdf_mixture"])
@pytest.mark.parametrize("growth", [0.01, -0.004])
def test_data_outside_the_model_do_not_drag_the_floods_away(model, growth):
    """Floods that rise with duration, or whose spread does, have a nearest QDF model of their own size."""
    floods = gev_sample(30)
    by_duration = {d: floods * (1 + growth * d) + (floods - 100) * d / 100 for d in DURATIONS}
    parts = [pd.DataFrame({"year": range(30), "duration_h": d, "discharge_m3s": x}) for d, x in by_duration.items()]
    draws = sample_qdf(model, Sample.from_table(pd.concat(parts)), DEFAULT_PRIOR, True, 1).draws
    medians = [np.median(x) for x in by_duration.values()]
    assert 0.8 * min(medians) < draws.at(24).median.mean() < 1.2 * max(medians)


def test_stations_do_not_share_their_monte_carlo_error():
    """Shuffling the years leaves the published posterior as it is, and makes another station."""
    maxima, rng = record(20), np.random.default_rng(0)
    stations = [maxima.assign(station=name, year=rng.permutation(20)[maxima["year"]]) for name in "abc"]
    errors = fit(pd.concat(stations), models=("javelle",), adjusted=False).tables["qdf_errors"].query("duration_h == 1")
    assert 1e-3 < errors["mape100"].std() < 2


def test_a_station_with_too_few_durations_is_named():
    fits = fit(record().query("duration_h <= 24"))
    assert set(fits.return_levels["model"]) == {"javelle"}
    assert [finding.code for finding in fits.findings] == ["too_few_durations"] * 2


def test_a_fit_that_has_not_converged_says_so(monkeypatch):
    monkeypatch.setattr(qdf_posterior, "THINNINGS", (1,))
    fits = fit(record(), models=("double_delta",))
    assert not fits.tables["qdf_parameters"]["converged"].any()
    assert "not_converged" in {finding.code for finding in fits.findings}
