"""A few GEV fits run in NumPy. They must give what the compiled code gives, and load none of it."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import floodfreq
from floodfreq.atsite import stations

from support import gev_sample, hourly_flow

pytestmark = pytest.mark.filterwarnings("ignore::floodfreq.FloodfreqWarning")


@settings(max_examples=20)
@given(
    years=st.integers(6, 150),
    shape=st.floats(-0.4, 0.6),
    seed=st.integers(0, 999),
    digits=st.sampled_from([-1, 3]),
    fit_to=st.sampled_from(["large", "all"]),
)
def test_numpy_and_the_compiled_code_give_the_same_floods(years, shape, seed, digits, fit_to):
    floods = gev_sample(years, shape, seed, location=200, scale=90).clip(0).round(digits)
    tables = []
    for most in (12, 0):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(stations, "_MOST_UNCOMPILED_FITS", most)
            tables.append(floodfreq.fit(floods, fit_to=fit_to)["return_levels"])
    pd.testing.assert_frame_equal(*tables, rtol=1e-7)


def test_the_fit_of_a_daily_record_loads_no_compiler(tmp_path):
    hourly_flow("1981-01-01", "2010-12-31", freq="D").to_csv(tmp_path / "river.csv")
    code = (
        "import atexit, sys; from floodfreq.cli.main import main\n"
        "atexit.register(lambda: print('numba' in sys.modules)); main()"
    )
    printed = subprocess.check_output([sys.executable, "-c", code, "fit", tmp_path / "river.csv"], text=True)
    assert printed.splitlines()[0].startswith("station,")
    assert printed.splitlines()[-1] == "False"


@given(seed=st.integers(0, 999), days=st.sampled_from([1, 2, 3, 7, 30]))
def test_the_maxima_of_whole_days_are_those_of_a_rolling_mean(seed, days):
    flow = hourly_flow("2001-01-01", "2004-12-31", seed, freq="D")
    flow.iloc[np.random.default_rng(seed).choice(flow.size, 4)] = np.nan
    # So that no largest window lies across New Year, whose owner is a matter of convention.
    flow[flow.index.month.isin([12, 1])] = 1e-3
    expected = flow.rolling(days, center=True).mean().groupby(flow.index.year).max()
    found = floodfreq.maxima(flow, durations=f"{days}d")["annual_maxima"].set_index("year")["discharge_m3s"]
    np.testing.assert_allclose(found, expected, rtol=1e-9)
