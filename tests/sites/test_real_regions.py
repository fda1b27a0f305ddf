"""The ready-made regions on their real data."""

import io

import pandas as pd
import pytest

from floodfreq.study.ready.kept import KeptRegion
from floodfreq.study.ready.registry import REGIONS

from support import command, shared

pytestmark = pytest.mark.whole_study


def test_norway_has_the_listed_facts_and_finds_the_flood_of_a_gauge_from_its_place(monkeypatch, tmp_path):
    monkeypatch.setenv("FLOODFREQ_DATA", str(shared("data")))
    # NVE's Narsjø, whose median daily flood the authors have fitted.
    gauge = pd.read_csv(shared("data/norway/gamfelt_catchment_covariates.csv")).set_index("ID").loc["2-11"]
    posteriors = pd.read_csv(shared("reference/norway_gev_posteriors.csv")).set_index(["station", "duration_h"])
    published = posteriors.query("parameter == 'median_lskm2'").loc[("2-11", 24), "mean"]
    options = ("--return-periods", 2)
    printed = command(
        "predict", "norway", "--area", gauge["A"], "--at", f"{gauge['X_long']},{gauge['Y_lat']}", *options
    )
    flood = pd.read_csv(io.StringIO(printed.stdout)).set_index("duration_h").loc[24]
    assert flood["lower_lskm2"] < published < flood["upper_lskm2"]

    row = f"{gauge['A']},{gauge['X_utm']},{gauge['Y_utm']}"
    (tmp_path / "sites.csv").write_text(f"site,area_km2,X_utm,Y_utm,gauge\nfree,{row},\nbeside,{row},2-11\n")
    printed = command("predict", "norway", tmp_path / "sites.csv", *options)
    floods = pd.read_csv(io.StringIO(printed.stdout)).query("duration_h == 24").set_index("site")["estimate_lskm2"]
    assert floods["free"] == pytest.approx(flood["estimate_lskm2"], rel=0.01)
    assert floods["beside"] == pytest.approx(published, rel=0.02)
    assert "The gauge 2-11 is 0 km from free" in printed.stderr
    assert_has_its_facts("norway")


@pytest.mark.parametrize(("name", "place"), [("usa", "-79.5,38.2"), ("australia", "152.8,-27.2")])
def test_one_command_gives_a_culverts_peak(monkeypatch, name, place):
    monkeypatch.setenv("FLOODFREQ_DATA", str(shared("data")))
    printed = command("predict", name, "--area", 12, "--at", place, "--return-periods", 100)
    peak = pd.read_csv(io.StringIO(printed.stdout)).set_index("duration_h").loc[0]
    # A catchment of 12 km² cannot shed more than a rain of 200 mm an hour.
    assert 1 < peak["lower_m3s"] < peak["estimate_m3s"] < peak["design_m3s"] < 200 * 12 / 3.6
    assert_has_its_facts(name)


def assert_has_its_facts(name):
    about, facts = KeptRegion(REGIONS[name]).about, REGIONS[name].facts
    assert len(about.stations) == facts["stations"]
    assert {column: pytest.approx(limits, rel=1e-3) for column, limits in facts["ranges"].items()} == about.ranges
