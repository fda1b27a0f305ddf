import numpy as np
import pandas as pd
import pytest
from scipy import stats

import floodfreq
from floodfreq.atsite.learnt_priors import learn_shape_priors
from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.stations import fit_stations

from support import gev_sample, write_maxima


def records(count, years, shape, scale=30.0):
    floods = gev_sample(count * years, shape, scale=scale).clip(0.1)
    return pd.DataFrame({"station": np.arange(count).repeat(years), "duration_h": 24.0, "discharge_m3s": floods})


@pytest.mark.long_simulation
@pytest.mark.parametrize(
    ("fit_to", "shape", "least_covered", "warned"),
    [
        (None, -0.2, 0.8, (0, 1)),
        (None, 0.1, 0.85, (0, 0.1)),
        (None, 0.3, 0.8, (0, 1)),
        # The large floods alone are fewer, and expose a wrong prior less often.
        (None, 0.5, 0.65, (0.3, 1)),
        ("all", 0.5, 0.65, (0.56, 1)),
    ],
)
def test_the_default_covers_light_and_heavy_tails_and_warns_of_the_extreme(fit_to, shape, least_covered, warned):
    fits = fit_stations(records(400, 40, shape), FitSettings(("gev",), (100.0,), fit_to=fit_to), {})
    truth, levels = stats.genextreme.isf(0.01, -shape, 100, 30), fits.return_levels
    assert ((levels["lower_m3s"] < truth) & (truth < levels["upper_m3s"])).mean() >= least_covered
    assert warned[0] <= sum(finding.code == "extreme_shape" for finding in fits.findings) / 400 <= warned[1]


@pytest.mark.long_simulation
def test_a_region_teaches_its_shape_only_where_the_default_is_wrong():
    settings = FitSettings(("gev",))
    light = learn_shape_priors(records(100, 30, -0.25), settings)
    assert len(light) == 100
    assert (light["shift"] < 0).all()
    assert learn_shape_priors(records(100, 30, 0.05), settings).empty
    assert learn_shape_priors(records(20, 30, -0.25), settings).empty
    assert learn_shape_priors(records(100, 30, -0.25), FitSettings(("gev",), published_priors=True)).empty

    def error(**learnt):
        levels = fit_stations(records(100, 30, -0.25), FitSettings(("gev",), (100.0,)), {}, **learnt).return_levels
        return np.abs(levels["estimate_m3s"] - stats.genextreme.isf(0.01, 0.25, 100, 30)).mean()

    assert error(shape_priors=light) < 0.7 * error()


def test_a_narrow_prior_holds_the_shape_of_the_distribution_that_it_is_meant_for(tmp_path):
    path = write_maxima(tmp_path / "river.csv", gev_sample(40))
    for model, prior in (("gev", "-0.3,0.001"), ("lp3", [-0.3, 0.001]), ("glo,gev", {"gev": "-0.3, 0.001"})):
        shapes = floodfreq.fit(path, model=model, shape_prior=prior)["fitted_parameters"].query("parameter == 'shape'")
        is_held = np.isclose(shapes["estimate"], -0.3, atol=0.005)
        assert list(shapes["model"][is_held]) == [model[-3:]]


@pytest.mark.parametrize(
    "options", [{"shape_prior": "0.1"}, {"shape_prior": "0.1,-1"}, {"shape_prior": "nordic", "model": "lp3"}]
)
def test_a_prior_that_makes_no_sense_is_refused(options, tmp_path):
    with pytest.raises(floodfreq.InputError, match="standard deviation"):
        floodfreq.fit(write_maxima(tmp_path / "river.csv", gev_sample(40)), **options)
