"""A site that names the gauge on its river."""

import pickle
import shutil

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import floodfreq
from floodfreq import InputError
from floodfreq.curves.tabulated import GRID_PERIODS, TabulatedCurve
from floodfreq.design.sites.beside_gauge import LogCurves, weigh_site
from floodfreq.design.sites.transfer import Transfer
from floodfreq.regional.core.area_exponent import area_exponent
from floodfreq.regional.core.region import Region

from support import gev_sample, write_region

pytestmark = pytest.mark.filterwarnings("ignore::floodfreq.FloodfreqWarning")

DURATIONS = np.array([1.0, 24.0, 72.0])
# Its floods are far above what its descriptors suggest.
GAUGE = "2.10"
SHAPES = st.floats(-0.15, 0.4).map(lambda shape: round(shape, 3))


def gev_levels(median, shape, log_sd):
    """Durations × the estimate and bounds × periods."""
    growth = stats.genextreme.isf(1 / GRID_PERIODS, -shape, 1, 0.25)
    spread = np.exp(np.array([0, -1, 1]) * stats.norm.ppf(0.95) * log_sd)
    return median * np.einsum("d,b,p->dbp", 1 / (1 + DURATIONS / 50), spread, growth)


def weighed(ratio, region_median, shapes, sds, gauged=DURATIONS):
    """The gauge has 1,000 km², so that its m³/s are its l/s/km² too."""
    levels = gev_levels(100, shapes[0], sds[0])
    gauge = {hours: TabulatedCurve(GRID_PERIODS, own, 0.9) for hours, own in zip(DURATIONS, levels, strict=True)}
    region = LogCurves.of(gev_levels(region_median, shapes[1], sds[1]), 0.9, GRID_PERIODS)
    transfer = Transfer(1000, 1000 * ratio, 0.8)
    site = weigh_site(region, DURATIONS, {hours: gauge[hours] for hours in gauged}, transfer, GRID_PERIODS)
    floods = ratio * np.exp([*(site.log_levels(share) for share in (0.5, 0.05, 0.95)), site.log_design])
    return floods, levels.swapaxes(0, 1)[[0, 1, 2, 0]], site.weight


REGIONS = (st.floats(20, 500), st.tuples(SHAPES, SHAPES), st.tuples(st.floats(0.02, 0.6), st.floats(0.15, 0.9)))


@given(*REGIONS, st.sampled_from([-1, 1]))
def test_the_answer_tends_to_the_gauges_own_as_the_site_nears_it(median, shapes, sds, side):
    gaps = []
    for distance in (1e-2, 1e-4, 1e-6, 0):
        floods, own, _ = weighed(np.exp(side * distance), median, shapes, sds)
        gaps.append(np.abs(np.log(floods / own))[..., GRID_PERIODS >= 2].max())
    assert gaps == sorted(gaps, reverse=True)
    assert gaps[2] < 0.002
    assert gaps[3] < 1e-9


@given(*REGIONS, st.floats(0.2, 5) | st.floats(0.9, 1.1))
def test_floods_grow_downstream_and_keep_their_order(median, shapes, sds, ratio):
    floods, own, weight = weighed(ratio, median, shapes, sds)
    assert 0 < weight <= 1
    assert (np.diff(floods, axis=2) >= 0).all()
    assert (np.diff(floods, axis=1) <= 0).all()
    assert (floods[1] <= floods[0]).all()
    assert (floods[0] <= floods[2]).all()
    if sds[0] <= 0.25 or abs(np.log(ratio)) <= 0.1:
        assert (np.log(ratio) * np.log(floods / own)[[0, 3]] >= -1e-12).all()
    if abs(np.log(ratio)) <= 0.1:
        assert np.abs(np.log(floods / own)[[0, 3]]).max() <= 1.5 * abs(np.log(ratio)) + 1e-12


@given(*REGIONS, st.sampled_from([[1.0], [24.0], [1.0, 72.0]]))
def test_a_duration_that_the_gauge_lacks_follows_those_that_it_has(median, shapes, sds, gauged):
    floods, own, _ = weighed(1, median, shapes, sds, gauged)
    # Both have the same ratios between their durations.
    np.testing.assert_allclose(floods[0], own[0], rtol=1e-9)


