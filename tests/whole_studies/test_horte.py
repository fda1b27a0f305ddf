"""The study horte against Filipova et al."""

import numpy as np
import pytest
import yaml

from support import ROOT, UNTIL_TABLES, floodfreq, result_table, shared

QUICK = {"years": 10_000, "resamples": 20}


def assert_agrees_with_the_gauge(results):
    levels = result_table(results, "return_levels").query("duration_h in (1, 24) and return_period in (2, 10, 100)")
    levels = levels.set_index(["model", "duration_h", "return_period"])
    simulated, gauged = levels.loc["stochastic_pqrut"], levels.loc["gev"]
    assert len(simulated) == 6
    assert simulated["estimate_m3s"].between(gauged["lower_m3s"], gauged["upper_m3s"]).all()
    assert simulated["estimate_m3s"][1, 10] == pytest.approx(gauged["estimate_m3s"][1, 10], rel=0.12)


def test_horte(tmp_path):
    study = yaml.safe_load((ROOT / "config" / "horte.yaml").read_text())
    study["simulation"] |= QUICK
    (tmp_path / "s.yaml").write_text(yaml.safe_dump(study | {"atsite": {"models": "gev"}}))
    result = floodfreq(
        "run", tmp_path / "s.yaml", "--out", tmp_path / "out", env={"FLOODFREQ_DATA": str(shared("data"))}
    )
    assert result.returncode == 0, result.stderr
    screening = result_table(tmp_path / "out", "screening")
    assert not screening.duplicated().any()
    assert_agrees_with_the_gauge(tmp_path / "out")
    levels = result_table(tmp_path / "out", "return_levels").set_index(["model", "duration_h", "return_period"])
    assert levels["estimate_m3s"]["stochastic_pqrut", 1, 100] >= 180
    facts = result_table(tmp_path / "out", "simulation_facts").set_index("name")["value"]
    assert facts["critical_duration_h"] == 24
    np.testing.assert_allclose(facts.filter(like="correlation"), [0.40, 0.18, 0.04, 0.32], atol=0.02)
    scores = result_table(tmp_path / "out", "reservoir_parameters").set_index("source")["kge"]
    assert scores["calibrated"] >= scores["compared"]


@pytest.mark.parametrize(("name", "area"), [("dornbirnerach", 114.8), ("sieve_fornacina", 830)])
def test_the_same_defaults_agree_with_the_gauge_in_the_alps_and_in_tuscany(name, area, tmp_path):
    path = str(shared(f"regions/hourly/{name}.csv.gz"))
    simulation = QUICK | {"years": 50_000, "catchments": {name: {"area_km2": area, "precipitation": path}}}
    (tmp_path / "s.yaml").write_text(yaml.safe_dump({"discharge": path, "simulation": simulation}))
    result = floodfreq("run", tmp_path / "s.yaml", "--out", tmp_path / "out", *UNTIL_TABLES)
    assert result.returncode == 0, result.stderr
    assert_agrees_with_the_gauge(tmp_path / "out")
