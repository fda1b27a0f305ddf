"""A gauge's floods carried to a site on its river."""

import base64
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import floodfreq
from floodfreq import FloodfreqWarning, InputError
from floodfreq.curves.tabulated import GRID_PERIODS, TabulatedCurve
from floodfreq.design.sites.transfer import LOG_SD, Regression, Transfer, predictive_floods
from floodfreq.study.planning.planner import make_plan

from support import command, gev_sample, shared, two_season_flow

FLOODS = gev_sample(40)
COLUMNS = ["estimate_m3s", "lower_m3s", "upper_m3s"]
KM2_PER_MI2 = 2.589988110336


def gev_curve(shape=0.1, log_sd=0.1):
    levels = np.maximum(stats.genextreme.isf(1 / GRID_PERIODS, -round(shape, 3), 100, 30), 0)
    return TabulatedCurve(GRID_PERIODS, np.outer(np.exp(np.array([0, -1.645, 1.645]) * log_sd), levels), 0.9)


@pytest.fixture(scope="module")
def gauge():
    return floodfreq.fit(FLOODS, model=["gev", "gumbel"])


@pytest.fixture
def river(tmp_path):
    rows = [(1980 + year, hours, flood / (1 + hours / 48)) for year, flood in enumerate(FLOODS) for hours in (1, 24)]
    pd.DataFrame(rows, columns=["year", "duration_h", "discharge_m3s"]).to_csv(tmp_path / "river.csv", index=False)
    return tmp_path / "river.csv"


@pytest.mark.parametrize("case", ["mineral_creek", "txdot"])
@pytest.mark.filterwarnings("ignore:areas_differ")
def test_the_published_transfers_match_to_three_digits(case):
    row = pd.read_csv(shared("reference/design/transfer/area_ratio.csv"), index_col="case").loc[case]
    period = 1 / row["aep"]
    shared_options = {"model": "gumbel", "return_periods": [period], "output_unit": "ft3/s"}

    def flood_cfs(floods, **options):
        return floodfreq.fit(floods, **shared_options, **options)["return_levels"]["estimate_ft3s"].item()

    record = FLOODS * row["gauge_flood_cfs"] / flood_cfs(FLOODS)
    areas = {"area": row["gauge_area_mi2"] * KM2_PER_MI2, "site_area": row["site_area_mi2"] * KM2_PER_MI2}
    options = areas | {"area_exponent": row["exponent"]}
    assert float(f"{flood_cfs(record, **options):.3g}") == row["scaled_published_cfs"]
    if pd.notna(row["site_regression_cfs"]):
        weighted = flood_cfs(record, **options, site_regression=f"{period:g}:{row['site_regression_cfs']}cfs")
        assert float(f"{weighted:.3g}") == row["weighted_published_cfs"]


@pytest.mark.long_simulation
def test_the_interval_holds_the_median_floods_of_real_rivers():
    pairs = pd.read_csv(shared("regions/australia/river_pairs.csv"), dtype={"site": str, "gauge": str})
    maxima = pd.read_csv(shared("regions/australia/maxima.csv.gz"), dtype={"station": str})
    maxima = maxima[maxima["station"].isin(pairs["gauge"])]
    with pytest.warns(FloodfreqWarning):
        fits = floodfreq.fit(maxima, shape_prior="fixed", return_periods=[2])["return_levels"].set_index("station")
    medians = maxima.groupby("station")["discharge_m3s"].median()
    covered = []
    for pair in pairs.itertuples():
        curve = TabulatedCurve(np.array([2.0]), fits.loc[[pair.gauge], COLUMNS].to_numpy().T, 0.9)
        _, lower, upper = Transfer(1, pair.area_ratio, 0.7).carried(curve).levels
        covered.append(lower[0] <= medians[pair.site] <= upper[0])
    assert 0.85 <= np.mean(covered) <= 0.95