@given(st.floats(0.4, 1.05), st.integers(0, 99))
def test_the_regions_exponent_is_that_of_its_floods(exponent, seed):
    rng = np.random.default_rng(seed)
    names = [f"s{number}" for number in range(80)]
    columns = {"area_km2": np.exp(rng.uniform(1, 8, 80)), "x": rng.random(80), "y": rng.random(80)}
    floods = columns["area_km2"] ** (exponent - 1) * rng.lognormal(0, 0.2, 80)
    maxima = pd.DataFrame({"station": names, "duration_h": 24.0, "discharge_lskm2": floods})
    region = Region(pd.DataFrame(columns, names), maxima, maxima[:0])
    assert area_exponent(region, ["x", "y"]) == pytest.approx(exponent, abs=0.05)


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    folder = write_region(tmp_path_factory.mktemp("beside"), 16).parent
    maxima, catchments = (
        pd.read_csv(folder / f"{name}.csv", dtype={"station": str}) for name in ("maxima", "catchments")
    )
    maxima.loc[maxima["station"] == GAUGE, "discharge_m3s"] *= 1.8
    renamed = {"2.11": "0042"}
    return maxima.replace({"station": renamed}), catchments.replace({"station": renamed}).set_index("station")


@pytest.fixture(scope="module")
def region(data):
    return floodfreq.fit_region(*data, predictors=["area_km2", "rainfall"], coordinates=["easting", "northing"])


def beside(data, *ratios, station=GAUGE):
    rows = data[1].loc[[station] * len(ratios)].reset_index(names="gauge")
    return rows.assign(site=[f"x{ratio}" for ratio in ratios], area_km2=rows["area_km2"] * np.array(ratios))


def design(results, duration=24, period=100):
    floods = results["site_predictions"].query("duration_h == @duration and return_period == @period")
    return floods.set_index("site")


def test_a_site_at_the_gauge_gets_what_fit_gives_and_one_downstream_more(data, region):
    sites = beside(data, 1, 1.03, 1.5, 4, 6)
    result = floodfreq.predict(region, sites, explain=True)
    own = floodfreq.fit(data[0].query("station == @GAUGE"))["design_floods"]
    at_gauge = result["site_predictions"].query("site == 'x1'")
    for name, column in (("design_m3s", "estimate_m3s"), *((name, name) for name in own.filter(like="_m3s"))):
        np.testing.assert_allclose(at_gauge[name], own[column], rtol=1e-6)
    floods, alone = design(result), design(floodfreq.predict(region, sites.drop(columns="gauge")))
    assert alone.loc["x1", "estimate_m3s"] < 0.95 * floods.loc["x1", "estimate_m3s"]
    assert floods["design_m3s"][:4].is_monotonic_increasing
    assert floods["gauge_weight"].is_monotonic_decreasing
    assert floods.loc["x6", "design_m3s"] == pytest.approx(alone.loc["x6", "design_m3s"])
    assert "the gauge 2.10 is not used" in floods.loc["x6", "cautions"]
    assert list(floods)[-2:] == ["design_lskm2", "design_m3s"]
    assert result.curve("x1.5", 24).level(100) == pytest.approx(floods.loc["x1.5", "design_m3s"])
    parts = result["site_explanations"].query("kind == 'river_gauge'").set_index("site")
    np.testing.assert_allclose(parts["effect_pct"], 100 * floods["gauge_weight"][:4])
    assert set(parts["years"]) == {25}


def test_a_site_without_a_gauge_is_as_if_alone_and_a_wrong_gauge_is_named(data, region):
    sites = beside(data, 1.1, 1.2, 1.3, 1.4).assign(gauge=[GAUGE, None, "n/a", "2.100"])
    result = floodfreq.predict(region, sites)
    alone = design(floodfreq.predict(region, sites.drop(columns="gauge")))
    np.testing.assert_allclose(design(result)["design_m3s"][1:], alone["design_m3s"][1:3])
    assert "no gauge '2.100'. Did you mean '2.10'?" in " ".join(result["site_notes"]["note"])
    with pytest.raises(InputError, match=r"no gauge '2\.100'"):
        floodfreq.predict(region, sites[3:])


