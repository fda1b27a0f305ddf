import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import floodfreq
from benchmarks.further_coverage import threshold_coverage
from floodfreq import InputError
from floodfreq.atsite.threshold.pareto_fits import most_likely, posterior_draws
from floodfreq.distributions.shape_prior import ShapePrior
from floodfreq.samples.peaks import spell_tops

from support import findings_of, gev_sample, shared, write_maxima


@pytest.fixture(scope="module")
def flow():
    """Thirty years with three one-day floods a year above 100, and a known distribution."""
    rng, days = np.random.default_rng(0), pd.date_range("1991", "2020-12-31", name="date")
    values = rng.uniform(5, 10, days.size)
    values[rng.choice(np.arange(0, days.size, 10), 90, replace=False)] = stats.genpareto.rvs(
        0.1, 100, 30, size=90, random_state=rng
    )
    return pd.Series(values, days, name="discharge_m3s")


def fit_flow(flow, folder, **options):
    flow.to_csv(folder / "river.csv")
    return floodfreq.fit(folder / "river.csv", **{"model": "pot"} | options)


@pytest.mark.parametrize(("threshold", "days"), [(200, 7), (150, 3)])
def test_the_peaks_and_fits_of_the_thames_are_the_references(threshold, days):
    folder, chosen = shared("reference/atsite/threshold"), f"series == 'thames' and threshold == {threshold}"
    peaks, fit = pd.read_csv(folder / "peaks.csv").query(chosen), pd.read_csv(folder / "fits.csv").query(chosen).iloc[0]
    # The reference's levels are exceeded once in 10 and 100 years on average, which is not quite an annual chance.
    periods = -1 / np.expm1(-1 / np.array([10, 100]))
    tables = floodfreq.fit(
        folder / "thames_daily.csv", model="pot_mle", threshold=threshold, separation=days, return_periods=list(periods)
    )
    assert (
        tables["threshold_peaks"][["date", "discharge_m3s"]].round(6).to_numpy().tolist()
        == peaks[["when", "peak"]].to_numpy().tolist()
    )
    estimates = tables["fitted_parameters"].set_index("parameter")["estimate"]
    np.testing.assert_allclose(
        estimates[["peaks_a_year", "scale_m3s", "shape"]],
        fit[["per_year", "scale", "shape_xi"]].astype(float),
        rtol=0.005,
    )
    np.testing.assert_allclose(
        tables["return_levels"]["estimate_m3s"], fit[["level_10yr", "level_100yr"]].astype(float), rtol=0.005
    )


def test_the_fit_of_coles_rainfall_is_the_reference():
    folder = shared("reference/atsite/threshold")
    rain, expected = pd.read_csv(folder / "rain_daily.csv")["rain_mm"], pd.read_csv(folder / "fits.csv").iloc[-1]
    peaks = rain.to_numpy()[spell_tops(np.arange(len(rain)), rain.to_numpy(), 30, 0)]
    fit, log_likelihood = most_likely(peaks, 30)
    found = peaks.size, fit.scale, fit.shape, -log_likelihood
    np.testing.assert_allclose(found, expected[["peaks", "scale", "shape_xi", "nll"]].astype(float), rtol=1e-3)


@given(values=st.lists(st.integers(0, 9), min_size=1, max_size=40), separation=st.integers(1, 5))
def test_spells_are_those_of_a_plain_loop(values, separation):
    tops, quiet = [], separation
    for step, value in enumerate(values):
        if value > 4 and quiet >= separation:
            tops.append(step)
        elif value > 4 and value > values[tops[-1]]:
            tops[-1] = step
        quiet = 0 if value > 4 else quiet + 1
    assert spell_tops(np.arange(len(values)), np.array(values, dtype=float), 4, separation).tolist() == tops


def test_the_posterior_is_that_of_brute_force():
    peaks = stats.genpareto.rvs(0.1, 50, 20, 30, random_state=1)
    shape, scale = np.meshgrid(np.linspace(-0.7, 0.9, 200), np.geomspace(5, 80, 200))
    density = stats.genpareto.logpdf(peaks[:, None, None], shape, 50, scale).sum(axis=0) + stats.norm.logpdf(
        shape, 0.1, 0.2
    )
    weights, draws = np.exp(density - density.max()), posterior_draws(peaks, 50, ShapePrior.normal(0.1, 0.2), 1)
    assert draws.shape.mean() == pytest.approx(np.average(shape, weights=weights), abs=0.005)
    assert draws.scale.mean() == pytest.approx(np.average(scale, weights=weights), rel=0.005)


def test_the_interval_covers_the_true_flood():
    assert 0.84 <= threshold_coverage(20, 0.1, 120) <= 0.98


def test_the_chosen_threshold_finds_the_true_floods_and_gives_its_reason(flow, tmp_path):
    tables = fit_flow(flow, tmp_path, return_periods=[2, 100])
    levels, true = tables["return_levels"], stats.genpareto.isf(-np.log([0.5, 0.99]) / 3, 0.1, 100, 30)
    assert ((levels["lower_m3s"] < true) & (true < levels["upper_m3s"])).all()
    assert "Anderson-Darling" in tables["threshold_choices"]["reason"].item()
    assert len(tables["threshold_checks"]) > 4


def test_the_rate_counts_only_the_observed_time(flow, tmp_path):
    gappy = flow.mask((flow.index.year >= 2000) & (flow.index.year < 2010))
    choice = fit_flow(gappy, tmp_path, threshold=100, separation=3)["threshold_choices"].iloc[0]
    assert choice["years"] == pytest.approx(20, abs=0.05)
    assert choice["peaks_a_year"] == pytest.approx((gappy > 100).sum() / 20, rel=0.003)


def test_a_list_of_peaks_gives_the_floods_of_its_record(flow, tmp_path):
    of_record = fit_flow(flow, tmp_path, threshold=101, separation=3, model="pot_mle")["return_levels"]
    of_list = fit_flow(flow[flow > 100], tmp_path, threshold=101, record_years=30, model="pot_mle")["return_levels"]
    np.testing.assert_allclose(of_list["estimate_m3s"], of_record["estimate_m3s"], rtol=1e-3)


def test_peaks_that_come_in_bunches_are_flagged(flow, tmp_path):
    bunched = flow.mask((flow.index.year % 3 > 0) & (flow > 100), 7.0)
    assert len(findings_of(fit_flow(bunched, tmp_path, threshold=100, separation=3), "clustered_peaks")) == 1
    assert findings_of(fit_flow(flow, tmp_path, threshold=100, separation=3), "clustered_peaks").empty


def test_what_cannot_be_fitted_is_refused_with_the_cause(flow, tmp_path):
    with pytest.raises(InputError, match="Lower the threshold"):
        fit_flow(flow, tmp_path, threshold=5000)
    with pytest.raises(InputError, match="concerns pot alone"):
        fit_flow(flow, tmp_path, threshold=100, model="gev")
    with pytest.raises(InputError, match="only annual maxima"):
        floodfreq.fit(write_maxima(tmp_path / "maxima.csv", gev_sample(30)), model="pot")
