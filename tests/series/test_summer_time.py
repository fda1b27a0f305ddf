"""A record on a local clock gives the floods of the same record in UTC."""

import numpy as np
import pandas as pd
import pytest

from support import findings_of, floods_by_year, maxima_of_text

AUTUMNS = {
    "Europe/Oslo": "2001-10-28 01:00",
    "America/Chicago": "2001-10-28 07:00",
    "Australia/Sydney": "2001-03-24 16:00",
}


@pytest.mark.parametrize("zone", AUTUMNS)
@pytest.mark.parametrize("step", ["h", "15min"])
@pytest.mark.parametrize("order", ["as logged", "sorted", "reversed"])
def test_a_flood_in_the_repeated_hour_keeps_every_reading(tmp_path, zone, step, order):
    times = pd.date_range("2001-01-01", "2001-12-31", freq=step, tz="UTC")
    hours = (times - pd.Timestamp(AUTUMNS[zone], tz="UTC")) / pd.Timedelta("1h")
    flow = pd.Series(2 + 100 * np.exp(-(((hours + 0.3) / 1.5) ** 2)), times, name="q").round(3)
    local = flow.tz_convert(zone).tz_localize(None).rename_axis("time")
    local = {"as logged": local, "sorted": local.sort_index(kind="stable"), "reversed": local[::-1]}[order]
    tables = maxima_of_text(tmp_path, local.to_csv(), durations=[3])
    expected = flow.rolling(len(flow[:"2001-01-01 02:59"])).mean().max()
    assert floods_by_year(tables) == {2001: pytest.approx(expected)}
    assert len(findings_of(tables, "summer_time")) == 1
    assert findings_of(tables, "conflicting_times").empty


def test_a_row_that_is_merely_repeated_moves_no_time(tmp_path):
    flow = pd.Series(2.0, pd.date_range("2001-01-01", "2001-12-31", freq="h"), name="q").rename_axis("time")
    flow["2001-07-01 12:00"] = 9
    tables = maxima_of_text(tmp_path, pd.concat([flow[:"2001-10-28 02:00"], flow["2001-10-28 02:00":]]).to_csv())
    assert tables["annual_maxima"]["time"][0] == "2001-07-01 12:00"
    assert findings_of(tables, "summer_time").empty
