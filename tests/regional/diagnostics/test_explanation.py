"""What the models find in a region with a known law and two subregions."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from floodfreq.regional.core.predictors import Predictor
from floodfreq.regional.core.region import SUBREGION
from floodfreq.regional.diagnostics.explanation import likelihood_ranking, partial_responses
from floodfreq.regional.diagnostics.variants import try_variants
from floodfreq.regional.models.gam import Gam
from floodfreq.regional.models.index_flood import IndexFlood

from support import simulated_region

PREDICTORS = tuple(map(Predictor.parse, ["noise", "log(area_km2)", "rain"]))


@pytest.fixture(scope="module")
def simulated():
    region, folds, truth = simulated_region()
    sides = np.where(region.descriptors["rain"] > 0.5, "wet", "dry")
    return replace(region, descriptors=region.descriptors.assign(**{SUBREGION: sides})), folds, truth


def test_subregions_get_their_own_growth_curves(simulated):
    region, _, truth = simulated
    sites = region.descriptors.groupby(SUBREGION).head(1).sort_values(SUBREGION)
    sites = pd.concat([sites, sites[:1].assign(**{SUBREGION: "elsewhere"})])
    levels = IndexFlood(PREDICTORS).fit(region).predict(sites)[24].levels(np.array([2.0, 100.0]))
    spread = np.exp(truth["beta"]).groupby(region.descriptors[SUBREGION]).mean()
    true = 1 + np.r_[spread, spread.mean()] * (stats.genextreme.isf(0.01, -0.1) - stats.genextreme.median(-0.1))
    np.testing.assert_allclose(levels[:, 1] / levels[:, 0], true, rtol=0.06)


def test_the_ranking_and_residuals_follow_the_truth(simulated):
    region, gam = simulated[0], Gam(PREDICTORS)
    gains = likelihood_ranking(gam, region).query("duration_h == 1").set_index("predictor")["gain"]
    assert 10 * gains["noise"] < min(gains["rain"], gains["log(area_km2)"])
    rain = partial_responses(gam, region, 0.9)[1].query("duration_h == 1 and predictor == 'rain'")
    assert np.polyfit(rain["value"], rain["residual"], 1)[0] == pytest.approx(1, abs=0.15)


def test_variants_lose_what_they_should(simulated):
    region, folds, _ = simulated
    table = try_variants(lambda fold: Gam(PREDICTORS[1:]), region, folds, 1000, 1)
    crps = table.query("metric == 'crps' and duration_h == 1").set_index("variant")
    assert crps.loc["other_duration", "p_value"] < 0.01
    assert crps.loc["other_duration", "value"] > crps.loc["other_duration_rescaled", "value"] > crps["gam_value"].max()
    assert crps.loc["by_region", "stations"] == 100
