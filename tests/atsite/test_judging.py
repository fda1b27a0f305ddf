"""Averaging, rarity, goodness of fit and low outliers."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import floodfreq
from floodfreq.atsite import goodness
from floodfreq.atsite.low_outliers import grubbs_beck
from floodfreq.atsite.sample_fits import SampleFitter
from floodfreq.atsite.settings import FitSettings
from floodfreq.samples.flood_years import FloodYears

from support import gev_sample, shared, write_maxima

FLOODS = gev_sample(40, 0.2)


def test_the_averaged_level_is_exceeded_as_often_as_it_says_under_both_posteriors():
    curve = SampleFitter(FloodYears.gauged(np.arange(40), FLOODS), FitSettings()).fit("averaged").curve
    gev, lp3 = (member.draws for member in curve.members)
    periods = np.array([2.0, 100.0, 1000.0])
    for period, level in zip(periods, curve.return_levels(periods, 0.9)[0], strict=True):
        by_gev = stats.genextreme.sf(level, -gev.shape, gev.location, gev.scale).mean()
        by_lp3 = stats.pearson3.sf(np.log10(level), lp3.shape, lp3.location, lp3.scale).mean()
        assert (by_gev + by_lp3) / 2 == pytest.approx(1 / period, rel=0.03)


@pytest.mark.parametrize("model", ["gev", "lp3", "averaged", "glo_lmoments", "gumbel"])
def test_the_rarity_of_a_design_flood_is_its_return_period(model, tmp_path):
    path = write_maxima(tmp_path / "river.csv", np.r_[FLOODS, 0, 0])
    levels = floodfreq.fit(path, model=model, return_periods=[3, 100])["return_levels"]
    for level, period in (("estimate", "return_period"), ("upper", "lower"), ("lower", "upper")):
        rarity = floodfreq.fit(path, model=model, floods=list(levels[f"{level}_m3s"]))["flood_rarity"]
        np.testing.assert_allclose(rarity[period], [3, 100], rtol=0.005)
    np.testing.assert_allclose(rarity["aep"], 1 / rarity["return_period"])


def test_a_flood_above_a_bounded_curve_never_comes(tmp_path):
    path = write_maxima(tmp_path / "river.csv", gev_sample(60, -0.4))
    rarity = floodfreq.fit(path, model="gev_mle", floods="0.001,5000")["flood_rarity"]
    assert list(rarity["return_period"]) == [pytest.approx(1, abs=0.01), np.inf]


def test_distances_equal_scipys():
    known = {"loc": 100, "scale": 35}
    below = stats.gumbel_r.cdf(np.sort(FLOODS), **known)
    both, upper, largest = goodness.distances(below)
    for statistic, ours in (("ad", both), ("ks", largest)):
        test = stats.goodness_of_fit(stats.gumbel_r, FLOODS, known_params=known, statistic=statistic, n_mc_samples=2)
        assert ours == pytest.approx(test.statistic)
    # The two tails' statistics add up to the whole.
    assert upper + goodness.distances(1 - below[::-1])[1] == pytest.approx(both)


def test_lmoment_ratios_equal_scipys():
    mean, spread, *ratios = stats.lmoment(FLOODS)
    np.testing.assert_allclose(
        goodness.lmoment_ratios(FLOODS), [spread / mean, *ratios, *stats.lmoment(np.log(FLOODS))[2:]]
    )


def test_orestimba_creek_has_the_low_outliers_of_bulletin_17c():
    years = pd.read_csv(shared("reference/atsite/bulletin17c/intervals.csv"), dtype={"station": str})
    years = years.query("station == '11274500'")
    outliers = grubbs_beck(years["flow_upper"].repeat(years["last_year"] - years["first_year"] + 1).to_numpy())
    assert (outliers.count, outliers.threshold) == (30, 782)
    expected = pd.read_csv(shared("reference/atsite/bulletin17c/mgbt_pvalues.csv"), dtype={"station": str})
    np.testing.assert_allclose(
        outliers.p_values[12:], expected.query("station == '11274500'")["p_value"][12:], atol=5e-4
    )