def test_every_table_and_curve_is_the_sites_and_the_gauges_are_kept(gauge):
    site = floodfreq.fit(FLOODS, model=["gev", "gumbel"], area=200, site_area=300, floods=[250], climate_factor=1.2)
    factor = 1.5**0.7
    for name, kept in (("return_levels", "gauge_levels"), ("design_floods", "gauge_floods")):
        assert list(site[name])[: gauge[name].shape[1]] == list(gauge[name])
        np.testing.assert_allclose(site[name]["estimate_m3s"], factor * gauge[name]["estimate_m3s"])
        np.testing.assert_allclose(site[name]["climate_estimate_m3s"], 1.2 * site[name]["estimate_m3s"])
        pd.testing.assert_frame_equal(site[kept][list(gauge[name])], gauge[name])
    assert set(site["design_floods"]["source"]) == {"gev+transfer"}
    assert site.curve().level(75) == pytest.approx(factor * gauge.curve().level(75))
    rarity = site["flood_rarity"].set_index("model").loc["gev", "return_period"]
    assert site.curve(model="gev").level(rarity) == pytest.approx(250, rel=1e-3)
    bounds = site["design_floods"].set_index("return_period").loc[100, COLUMNS[1:]].astype(float)
    np.testing.assert_allclose(site.curve().draws([100])[100].quantile([0.05, 0.95]), bounds, rtol=0.01)
    # The gauge's floods were never observed at the site.
    axes = site.plot()
    assert "Observed" not in " ".join(axes.get_legend_handles_labels()[1])
    assert axes.get_title("left") == "data at 300 km²"


def test_at_the_gauge_nothing_changes(gauge):
    site = floodfreq.fit(FLOODS, model=["gev", "gumbel"], area=200, site_area=200, site_regression="100:999")
    pd.testing.assert_frame_equal(site["return_levels"][list(gauge["return_levels"])], gauge["return_levels"])


def test_the_command_carries_every_duration(river):
    def printed(*options):
        return pd.read_csv(io.StringIO(command("fit", river, "--area", 100, *options).stdout))

    site, gauge = printed("--site-area", 60, "--area-exponent", 0.9), printed()
    assert set(site["duration_h"]) == {1, 24}
    np.testing.assert_allclose(site["estimate_m3s"], 0.6**0.9 * gauge["estimate_m3s"], rtol=1e-8)


@given(st.floats(0.2, 5), st.floats(0, 1.2), st.floats(-0.3, 0.4))
def test_the_interval_is_that_of_two_independent_lognormal_errors(ratio, exponent, shape):
    curve = gev_curve(shape)
    estimate, lower, upper = Transfer(50, 50 * ratio, exponent).carried(curve).levels
    errors = stats.lognorm(np.hypot(0.1, LOG_SD * abs(np.log(ratio)) ** 0.5), scale=ratio**exponent)
    for found, share in ((estimate, 0.5), (lower, 0.05), (upper, 0.95)):
        np.testing.assert_allclose(found, curve.levels[0] * errors.ppf(share), rtol=1e-3)


def test_the_predictive_flood_is_exceeded_as_often_as_it_says():
    rng = np.random.default_rng(1)
    years = gev_sample(400_000) * rng.lognormal(0, 0.3, 400_000)
    floods = dict(zip(GRID_PERIODS, predictive_floods(gev_curve(), 0.3), strict=True))
    for period in (2, 10, 100):
        assert period * np.mean(years > floods[period]) == pytest.approx(1, abs=0.05)


@given(st.lists(st.floats(1, 2000), min_size=1, max_size=3), st.floats(0.2, 5), st.floats(-0.3, 0.4))
def test_a_weighed_curve_rises_and_meets_the_usgs_rule(floods, ratio, shape):
    regression = dict(zip((10.0, 50.0, 100.0), sorted(floods), strict=False))
    transfer = Transfer(50, 50 * ratio, 0.8)
    carried = transfer.carried(gev_curve(shape))
    levels = Regression(regression, 0.4).weighed_with(carried, transfer.regression_weight).levels
    assert (np.diff(levels) >= 0).all()
    weight = 2 * abs(ratio - 1) if 0.5 <= ratio <= 1.5 else 1
    places = np.searchsorted(GRID_PERIODS, list(regression))
    expected = weight * np.array(sorted(floods)) + (1 - weight) * carried.levels[0, places]
    np.testing.assert_allclose(levels[0, places], expected)


