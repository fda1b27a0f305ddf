"""What each release stored still opens. Never remake a folder of tests/releases: add one for a new format."""

import shutil

import pandas as pd
import pytest

import floodfreq
from floodfreq.study import ownership
from floodfreq.study.planner import make_plan

from support import ROOT

RELEASES = sorted((ROOT / "tests" / "releases").iterdir())


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_predict_opens_every_stored_model_and_gives_the_same_floods(release):
    expected = pd.read_csv(release / "expected.csv")
    assert set(expected["model"]) == {path.stem for path in (release / "stored" / "models").iterdir()}
    for model, floods in expected.groupby("model"):
        found = floodfreq.predict(release / "stored", release / "sites.csv", model=model, return_periods=[200])
        pd.testing.assert_frame_equal(
            found["site_predictions"][floods.columns], floods.reset_index(drop=True), check_dtype=False, rtol=1e-6
        )


@pytest.mark.parametrize("marker", [None, "This folder holds the results of a floodfreq study.\n"])
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_stored_study_can_be_run_again_in_its_folder(release, marker, tmp_path):
    results = shutil.copytree(release / "stored", tmp_path / "results")
    if marker:
        (results / ".floodfreq").write_text(marker)
    plan = make_plan(release / "study.yaml", results, None)
    ownership.claim_outputs(results, plan.outputs)
    assert "models/ensemble.npz" in (results / ".floodfreq").read_text().splitlines()
