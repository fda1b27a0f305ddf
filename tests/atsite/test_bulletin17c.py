"""Bulletin 17C against PeakFQ's answers, closed forms and quadrature."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import floodfreq
from floodfreq.atsite.bulletin17c.truncated import interval_moments

from support import findings_of, gev_sample, shared, write_history, write_maxima

PROJECTS = ["examples", "montana_inv", "montana_hwn", "connecticut", "michigan", "michigan_options"]
CFS = 0.3048**3


def reference(name, project=None):
    table = pd.read_csv(shared(f"reference/atsite/bulletin17c/{name}.csv"), dtype={"station": str})
    return table if project is None else table[table["psf"] == f"{project}.psf"]


@pytest.fixture(scope="module", params=PROJECTS)
def run(request):
    path = shared(f"reference/atsite/bulletin17c/{request.param}.psf")
    return request.param, floodfreq.fit(path, output_unit="ft3/s")


def test_moments_and_low_outliers_are_peakfqs(run):
    project, tables = run
    expected = reference("fits", project).set_index("station")
    fits = tables["bulletin17c_fits"].set_index("station").loc[expected.index]
    assert len(tables["bulletin17c_fits"]) == len(expected)
    for ours, theirs in {
        "years": "years",
        "tested": "n_tested",
        "zeros": "zeros",
        "low_outliers": "low_outliers",
    }.items():
        assert fits[ours].tolist() == expected[theirs].tolist()
    np.testing.assert_allclose(fits["low_outlier_threshold_ft3s"], expected["low_outlier_threshold"])
    np.testing.assert_allclose(fits[["mean_log10_ft3s", "sd"]], expected[["mean", "sd"]], atol=1e-3)
    np.testing.assert_allclose(fits[["skew", "station_skew"]], expected[["skew", "atsite_skew"]], atol=0.01)
    np.testing.assert_allclose(fits["station_skew_mse"], expected["atsite_skew_mse"], rtol=0.04)
    np.testing.assert_allclose(fits["weight_factor"], expected["weight_factor"], atol=1e-3)


def test_flows_and_limits_are_peakfqs(run):
    project, tables = run
    flows = tables["bulletin17c_flows"].round({"aep": 4}).merge(reference("quantiles", project))
    assert len(flows) == len(reference("quantiles", project))
    np.testing.assert_allclose(flows["estimate_ft3s"], flows["flow"], rtol=0.005)
    design = flows[flows["aep"] == 0.01]
    np.testing.assert_allclose(design["estimate_ft3s"], design["flow"], rtol=0.003)
    np.testing.assert_allclose(design[["lower_ft3s", "upper_ft3s"]], design[["lower_5", "upper_95"]], rtol=0.02)
    np.testing.assert_allclose(design["log10_variance"], design["var_log10"], rtol=0.02)
    np.testing.assert_allclose(flows[["lower_ft3s", "upper_ft3s"]], flows[["lower_5", "upper_95"]], rtol=0.06)


@pytest.mark.parametrize("skew", [-1.4, -0.3, -1e-5, 0.0, 0.05, 0.9, 2.5])
@pytest.mark.parametrize("bounds", [(-np.inf, -0.5), (-0.3, 0.8), (1.2, np.inf), (0.2, 0.2005)])
def test_interval_moments_equal_quadrature(skew, bounds):
    truth = stats.pearson3(skew)
    lower, upper = np.clip(bounds, truth.ppf(1e-16), truth.isf(1e-15))
    expected = [truth.expect(lambda z, k=k: z**k, lb=lower, ub=upper, conditional=True) for k in range(1, 7)]
    moments = interval_moments(*map(np.array, (*bounds, skew)))
    np.testing.assert_allclose(moments, [np.diff(truth.cdf(bounds))[0], *expected], rtol=5e-4, atol=1e-7)


@given(size=st.integers(10, 120), skew=st.floats(-0.8, 1.5), seed=st.integers(0, 999))
def test_without_censoring_it_is_the_method_of_moments(tmp_path_factory, size, skew, seed):
    logs = stats.pearson3(skew, 2, 0.25).rvs(size, seed)
    path = write_maxima(tmp_path_factory.mktemp("plain") / "river.csv", 10**logs, 1900)
    levels = floodfreq.fit(path, model="bulletin17c", low_outliers="flag")["return_levels"]
    fitted = stats.pearson3(max(stats.skew(logs, bias=False), -1.41), logs.mean(), logs.std(ddof=1))
    np.testing.assert_allclose(levels["estimate_m3s"], 10 ** fitted.isf(1 / levels["return_period"]), rtol=1e-4)
    assert (levels[["estimate_m3s", "lower_m3s", "upper_m3s"]].diff().dropna() >= 0).all(axis=None)
    assert levels["estimate_m3s"].between(levels["lower_m3s"], levels["upper_m3s"]).all()


@pytest.mark.parametrize("station", ["01614500", "07099500", "05489490", "09480000", "11446500"])
def test_maxima_and_a_history_file_give_the_projects_answer(station, tmp_path):
    years = reference("intervals", "examples").query("station == @station")
    is_gauged = (years["kind"] == "systematic") & (years["flow_lower"] == years["flow_upper"])
    gauged = [
        (y, row.flow_lower) for row in years[is_gauged].itertuples() for y in range(row.first_year, row.last_year + 1)
    ]
    pd.DataFrame(gauged, columns=["year", "peak_cfs"]).to_csv(tmp_path / "river.csv", index=False)
    listed = years[~is_gauged & ((years["flow_lower"] > 0) | (years["kind"] == "systematic"))]
    rows = [
        f"{row.first_year},{row.last_year},{row.flow_lower * CFS},{row.flow_upper * CFS},"
        for row in listed.itertuples()
    ]
    for threshold, runs in years[years["threshold_lower"] > 0].groupby("threshold_lower"):
        rows += [f"{row.first_year},{row.last_year},,,{threshold * CFS}" for row in runs.itertuples()]
    history = write_history(tmp_path / "history.csv", *rows)
    tables = floodfreq.fit(tmp_path / "river.csv", model="bulletin17c", history=history, return_periods=100)
    expected = reference("quantiles", "examples").query("station == @station and aep == 0.01")
    np.testing.assert_allclose(tables["return_levels"].iloc[:, 4:] / CFS, expected.iloc[:, 3:6], rtol=0.005)


def test_the_options_give_the_weighted_skew_of_the_moose_river():
    path = shared("reference/atsite/bulletin17c/examples.txt")
    fits = floodfreq.fit(path, model="bulletin17c", regional_skew=0.44, regional_skew_se=0.2793)["bulletin17c_fits"]
    # Bulletin 17C, appendix 10.
    assert fits.set_index("station").loc["01134500", "skew"] == pytest.approx(0.421, abs=5e-4)


def test_only_bulletin17c_leaves_out_regulated_peaks(tmp_path):
    codes = ["6", "2,C", "5", *[""] * 27]
    rows = [f"USGS\t01\t{1950 + n}-03-01\t{flood:.0f}\t{codes[n]}" for n, flood in enumerate(10 * gev_sample(30))]
    (path := tmp_path / "peaks.txt").write_text("\n".join(["agency_cd\tsite_no\tpeak_dt\tpeak_va\tpeak_cd", *rows]))
    both, kept = (
        floodfreq.fit(path, model="gev,bulletin17c"),
        floodfreq.fit(path, model="bulletin17c", keep="regulated"),
    )
    assert [tables["bulletin17c_fits"]["years"].item() for tables in (both, kept)] == [28, 30]
    assert findings_of(both, "regulated_peak")["year"].tolist() == [1950, 1951]
    alone = floodfreq.fit(path)["return_levels"]["estimate_m3s"].tolist()
    assert both["return_levels"].query("model == 'gev'")["estimate_m3s"].tolist() == alone


@pytest.mark.parametrize("dry", [1, 12, 20, 26])
@pytest.mark.parametrize("low_outliers", [None, "flag"])
def test_dry_years_are_low_outliers_under_any_rule(dry, low_outliers):
    floods = np.vstack([np.zeros((dry, 20)), gev_sample((40 - dry, 20))])
    maxima = pd.DataFrame(floods, range(1951, 1991)).add_prefix("s")
    maxima = maxima.rename_axis(index="year", columns="station").stack().rename("discharge_m3s").reset_index()
    tables = floodfreq.fit(maxima, model="bulletin17c", low_outliers=low_outliers, return_periods=[10, 100])
    assert (tables["bulletin17c_fits"]["low_outliers"] >= dry).sum() == 20
    levels = tables["return_levels"]
    truth = stats.genextreme(-0.1, 100, 30).isf(40 / (40 - dry) / levels["return_period"])
    assert ((levels["lower_m3s"] < truth) & (truth < levels["upper_m3s"])).mean() >= 0.8
    ratios = (levels["estimate_m3s"] / truth).groupby(levels["return_period"]).median()
    # Where most years are dry, the Bulletin's curve cannot bend enough, and errs high as the manual says.
    assert ratios.between(0.85, 1.15 if dry <= 20 else 1.4).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"model": "bulletin17c", "regional_skew": 0.1}, "Give regional_skew_se"),
        ({"model": "bulletin17c", "skew_option": "regional"}, "no regional skew"),
        ({"regional_skew": 0.1}, 'model="bulletin17c"'),
        ({"output_unit": "mm/day"}, "^output_unit is"),
    ],
)
def test_incomplete_options_are_refused(options, message, tmp_path):
    with pytest.raises(floodfreq.InputError, match=message):
        floodfreq.fit(write_maxima(tmp_path / "river.csv", gev_sample(30)), **options)


def test_any_model_comes_in_another_unit_that_can_be_read_back(tmp_path):
    path = write_maxima(tmp_path / "river.csv", gev_sample(30))
    metric, feet = floodfreq.fit(path, floods=200), floodfreq.fit(path, output_unit="cfs", floods=f"{200 / CFS} ft3/s")
    np.testing.assert_allclose(feet["return_levels"]["upper_ft3s"] * CFS, metric["return_levels"]["upper_m3s"])
    np.testing.assert_allclose(feet["flood_rarity"]["aep"], metric["flood_rarity"]["aep"])
    for unit in ("ft3/s", "l/s", "Ml/day"):
        floodfreq.maxima(path, output_unit=unit)["annual_maxima"].to_csv(tmp_path / "again.csv", index=False)
        again = floodfreq.maxima(tmp_path / "again.csv")["annual_maxima"]
        np.testing.assert_allclose(again["discharge_m3s"], gev_sample(30))


@pytest.mark.parametrize(("years", "seed"), [(6, 51), (10, 26), (15, 6), (60, 1)])
def test_the_bulletins_table_has_the_flows_of_the_curve_also_where_few_years_bend_the_limits(years, seed):
    floods = 10 ** stats.pearson3.rvs(1.5 * (-1) ** seed, 2, 0.3, size=years, random_state=seed)
    result = floodfreq.fit(floods, model="bulletin17c")
    columns = ["return_period", "estimate_m3s", "lower_m3s", "upper_m3s"]
    np.testing.assert_allclose(result["bulletin17c_flows"][columns], result["return_levels"][columns], rtol=1e-9)


@pytest.mark.parametrize(("years", "seed"), [(6, 51), (10, 26), (15, 6), (60, 1)])
def test_further_return_periods_keep_the_limits_rising_and_leave_those_of_peakfqs_periods_alone(years, seed):
    floods = 10 ** stats.pearson3.rvs(1.5 * (-1) ** seed, 2, 0.3, size=years, random_state=seed)
    usual = floodfreq.fit(floods, model="bulletin17c")["return_levels"].set_index("return_period")
    periods = np.union1d(usual.index, 1 + np.geomspace(0.002, 5000, 40).round(3))
    many = floodfreq.fit(floods, model="bulletin17c", return_periods=periods)["return_levels"]
    limits = many.set_index("return_period")[["lower_m3s", "upper_m3s"]]
    assert (np.diff(limits, axis=0) >= 0).all()
    np.testing.assert_allclose(limits.loc[usual.index], usual[limits.columns], rtol=1e-9)
