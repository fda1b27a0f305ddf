import numpy as np
import pandas as pd
import pytest

import floodfreq
from floodfreq import InputError
from floodfreq.atsite.qdf.extrapolation import with_form_error

from support import gev_sample, shared, write_maxima


def ratios_to_daily(tables):
    levels = tables["return_levels"].pivot(index="return_period", columns="model", values="estimate_m3s")
    return levels.div(levels["gev"], axis=0)


def test_fullers_and_sangals_formulas_give_their_closed_forms(tmp_path):
    flow = pd.Series(1.0, pd.date_range("2001", "2020-12-31", name="date"), name="discharge_m3s")
    for year, flood in zip(range(2001, 2021), gev_sample(20), strict=True):
        flow[f"{year}-05-01" : f"{year}-05-03"] = flood * np.array([0.3, 1, 0.5])
    flow.to_csv(tmp_path / "river.csv")
    ratios = ratios_to_daily(floodfreq.fit(tmp_path / "river.csv", model="gev,fuller,sangal", area=100))
    np.testing.assert_allclose(ratios["fuller"], 1 + 2.66 / 100**0.3)
    np.testing.assert_allclose(ratios["sangal"], (4 - 0.3 - 0.5) / 2)


@pytest.mark.long_simulation
def test_the_regression_is_nearer_to_american_peaks_than_fullers_formula(tmp_path):
    folder, errors = shared("regions/usa_peak_daily"), []
    maxima = pd.read_csv(folder / "maxima.csv.gz").pivot(
        index=["station", "year"], columns="duration_h", values="discharge_m3s"
    )
    for station, area in pd.read_csv(folder / "catchments.csv", index_col="station")["area_km2"].dropna()[::15].items():
        floods = maxima.loc[station].dropna()
        path = write_maxima(tmp_path / "river.csv", floods[24].to_numpy(), 1900, duration_h=24)
        ratios = ratios_to_daily(floodfreq.fit(path, model="gev,fuller,peak_from_daily", area=area, return_periods=2))
        errors.append(np.log(ratios.iloc[0] * floods[24].median() / floods[0].median()).abs())
    errors = pd.DataFrame(errors).mean()
    assert errors["peak_from_daily"] < 0.7 * min(errors["fuller"], errors["gev"])


def test_a_method_that_lacks_its_input_says_which(tmp_path):
    path = write_maxima(tmp_path / "river.csv", gev_sample(30), duration_h=24)
    with pytest.raises(InputError, match="Add area"):
        floodfreq.fit(path, model="peak_from_daily")
    with pytest.raises(InputError, match="needs a daily record"):
        floodfreq.fit(path, model="sangal")


def test_the_form_error_grows_with_the_distance_and_keeps_the_order():
    def draws_at(duration):
        return np.full((1, 4000), 100 / (1 + 0.01 * duration))

    draws = np.array(
        [with_form_error(draws_at, hours, (24, 48), np.array([2.0]), 1)[0] for hours in (0, 12, 24, 48, 96)]
    )
    spreads = np.log(draws).std(axis=1)
    assert spreads[0] > spreads[1] > 0.03
    assert spreads[2:4] == pytest.approx(0, abs=1e-12)
    assert spreads[4] > 0.03
    assert (np.diff(draws, axis=0) <= 0).all()
