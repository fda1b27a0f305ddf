import warnings

import numpy as np
import pandas as pd
import pytest
import xarray
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure

import floodfreq
from floodfreq import FloodfreqWarning, InputError

from support import gev_sample, hourly_flow

BOUNDS = ["estimate_m3s", "lower_m3s", "upper_m3s"]


@pytest.mark.long_simulation
@settings(max_examples=8)
@given(
    seed=st.integers(0, 999),
    size=st.integers(8, 60),
    scale=st.sampled_from([1e-3, 1.0, 1e3]),
    digits=st.sampled_from([3, 12]),
)
def test_the_same_maxima_give_the_same_floods_whichever_way_they_come(seed, size, scale, digits, tmp_path_factory):
    floods = (scale * gev_sample(size, seed=seed)).round(digits)
    series = pd.Series(floods, np.arange(1950, 1950 + size))
    frame = pd.DataFrame({"year": series.index, "discharge_m3s": floods})
    frame.to_csv(path := tmp_path_factory.mktemp("forms") / "river.csv", index=False)
    expected = floodfreq.fit(path)["return_levels"][BOUNDS]
    by_year = xarray.DataArray(floods, {"year": series.index}, attrs={"units": "m3 s-1"})
    with_gap = np.ma.masked_invalid(np.r_[np.nan, floods])
    for data in (
        frame,
        frame[::-1],
        frame.set_index("year"),
        series,
        series.astype("Float64"),
        floods,
        list(floods),
        with_gap,
        by_year,
    ):
        pd.testing.assert_frame_equal(floodfreq.fit(data)["return_levels"][BOUNDS], expected)


@pytest.mark.parametrize("zone", [None, "UTC", "Europe/Oslo", "America/Denver"])
@pytest.mark.parametrize("step", ["h", "D"])
def test_a_record_has_the_maxima_of_pandas_in_any_time_zone(zone, step):
    flow = hourly_flow(freq=step)
    flow.iloc[100:103] = np.nan
    zoned = flow.set_axis(pd.date_range(flow.index[0], periods=len(flow), freq=step, tz=zone))
    expected = flow.groupby(flow.index.year).max()
    for data in (zoned, zoned.rename(None).astype("Float64"), zoned.rename_axis("when").reset_index()):
        maxima = floodfreq.maxima(data, durations=0 if step == "h" else 24)["annual_maxima"]
        np.testing.assert_allclose(maxima["discharge_m3s"], expected)
    assert list(pd.to_datetime(maxima["time"]).dt.date) == list(flow.groupby(flow.index.year).idxmax().dt.date)


def test_a_name_or_an_attribute_states_the_unit_and_a_level_is_refused():
    flow = hourly_flow(freq="D")
    plain = floodfreq.maxima(flow)["annual_maxima"]["discharge_m3s"]
    with_attribute = xarray.DataArray.from_series(flow.rename("q")).assign_attrs(units="ft3/s")
    for data, options in ((flow.rename("flow_cfs"), {}), (flow.rename(None), {"unit": "ft3/s"}), (with_attribute, {})):
        np.testing.assert_allclose(
            floodfreq.maxima(data, **options)["annual_maxima"]["discharge_m3s"], plain * 0.3048**3
        )
    with pytest.raises(InputError, match=r"^data.*level"):
        floodfreq.maxima(flow.rename("water level (m)"))


def test_stations_keep_their_names():
    flow = hourly_flow(freq="D")
    wide = pd.DataFrame({"04165500": flow, "2.10": 2 * flow})
    long = wide.rename_axis(columns="station").stack().rename("discharge_m3s")
    for data in (wide, long, long.to_xarray()):
        assert list(floodfreq.maxima(data)["annual_maxima"]["station"].unique()) == ["04165500", "2.10"]
    assert set(floodfreq.maxima(flow, station="007")["annual_maxima"]["station"]) == {"007"}


@pytest.mark.parametrize(
    "data", [np.ones((9, 9)), pd.Series(dtype=float), [], None, 5.0, [1.0, 2.0], np.full(20, np.nan), [-5.0] * 20]
)
def test_what_is_no_record_gets_a_message(data):
    with pytest.raises(InputError):
        floodfreq.fit(data)


def test_a_finding_that_changes_the_answer_warns_the_caller():
    with warnings.catch_warnings(action="error"):
        floodfreq.fit(gev_sample(40, seed=1))
    with pytest.warns(FloodfreqWarning, match="year_dropped at data in 2003") as caught:
        floodfreq.maxima(hourly_flow(end="2003-03-01", freq="D"))
    assert caught[0].filename == __file__


def test_results_draw_and_show_themselves():
    floods = gev_sample(30)
    history = pd.DataFrame({"first_year": [1900], "last_year": 1949, "threshold_m3s": 400})
    result = floodfreq.fit(
        pd.Series(floods, range(1950, 1980)), station="<b>", history=history, return_periods=np.array([2, 100])
    )
    curve, observed = result.plot(ax=Figure().subplots()).lines
    at_asked = np.interp(-np.log(-np.log([0.5, 0.99])), *curve.get_data())
    np.testing.assert_allclose(at_asked, result["return_levels"]["estimate_m3s"])
    np.testing.assert_allclose(observed.get_ydata(), np.sort(floods))
    assert isinstance(result, dict)
    assert "&lt;b&gt;" in result._repr_html_()
    assert "<b>" not in result._repr_html_()
    assert (
        floodfreq.maxima(floods, output_unit="ft3/s").plot(ax=Figure().subplots()).get_ylabel()
        == "Annual maximum (ft³/s)"
    )
    with pytest.raises(InputError, match="no model gumbel"):
        result.plot(model="gumbel", ax=Figure().subplots())
