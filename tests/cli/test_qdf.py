import io

import numpy as np
import pandas as pd
import pytest

import floodfreq as api

from support import assert_consistent, command, gev_sample

DELTA = 0.02


@pytest.fixture(scope="module")
def hourly():
    """Thirty floods whose largest d-hour mean is the peak over 1 + dΔ."""
    times = pd.date_range("1981", "2010-12-31 23:00", freq="h", name="time")
    edges = np.array((times.day_of_year - 150) * 24 + times.hour - 12) + np.array([[-0.5], [0.5]])
    volumes = edges / (1 + 2 * np.abs(edges) * DELTA)
    return pd.Series(gev_sample(30)[times.year - 1981] * (volumes[1] - volumes[0]), times, name="discharge_m3s")


def test_the_hourly_flood_is_estimated_from_a_daily_record(hourly, tmp_path, open_page):
    hourly.resample("D").mean().to_csv(tmp_path / "daily.csv")
    hourly.to_csv(tmp_path / "hourly.csv")
    result = command(
        "fit", tmp_path / "daily.csv", "--model", "javelle", "--durations", "1,24", "--report", tmp_path / "p.html"
    )
    assert result.returncode == 0, result.stderr
    assert "fitted to 24-48-72-96 h" in result.stderr
    assert "extrapolated" in result.stderr
    levels = pd.read_csv(io.StringIO(result.stdout))
    assert set(levels["duration_h"]) == {1, 24}
    assert_consistent(levels)
    # Like the QDF models, this fit takes all floods alike.
    measured = api.fit(tmp_path / "hourly.csv", durations=[1], fit_to="all")["return_levels"]
    np.testing.assert_allclose(levels.query("duration_h == 1")["estimate_m3s"], measured["estimate_m3s"], rtol=0.06)
    page, problems = open_page(tmp_path / "p.html")
    assert page.locator("#durations img").count() == 1
    assert problems == []


def test_daily_means_do_not_pass_for_hourly_floods_in_the_fit(hourly, tmp_path):
    pd.concat([hourly[:"2000"].resample("D").mean(), hourly["2001":]]).to_csv(tmp_path / "mixed.csv")
    tables = api.fit(tmp_path / "mixed.csv", model=["gev", "javelle"], durations=[1, 24, 72])
    assert tables["qdf_parameters"].set_index("parameter")["mean"]["delta1"] == pytest.approx(DELTA, rel=0.15)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"model": "javelle"}, "too few durations to identify javelle. It needs 2, and has 1"),
        ({"model": "double_delta", "durations": [1, 24]}, "too few durations to identify double_delta"),
        ({"model": "qdf_mixture", "fit_durations": "24,48"}, "qdf_mixture needs 3 durations"),
        ({"model": "javelle", "fit_durations": "24,48"}, ": fit_durations has 48 h"),
        ({"model": "gev_isotonic"}, "several durations"),
    ],
)
def test_too_few_durations_are_refused(tmp_path, options, message):
    table = pd.DataFrame({"year": range(1990, 2010), "duration_h": 24, "discharge_m3s": gev_sample(20)})
    table.to_csv(tmp_path / "maxima.csv", index=False)
    with pytest.raises(api.InputError, match=message):
        api.fit(tmp_path / "maxima.csv", **options)
