"""The ready-made regions. Most tests put a small invented data set in the place of the American one."""

import io
import types

import numpy as np
import pandas as pd
import pytest

import floodfreq
from floodfreq import InputError
from floodfreq.design.sites.peaks import Peaks
from floodfreq.distributions.lognormal import Lognormal
from floodfreq.regional.core.curves import LognormalCurves
from floodfreq.regional.models.ensemble.model import Ensemble
from floodfreq.study.ready import building, kept
from floodfreq.study.ready.registry import REGIONS

from support import command, gev_sample, write_region

pytestmark = pytest.mark.filterwarnings("ignore::floodfreq.FloodfreqWarning")

CULVERT = {"area": 20, "at": (-95, 35), "return_periods": [100]}


def invented_data(pinned, output):
    write_region(output, 14)
    catchments = pd.read_csv(output / "catchments.csv", dtype={"station": str})
    degrees = {"longitude": catchments.pop("easting") / 10 - 100, "latitude": catchments.pop("northing") / 10 + 30}
    catchments.assign(**degrees).to_csv(output / "catchments.csv", index=False)


@pytest.fixture(scope="module")
def cache(tmp_path_factory):
    folder = tmp_path_factory.mktemp("regions")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FLOODFREQ_CACHE", str(folder))
        patch.setattr(building, "DATASETS", {"usa": types.SimpleNamespace(pins=[], build=invented_data)})
        first = command("predict", "usa", "--area", 20, "--at", "-95,35", "--return-periods", 100)
        assert "3/5 Fitting the regional model" in first.stderr
        yield folder, pd.read_csv(io.StringIO(first.stdout))


def culvert(**options):
    return floodfreq.predict("usa", **CULVERT | options)["site_predictions"]


def test_the_second_use_fits_nothing_and_gives_the_same(cache, monkeypatch):
    monkeypatch.setattr(Ensemble, "fit", None)
    floods = culvert().set_index("duration_h")
    np.testing.assert_allclose(floods["design_m3s"], cache[1]["design_m3s"], rtol=1e-9)
    assert (floods.loc[0].filter(like="_m3s") > floods.loc[24].filter(like="_m3s")).all()
    assert "peak_from_daily" in floods.loc[0, "cautions"]
    assert floods["cautions"].str.contains("not a national method").all()


def test_a_damaged_or_outdated_region_is_fitted_again(cache, monkeypatch):
    regions = cache[0] / "regions"
    for path in regions.rglob("*.npz"):
        path.write_bytes(path.read_bytes()[:500])
    np.testing.assert_allclose(culvert()["design_m3s"], cache[1]["design_m3s"], rtol=1e-9)
    (first,) = regions.glob("usa-*")
    monkeypatch.setattr(kept, "package_digests", lambda: {"a.py": "changed"})
    assert kept.KeptRegion(REGIONS["usa"]).folder != first


def test_a_cache_that_cannot_be_written_is_named(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("FLOODFREQ_CACHE", str(tmp_path / "file"))
    with pytest.raises(InputError, match="Set FLOODFREQ_CACHE"):
        culvert()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"at": (2.3, 48.9)}, "outside the region usa"),
        ({"at": (35, -95)}, "Did you mean -95,35"),
        ({"at": (95, 35)}, "Did you mean -95,35"),
        ({"at": (500_000, 4e6)}, "outside the region usa"),
        ({"area": 0.01}, "far outside the region"),
        ({"area": 2e6}, "Check that it is in km²"),
    ],
)
def test_a_site_far_outside_is_refused(cache, options, message):
    with pytest.raises(InputError, match=message):
        culvert(**options)


def test_a_table_loses_only_its_far_sites_and_may_name_its_columns_otherwise(cache):
    sites = pd.DataFrame({"site": ["near", "east", "far"], "area_km2": 20, "Lon": [-95, 265, 10], "lat": 35})
    result = floodfreq.predict("USA", sites, return_periods=[100])
    np.testing.assert_allclose(result["site_predictions"]["design_m3s"], np.tile(cache[1]["design_m3s"], 2), rtol=1e-9)
    assert "far is not predicted" in " ".join(result["site_notes"]["note"])


def test_a_record_of_peaks_is_weighed_with_the_derived_peaks(cache):
    peaks = pd.DataFrame({"year": range(2000, 2008), "peak_m3s": gev_sample(8) / 4})
    result = floodfreq.fit(peaks, regional="usa", area=20, at=(-95, 35), return_periods=[100])
    levels = result["return_levels"].query("duration_h == 0").set_index("model")
    assert levels.loc["ensemble", "estimate_m3s"] == pytest.approx(cache[1]["estimate_m3s"][0])
    assert set(result["design_floods"]["source"]) == {"gev+ensemble"}


def test_a_folder_of_models_goes_before_the_region_of_its_name(cache, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_region(tmp_path / "usa")
    assert set(culvert()["model"]) == {"ensemble"}
    floodfreq.fit_region("usa/maxima.csv", "usa/catchments.csv", model="loglinear", predictors=["area_km2"]).save("usa")
    assert set(culvert(at=None)["model"]) == {"loglinear"}


def test_the_peaks_have_the_errors_of_both_the_daily_flood_and_the_ratio():
    def at(variates):
        return Lognormal(np.log(200) + 0.25 * variates[None], np.full((1, variates.size), 0.4))

    rng = np.random.default_rng(1)
    peaks = Peaks.of(LognormalCurves(at), np.array([15.0]))
    variates, errors, deviates = rng.gumbel(size=400_000), *rng.normal(size=(2, 400_000))

    def simulated(variate):
        """By the equation of docs/at-site.md."""
        log_ratio = np.maximum(np.exp(peaks.centres + 0.38 * deviates) - 0.1, 0)
        return 200 * np.exp(0.25 * variate + 0.4 * errors + log_ratio + 0.02 * (np.clip(variate, 0.3665, 4.6) - 0.3665))

    hundred = np.array([100.0])
    found = [peaks.levels(hundred, share).item() for share in (0.05, 0.5, 0.95)]
    np.testing.assert_allclose(found, np.quantile(simulated(4.6), [0.05, 0.5, 0.95]), rtol=0.05)
    assert 100 * np.mean(simulated(variates) > peaks.predictive_levels(hundred).item()) == pytest.approx(1, abs=0.12)


def test_the_list_needs_no_data_and_explains_every_descriptor():
    text = command("regions").stdout
    for region in REGIONS.values():
        assert f"{region.name}: {region.facts['stations']} gauges" in text
        assert region.credit in " ".join(text.split())
        assert set(region.facts["ranges"]) - {"area_km2", "longitude", "latitude"} <= set(
            region.study().report.descriptors
        )
    assert "Did you mean 'norway'" in command("regions", "norwya").stderr


@pytest.mark.whole_study
def test_the_sheet_has_the_printed_flood_its_gauges_and_the_cautions(cache, tmp_path, open_page):
    result = command(
        "predict", "usa", "--area", 200, "--at", "-95,35", "--gauge", "2.1", "--report", tmp_path / "a.html"
    )
    flood = pd.read_csv(io.StringIO(result.stdout)).set_index(["duration_h", "return_period"]).loc[0, 100]
    page, problems = open_page(tmp_path / "a.html")
    assert page.inner_text(".headline strong") == f"{flood['design_m3s']:.0f} m³/s"
    assert f"on the site's river has a weight of {flood['gauge_weight']:.0%}" in page.inner_text("#site-explanation")
    assert page.inner_text("#site-explanation").count("weight of") == 6
    assert "not a national method" in page.inner_text(".cautions")
    assert "near-natural" in page.inner_text("#treatments")
    assert problems == []
