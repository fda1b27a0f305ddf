"""A missing descriptor costs only what it knew, and no station counts twice."""

import numpy as np
import pandas as pd
import pytest

import floodfreq
from floodfreq.regional.core.predictors import Predictor
from floodfreq.regional.models.ensemble.model import Ensemble

from support import findings_of, shared, simulated_region

PERIODS = np.array([2.0, 100.0])
PLACES = ("east", "north")
pytestmark = pytest.mark.filterwarnings("ignore::floodfreq.errors.FloodfreqWarning")


@pytest.fixture(scope="module")
def region():
    return simulated_region(50, durations=(24.0,))[0]


@pytest.fixture(scope="module")
def tables(region):
    areas = region.maxima["station"].map(region.descriptors["area_km2"])
    maxima = region.maxima.assign(discharge_m3s=region.maxima["discharge_lskm2"] * areas / 1000)
    return maxima.drop(columns="discharge_lskm2"), region.descriptors.reset_index()


def fitted(region, names, places=PLACES):
    return Ensemble(tuple(map(Predictor, names)), 1, places).fit(region)


@pytest.mark.parametrize("missing", [["rain"], ["rain", "noise"], ["rain", "east", "north"]])
def test_a_site_with_gaps_gets_the_floods_of_a_model_fitted_to_what_it_has(region, missing):
    names = ["area_km2", "rain", "noise"]
    sites = simulated_region(6, durations=(24.0,), seed=1)[0].descriptors
    gappy = sites.copy()
    gappy.loc[sites.index[::2], missing] = np.nan
    model = fitted(region, names)
    reduced = fitted(region, [name for name in names if name not in missing], None if "east" in missing else PLACES)
    levels = model.predict(gappy)[24].levels(PERIODS, 0.95)
    np.testing.assert_allclose(levels[::2], reduced.predict(sites)[24].levels(PERIODS, 0.95)[::2], rtol=1e-6)
    np.testing.assert_allclose(levels[1::2], model.predict(sites)[24].levels(PERIODS, 0.95)[1::2], rtol=1e-6)


@pytest.mark.parametrize("name", ["s007", "my gauge"])
def test_a_station_of_the_region_is_joined_with_a_region_that_has_not_seen_it(tables, name):
    maxima, catchments = tables
    is_own = maxima["station"] == "s007"
    record, site = maxima[is_own].assign(station=name)[:12], catchments[7:8].assign(station=name).round(2)
    results = [
        floodfreq.fit(record, regional=floodfreq.fit_region(floods, catchments, coordinates=PLACES), site=site)
        for floods in (maxima, maxima[~is_own])
    ]
    pd.testing.assert_frame_equal(*(result["return_levels"] for result in results), rtol=1e-6)
    combined = results[0]["return_levels"].query("model == 'combined'")
    columns = ["estimate_m3s", "lower_m3s", "upper_m3s"]
    np.testing.assert_allclose(combined[columns], results[0]["design_floods"][columns])
    assert set(results[0]["design_floods"]["source"]) == {"gev+ensemble"}


def test_a_model_that_cannot_forget_a_station_is_not_joined_with_it(tables):
    maxima, catchments = tables
    stored = floodfreq.fit_region(maxima, catchments, model="index_flood", predictors=["area_km2", "rain"])
    result = floodfreq.fit(maxima[maxima["station"] == "s007"], regional=stored, site=catchments[7:8])
    assert set(result["design_floods"]["source"]) == {"gev"}
    assert len(findings_of(result, "counted_twice")) == 1


@pytest.mark.long_simulation
@pytest.mark.parametrize(("country", "largest_rmse"), [("france", 0.44), ("ontario", 0.34)])
def test_countries_whose_stations_lack_descriptors(country, largest_rmse):
    files = (shared(f"regions/{country}/{name}") for name in ("maxima.csv.gz", "catchments.csv"))
    medians = floodfreq.fit_region(*files, coordinates=["longitude", "latitude"], cross_validate=True)["cv_predictions"]
    assert len(medians) == len(pd.read_csv(shared(f"regions/{country}/catchments.csv")))
    assert np.sqrt(np.mean(np.log(medians["observed"] / medians["predicted"]) ** 2)) <= largest_rmse
    assert 0.85 <= medians["observed"].between(medians["lower"], medians["upper"]).mean() <= 0.95
