"""What each release stored still opens. Never remake a folder of tests/releases: add one for a new format."""

import shutil

import numpy as np
import pandas as pd
import pytest

import floodfreq
from floodfreq.errors import FloodfreqWarning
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


def test_a_site_with_gaps_keeps_its_floods_under_format_2_and_is_refitted_for_under_format_3():
    def floods(release):
        sites = pd.read_csv(release / "sites.csv").drop(columns="rainfall_mm")
        predicted = floodfreq.predict(release / "stored", sites, model="ensemble", return_periods=[200])
        return predicted["site_predictions"].query("duration_h == 24")["estimate_m3s"]

    with pytest.warns(FloodfreqWarning, match="descriptors are missing"):
        of_format_2, of_format_3 = floods(RELEASES[1]), floods(RELEASES[2])
    # As each release gave them. A new fit ends a little elsewhere on another processor.
    np.testing.assert_allclose(of_format_2, [76.2221, 130.651, 140.6255], rtol=1e-5)
    np.testing.assert_allclose(of_format_3, [97.2256, 118.655, 152.1043], rtol=0.02)
