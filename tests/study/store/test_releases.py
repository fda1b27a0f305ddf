"""What each release stored still opens. Never remake a folder of tests/releases: add one for a new format."""

import shutil

import pytest

from floodfreq.study.planning.planner import make_plan
from floodfreq.study.store import ownership

from support import RELEASES, assert_predicts_as_released


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_predict_opens_every_stored_model_and_gives_the_same_floods(release):
    assert_predicts_as_released(release, release / "stored")


@pytest.mark.parametrize("marker", [None, "This folder holds the results of a floodfreq study.\n"])
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_stored_study_can_be_run_again_in_its_folder(release, marker, tmp_path):
    results = shutil.copytree(release / "stored", tmp_path / "results")
    if marker:
        (results / ".floodfreq").write_text(marker)
    plan = make_plan(release / "study.yaml", results, None)
    ownership.claim_outputs(results, plan.outputs)
    assert "models/ensemble.npz" in (results / ".floodfreq").read_text().splitlines()
