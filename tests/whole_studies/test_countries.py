"""The studies usa and australia, with the ensemble alone."""

import numpy as np
import pandas as pd
import pytest
import yaml

from support import ROOT, UNTIL_TABLES, assert_consistent, floodfreq, result_table, shared


@pytest.mark.parametrize(("name", "largest_rmse"), [("usa", 0.425), ("australia", 0.56)])
def test_the_ensemble_is_accurate_and_calibrated(name, largest_rmse, tmp_path):
    study = yaml.safe_load((ROOT / "config" / f"{name}.yaml").read_text())
    study["regional"] |= {"models": ["ensemble"], "spatial_folds": 0}
    (tmp_path / "s.yaml").write_text(yaml.safe_dump(study | {"atsite": {"models": "gev", "shape_prior": "fixed"}}))
    data, out = {"FLOODFREQ_DATA": str(shared("data"))}, tmp_path / "out"
    result = floodfreq("run", tmp_path / "s.yaml", "--out", out, *UNTIL_TABLES, env=data)
    assert result.returncode == 0, result.stderr
    expected = pd.read_csv(shared(f"regions/{name}/maxima.csv.gz"), dtype={"station": str})
    maxima = expected.merge(result_table(out, "annual_maxima"), "outer", ["station", "year", "duration_h"])
    np.testing.assert_allclose(maxima["discharge_m3s_x"], maxima["discharge_m3s_y"], rtol=1e-5, equal_nan=False)
    medians = result_table(out, "cv_predictions")
    assert np.sqrt(np.mean(np.log(medians["observed"] / medians["predicted"]) ** 2)) <= largest_rmse
    assert 0.87 <= medians["observed"].between(medians["lower"], medians["upper"]).mean() <= 0.93
    ratios = result_table(out, "exceedance_ratios").query("return_period == 100").set_index("catchments")["predictive"]
    assert 0.7 <= ratios["all"] <= 1.4
    assert ratios.between(0.5, 1.7).all()
    design = result_table(out, "design_floods")
    assert set(design["station"]) == set(expected["station"])
    assert_consistent(design.assign(model="design"))