@pytest.mark.parametrize(
    ("names", "gauge"),
    [("site,gauge", "0042"), ("id,Gauge", "42"), ("site_id,GAGE", "42.0"), ("station,gauge", "'0042")],
)
def test_the_column_is_found_as_people_write_it(data, region, tmp_path, names, gauge):
    area = data[1].loc["0042", "area_km2"]
    (tmp_path / "sites.csv").write_text(f"{names},area_km2,rainfall,easting,northing\nweir,{gauge},{area},900,5,5\n")
    flood = design(floodfreq.predict(region, tmp_path / "sites.csv")).loc["weir"]
    assert (flood["gauge"], flood["gauge_weight"]) == ("0042", 1)


def test_a_column_that_may_mean_the_gauge_is_not_passed_over_in_silence(data, region):
    notes = floodfreq.predict(region, beside(data, 1).rename(columns={"gauge": "gauge_id"}))["site_notes"]
    assert "gauge_column_unread" in set(notes["finding"])


@pytest.mark.parametrize("model", ["index_flood", "qrt"])
def test_any_model_keeps_its_gauges_when_it_is_saved_or_pickled(data, tmp_path, model):
    data[1].to_csv(tmp_path / "catchments.csv")
    region = floodfreq.fit_region(data[0], tmp_path / "catchments.csv", model=model, predictors=["area_km2"])
    (tmp_path / "catchments.csv").unlink()
    sites = beside(data, 1.3)
    copy = pickle.loads(pickle.dumps(region))
    expected = floodfreq.predict(region, sites)["site_predictions"]
    assert (expected["gauge_weight"] > 0).all()
    for source in (copy, region.save(tmp_path / "saved")):
        pd.testing.assert_frame_equal(floodfreq.predict(source, sites)["site_predictions"], expected)
    shutil.rmtree(tmp_path / f"saved/models/{model}.gauges")
    with pytest.raises(InputError, match="no design floods of the gauges"):
        floodfreq.predict(tmp_path / "saved", sites)


def test_a_model_without_coordinates_does_not_read_them(data, region, tmp_path):
    region.save(tmp_path)
    floodfreq.fit_region(*data, model="loglinear", predictors=["area_km2"]).save(tmp_path)
    sites = pd.DataFrame({"site": ["a"], "area_km2": 50, "easting": "unknown", "northing": "unknown"})
    assert len(design(floodfreq.predict(tmp_path, sites, model="loglinear"))) == 1


def test_the_area_of_a_fit_only_scales_what_its_table_of_descriptors_predicts(region):
    site = pd.DataFrame({"site": ["data"], "area_km2": 100, "rainfall": 1200, "easting": 30, "northing": 30})
    specific = design(floodfreq.predict(region, site))["estimate_lskm2"].item()
    record = pd.DataFrame({"year": range(2000, 2012), "duration_h": 24, "discharge_m3s": gev_sample(12)})
    levels = floodfreq.fit(record, regional=region, site=site, area=400)["return_levels"]
    flood = levels.query("model == 'ensemble' and duration_h == 24 and return_period == 100")["estimate_m3s"].item()
    assert flood == pytest.approx(0.4 * specific)


def test_a_transfer_takes_the_regions_exponent(region):
    transfers = floodfreq.fit(gev_sample(30), area=100, site_area=150, regional=region)["transfers"]
    # The law of `write_region`.
    assert transfers["area_exponent"].item() == pytest.approx(0.8, abs=0.07)
    assert transfers["exponent_source"].item() == "region"


def test_one_site_needs_no_table(data, region):
    table = beside(data, 1.2).drop(columns="rainfall")
    site = table.iloc[0]
    options = {"area": site["area_km2"], "at": (site["easting"], site["northing"]), "gauge": GAUGE, "site_name": "x1.2"}
    expected = floodfreq.predict(region, table)["site_predictions"]
    pd.testing.assert_frame_equal(floodfreq.predict(region, **options)["site_predictions"], expected)
    for wrong, message in (
        ({"area": 50}, "needs its place"),
        ({"at": "5,5"}, "needs its catchment's area"),
        ({"area": 50, "at": "5"}, "two numbers"),
        ({"area": 50, "at": "5,6000"}, "northing as 6000, far outside"),
        ({"area": 50, "sites": table}, "one or the other"),
        ({}, "Give a table of sites"),
    ):
        with pytest.raises(InputError, match=message):
            floodfreq.predict(region, **wrong)
