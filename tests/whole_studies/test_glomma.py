"""The study glomma against Johansen (2004)."""

import numpy as np
import pytest
import yaml

from support import ROOT, floodfreq, result_table, shared


def test_glomma(tmp_path, open_page):
    study = yaml.safe_load((ROOT / "config" / "glomma.yaml").read_text())
    study["bivariate"] |= {"bootstrap_samples": 100, "stations": ["elverum"]}
    (tmp_path / "s.yaml").write_text(yaml.safe_dump(study | {"atsite": {"models": []}}))
    result = floodfreq(
        "run", tmp_path / "s.yaml", "--out", tmp_path / "out", env={"FLOODFREQ_DATA": str(shared("data"))}
    )
    assert result.returncode == 0, result.stderr
    fits = result_table(tmp_path / "out", "bivariate_fits")
    assert list(fits.columns) == "station pair model parameter estimate lower upper aic".split()
    alpha = fits.query("station == 'elverum-thesis' and model == 'logistic' and parameter == 'alpha'").iloc[0]
    assert alpha["lower"] < alpha["estimate"] == pytest.approx(0.746, abs=0.01)
    peaks = (
        result_table(tmp_path / "out", "seasonal_events")
        .pivot(index="year", columns="station", values="peak_m3s")
        .dropna()
    )
    assert len(peaks) == 16
    np.testing.assert_allclose(peaks["elverum"], peaks["elverum-thesis"], rtol=0.06)
    events = result_table(tmp_path / "out", "seasonal_events").set_index(["station", "year"])
    assert (events.loc["elverum", "volume_m3"] / events.loc["elverum-thesis", "volume_m3"] - 1).abs().median() < 0.12
    assert (events.loc["elverum", "total_volume_m3"] > events.loc["elverum", "volume_above_base_m3"]).all()
    page, problems = open_page(tmp_path / "out" / "report.html")
    assert page.locator("#bivariate img").count() == 4
    assert problems == []