@pytest.mark.parametrize("site_area", [21, 49, 201, 500])
def test_it_warns_as_the_areas_part(site_area):
    with pytest.warns(FloodfreqWarning, match="areas_differ"):
        floods = floodfreq.fit(FLOODS, model="gumbel", area=100, site_area=site_area)["design_floods"]
    assert floods["cautions"].str.contains("differ by a factor of over 2").all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--area 100 --site-area 510", "Beyond a factor of 5"),
        ("--area 100 --site-area 19", "Beyond a factor of 5"),
        ("--site-area 50", "needs the area of station river too. Give --area"),
        ("--area 100 --site-area 0", "--site-area"),
        ("--area 100 --site-area 50 --area-exponent 7", "--area-exponent"),
        ("--area 100 --site-area 80 --site-regression 100", "each return period once, with its flood"),
        ("--area 100 --site-area 80 --site-regression 10:90,100:80", "must rise"),
        ("--area 100 --site-area 80 --site-regression 100:80", "one duration.* 1, 24 h. Choose that one with --dur"),
    ],
)
def test_it_refuses_what_cannot_be_carried(river, options, message):
    result = command("fit", river, "--model", "gumbel", *options.split())
    assert (result.returncode, result.stdout) == (1, "")
    assert pd.Series([result.stderr]).str.contains(message).item()


def test_several_stations_need_a_site_each(tmp_path):
    table = pd.concat(pd.DataFrame({"station": name, "year": range(1980, 2020), "peak_m3s": FLOODS}) for name in "ab")
    with pytest.raises(InputError, match="there are 2 stations"):
        floodfreq.fit(table, model="gumbel", area=100, site_area=80)
    table.to_csv(tmp_path / "maxima.csv", index=False)
    (tmp_path / "areas.csv").write_text("station,area_km2\na,100\nb,100\n")
    for keys, message in (("c: {site_area: 80}", "c, which is no station"), ("b: {site_area: 8}", "factor of 5")):
        study = f"maxima: maxima.csv\ncatchments: areas.csv\ntransfer: {{stations: {{{keys}}}}}\n"
        (tmp_path / "study.yaml").write_text(study)
        with pytest.raises(InputError, match=message):
            make_plan(tmp_path / "study.yaml", tmp_path / "out")


@pytest.mark.whole_study
def test_the_site_of_a_seasonal_fit_says_so_and_leads_the_workbook(tmp_path, open_page):
    two_season_flow().to_csv(tmp_path / "river.csv")
    options = ["--area", 100, "--site-area", 130, "--season", "June-September", "--report", tmp_path / "site.html"]
    assert command("fit", tmp_path / "river.csv", *options).returncode == 0
    page, problems = open_page(tmp_path / "site.html")
    assert "of June–September alone" in page.inner_text(".headline").replace("-September", "–September")
    workbook = base64.b64decode(page.get_attribute("a[download$=xlsx]", "href").partition(",")[2])
    assert set(pd.read_excel(io.BytesIO(workbook))["site"]) == {"river at 130 km²"}
    assert problems == []


@pytest.mark.whole_study
def test_the_sheet_opens_on_the_site_with_the_printed_floods(river, open_page):
    options = ["--area", 100, "--site-area", 130, "--site-name", "<b>Mill</b>", "--table", "design_floods"]
    result = command("fit", river, *options, "--report", river.with_suffix(".html"))
    flood = pd.read_csv(io.StringIO(result.stdout)).set_index(["duration_h", "return_period"]).loc[1, 100]
    page, problems = open_page(river.with_suffix(".html"))
    assert page.inner_text("#station h3") == "Ungauged site <b>Mill</b>"
    assert page.inner_text(".headline strong") == f"{flood['estimate_m3s']:.0f} m³/s"
    assert page.inner_text("#predictive-flood strong") == f"{flood['predictive_m3s']:.0f} m³/s"
    assert "carried from the gauge river" in page.inner_text(".cautions")
    assert "weight of 100% (100 km², 40 years)" in page.inner_text("#site-explanation")
    page.click("#site-explanation a")
    page.wait_for_selector("#station h3:text-is('Station river')")
    assert page.inner_text(".headline strong") == f"{flood['estimate_m3s'] / 1.3**0.7:.0f} m³/s"
    assert problems == []
