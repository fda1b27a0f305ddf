"""Against Barna et al. (2023), Journal of Hydrology 620, 129448."""

import pytest

from support import assert_consistent, floodfreq, result_table, shared

# Table A.3: the posterior mean of ξ under Double-Delta and Javelle, fitted to 24, 36, 48 and 60 h.
SHAPES = {
    "dyrdalsvatn": (0.05, 0.05), "grava": (0.04, 0.04), "grosettjern": (-0.04, -0.03), "elgtjern": (0.22, 0.22),
    "gryta": (-0.07, -0.07), "roykenes": (-0.13, -0.13), "manndalenbru": (0.01, 0.01), "oyungen": (0.02, 0.02),
    "sjodalsvatn": (0.11, 0.12), "viksvatn": (-0.13, -0.13), "hugdalbru": (0.05, 0.05), "etna": (-0.11, -0.11),
}  # fmt: skip


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("qdf")
    result = floodfreq("run", "norway-qdf", "--out", folder, env={"FLOODFREQ_DATA": str(shared("data"))})
    assert result.returncode == 0, result.stderr
    return folder


def test_shapes_are_those_of_table_a3(results):
    parameters = result_table(results, "qdf_parameters")
    shapes = parameters.query("fit_durations == '24-36-48-60' and parameter == 'xi'").set_index(["station", "model"])[
        "mean"
    ]
    for station, published in SHAPES.items():
        assert (shapes[station, "double_delta"], shapes[station, "javelle"]) == pytest.approx(published, abs=0.02)
    assert parameters["converged"].all()


def test_double_delta_predicts_short_durations_best(results):
    scores = result_table(results, "qdf_scores").query("fit_durations == '24-36-48-60' and sample == 'out_of_sample'")
    scores = scores.pivot(index="model", columns="metric", values="value")
    assert set(scores.idxmin()) == {"double_delta"}
    # Section 4.3.
    assert scores["mape100"].to_dict() == pytest.approx(
        {"double_delta": 11.1, "qdf_mixture": 12.2, "javelle": 12.8}, abs=1.5
    )


def test_levels_are_consistent(results):
    assert_consistent(result_table(results, "return_levels"))
