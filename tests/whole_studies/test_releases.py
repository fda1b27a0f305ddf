"""The study of each earlier release, run again in the folder that the release left."""

import shutil

import pytest

from support import RELEASES, UNTIL_TABLES, assert_predicts_as_released, floodfreq

# Another processor rounds otherwise, which sends the samplers and searches along other paths.
BETWEEN_PROCESSORS = 0.05


@pytest.mark.parametrize("release", RELEASES[:-1], ids=lambda path: path.name)
def test_it_reruns_in_place_and_its_new_models_give_the_latest_releases_floods(release, tmp_path):
    results = shutil.copytree(release / "stored", tmp_path / "results")
    released_files = set((results / ".floodfreq").read_text().splitlines()[1:])
    assert_predicts_as_released(release, results)
    result = floodfreq("run", release / "study.yaml", "--out", results)
    assert result.returncode == 0, result.stderr
    assert all((results / name).is_file() for name in released_files)
    assert (results / "models/gam.npz").stat().st_mtime > (release / "stored/models/gam.npz").stat().st_mtime
    assert_predicts_as_released(RELEASES[-1], results, rtol=BETWEEN_PROCESSORS)


def test_the_nordic_prior_brings_back_the_floods_of_the_first_release_as_the_changelog_says(tmp_path):
    """At 1 h that release took some daily means as they were, which was wrong."""
    study = (RELEASES[0] / "study.yaml").read_text() + "atsite: {shape_prior: nordic}\n"
    (tmp_path / "study.yaml").write_text(study)
    result = floodfreq("run", "study.yaml", "--out", "results", *UNTIL_TABLES, cwd=tmp_path)
    assert result.returncode == 0, result.stderr
    assert_predicts_as_released(
        RELEASES[0], tmp_path / "results", rtol=BETWEEN_PROCESSORS, redesigned=["ensemble"], duration=24
    )
