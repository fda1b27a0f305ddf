import numpy as np
import pandas as pd
import pytest
from scipy import stats

import floodfreq
from benchmarks.further_coverage import false_alarms
from floodfreq import InputError

from support import findings_of, gev_sample, shared, write_maxima

RISING = gev_sample(60, seed=1) + 1.5 * np.arange(60)


@pytest.mark.parametrize(
    ("series", "model", "options"),
    [
        ("fremantle", "mu_t", {}),
        ("fremantle", "mu_t_logsigma_t", {"trend_in_scale": True}),
        ("fremantle", "mu_t_soi", {"trend_terms": "year,soi"}),
        ("clinton_04161000", "mu_t", {}),
        ("clinton_04161000", "mu_t_logsigma_t", {"trend_in_scale": True}),
    ],
)
def test_the_fits_reach_the_references_likelihoods_and_levels(series, model, options, tmp_path):
    folder = shared("reference/atsite/trends")
    fits = pd.read_csv(folder / "fits.csv").set_index(["series", "model"]).loc[series]
    given = pd.read_csv(folder / f"{series}.csv")
    given.iloc[:, :2].set_axis(["year", "discharge_m3s"], axis=1).to_csv(tmp_path / "river.csv", index=False)
    if "soi" in model:
        # The reference's level is that of the last year with a neutral index.
        index = pd.concat([given[["year", "soi"]], pd.DataFrame({"year": [1990], "soi": 0.0})])
        index.to_csv(tmp_path / "soi.csv", index=False)
        options = options | {"covariates": tmp_path / "soi.csv", "level_year": 1990}
    tables = floodfreq.fit(tmp_path / "river.csv", model="gev_trend_mle", return_periods=100, **options)
    test = tables["trend_tests"].iloc[0]
    assert -test["log_likelihood"] == pytest.approx(fits["nll"][model], abs=1e-3)
    assert -test["steady_log_likelihood"] == pytest.approx(fits["nll"]["stationary"], abs=1e-3)
    assert tables["return_levels"]["estimate_m3s"].item() == pytest.approx(
        fits["q100_last_year_soi0"][model], rel=0.003
    )


def test_the_test_rejects_few_steady_records():
    assert 0.01 <= false_alarms(40, 0.1, 100) <= 0.11


def test_the_levels_of_any_year_follow_the_true_line_and_warn_beyond_the_record(tmp_path):
    path = write_maxima(tmp_path / "river.csv", RISING)
    for year, is_beyond in ((1951, False), (None, False), (2050, True)):
        tables = floodfreq.fit(path, model="gev_trend", return_periods=2, level_year=year)
        level, true = (
            tables["return_levels"].iloc[0],
            stats.genextreme.median(-0.1, 100, 30) + 1.5 * ((year or 2010) - 1951),
        )
        assert level["lower_m3s"] < true < level["upper_m3s"]
        assert len(findings_of(tables, "trend_extrapolated")) == is_beyond


def test_the_chance_over_a_design_life_is_the_product_of_the_years(tmp_path):
    path = write_maxima(tmp_path / "river.csv", RISING)
    tables = floodfreq.fit(path, model="gev_trend_mle", return_periods=100, design_life=30)
    life, fitted = tables["design_life"].iloc[0], tables["fitted_parameters"].set_index("parameter")["estimate"]
    shifts = fitted["location_m3s_per_year"] * np.arange(1, 31)
    location = fitted["median_m3s"] - stats.genextreme.median(-fitted["shape"], 0, fitted["scale_m3s"])
    yearly = stats.genextreme(-fitted["shape"], location + shifts, fitted["scale_m3s"])
    assert life["chance"] == pytest.approx(1 - yearly.cdf(life["discharge_m3s"]).prod(), rel=1e-6)
    assert life["chance"] > life["steady_chance"] == pytest.approx(1 - 0.99**30)


def test_a_steady_fit_names_a_clear_trend_but_few_false_ones_among_many_stations(tmp_path):
    floods = gev_sample(100 * 60).reshape(100, 60)
    floods[0] = RISING
    table = pd.DataFrame(floods, [f"s{number}" for number in range(100)], 1951 + np.arange(60))
    table.rename_axis(index="station", columns="year").stack().rename("discharge_m3s").to_csv(tmp_path / "all.csv")
    tables = floodfreq.maxima(tmp_path / "all.csv")
    assert (tables["change_tests"].query("test == 'trend'")["p_value"] < 0.05).sum() >= 3
    assert list(findings_of(tables, "trend")["station"]) == ["s0"]
    assert "trend" in floodfreq.fit(write_maxima(tmp_path / "one.csv", RISING))["design_floods"]["cautions"][0]


def test_a_covariate_that_is_unknown_or_lacks_the_year_is_refused(tmp_path):
    path = write_maxima(tmp_path / "river.csv", RISING)
    pd.DataFrame({"year": 1951 + np.arange(60), "urban": np.arange(60) ** 0.5}).to_csv(tmp_path / "c.csv", index=False)
    with pytest.raises(InputError, match="Did you mean 'urban'"):
        floodfreq.fit(path, model="gev_trend", covariates=tmp_path / "c.csv", trend_terms="urbn")
    with pytest.raises(InputError, match="2050, which the table of covariates lacks"):
        floodfreq.fit(path, model="gev_trend", covariates=tmp_path / "c.csv", level_year=2050)


def test_a_climate_allowance_stands_beside_the_floods(tmp_path):
    path, periods = write_maxima(tmp_path / "river.csv", gev_sample(40)), [2, 10, 100, 1000, 10_000]
    plain = floodfreq.fit(path, return_periods=periods)
    allowed = floodfreq.fit(path, return_periods=periods, climate_factor="10:1.2,1000:1.4")
    for name in ("return_levels", "design_floods"):
        pd.testing.assert_frame_equal(allowed[name].iloc[:, : plain[name].shape[1]], plain[name])
        np.testing.assert_allclose(
            allowed[name]["climate_upper_m3s"] / plain[name]["upper_m3s"], [1.2, 1.2, 1.3, 1.4, 1.4]
        )
    with pytest.raises(InputError, match=r"write 1\.2 or 20%"):
        floodfreq.fit(path, climate_factor=20)
