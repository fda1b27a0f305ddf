import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from floodfreq.atsite.models import MODELS
from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.stations import fit_stations

from support import gev_sample

QUICK = FitSettings(bootstrap_samples=100)
EVERY = FitSettings(tuple(MODELS), bootstrap_samples=100)
LEVELS = ["estimate_m3s", "lower_m3s", "upper_m3s"]


def fit(settings=QUICK, **samples):
    parts = [pd.DataFrame({"station": name, "duration_h": 24.0, "discharge_m3s": x}) for name, x in samples.items()]
    return fit_stations(pd.concat(parts), settings, {})


@pytest.mark.parametrize("factor", [1000, 0.001])
def test_every_method_is_free_of_scale(factor):
    plain, scaled = fit(EVERY, a=gev_sample(30)), fit(EVERY, a=factor * gev_sample(30))
    np.testing.assert_allclose(scaled.return_levels[LEVELS], factor * plain.return_levels[LEVELS], rtol=1e-5)
    np.testing.assert_allclose(scaled.gev_parameters["mean"][1:], plain.gev_parameters["mean"][1:], rtol=1e-5)


@pytest.mark.long_simulation
@given(size=st.integers(5, 60), shape=st.floats(-0.6, 0.8), seed=st.integers(0, 999), digits=st.integers(-1, 2))
def test_levels_are_finite_and_rise_with_the_return_period(size, shape, seed, digits):
    fits = fit(EVERY, a=np.maximum(gev_sample(size, shape, seed), 0).round(digits))
    assert len(fits.return_levels) or fits.findings[0].finding == "set_aside"
    for _, levels in fits.return_levels.groupby("model"):
        assert np.isfinite(levels[LEVELS]).all(axis=None)
        assert (levels[LEVELS].diff().dropna() >= -1e-9).all(axis=None)
        assert (levels["lower_m3s"] <= levels["estimate_m3s"]).all()
        assert (levels["estimate_m3s"] <= levels["upper_m3s"]).all()


def test_the_two_year_flood_is_the_median():
    fits = fit(a=gev_sample(30))
    level = fits.return_levels.query("model == 'gev' and return_period == 2").iloc[0]
    median = fits.gev_parameters.query("parameter == 'median_m3s'").iloc[0]
    np.testing.assert_allclose(level[LEVELS].astype(float), median[["mean", "lower", "upper"]].astype(float))


def test_a_station_is_fitted_the_same_whatever_its_name_and_company():
    alone, together = fit(a=gev_sample(30)), fit(b=gev_sample(20, seed=1), c=gev_sample(30)[::-1])
    np.testing.assert_array_equal(alone.return_levels[LEVELS], together.return_levels.query("station == 'c'")[LEVELS])


def test_stations_that_cannot_be_fitted_are_set_aside_with_the_reason():
    fits = fit(good=gev_sample(30), short=gev_sample(3), flat=np.full(10, 7.0), dry=np.zeros(20))
    reasons = {finding.station: finding.detail for finding in fits.findings if finding.code == "set_aside"}
    assert set(fits.return_levels["station"]) == {"good"}
    assert "only 3 years" in reasons["short"]
    assert "10 of its 10 maxima are equal" in reasons["flat"]
    assert "0 years with flow" in reasons["dry"]


def test_a_tail_far_heavier_than_the_prior_expects_is_flagged():
    fits = fit(FitSettings(models=("gev",)), usual=gev_sample(60), heavy=gev_sample(60, shape=0.9))
    routine = ("low_outliers", "small_floods")
    assert [(finding.station, finding.code) for finding in fits.findings if finding.code not in routine] == [
        ("heavy", "extreme_shape")
    ]


def test_years_without_flow_lower_the_curve_as_total_probability_demands():
    fits = fit(
        FitSettings((*QUICK.models, "averaged"), bootstrap_samples=100),
        a=np.r_[np.zeros(1800), gev_sample(1200, shape=0.0)],
    )
    assert "zero_flow_years" in {finding.code for finding in fits.findings}
    for model in ("gev", "gev_mle", "gev_lmoments", "gumbel", "averaged"):
        levels = fits.return_levels[fits.return_levels["model"] == model].set_index("return_period")["estimate_m3s"]
        assert levels[2] == 0
        for period in (5, 100):
            assert levels[period] == pytest.approx(stats.gumbel_r.isf(1 / period / 0.4, 100, 30), rel=0.04)
