import io

import numpy as np
import pandas as pd
import pytest

from floodfreq import InputError
from floodfreq.study.planning.planner import make_plan

from support import floodfreq, gev_sample, result_table

HISTORY = "station,first_year,last_year,lower_m3s,upper_m3s,threshold_m3s\n07,1868,1868,300,380,\n07,1800,1950,,,260\n"
STUDY = """maxima: maxima.csv
history: history.csv
atsite:
  models: [gev, averaged]
  floods: [250]
  stations: {"07": {low_outliers: 80, floods: [340, 400]}}
"""


def write_study(folder, history=HISTORY, study=STUDY):
    floods = {"year": np.tile(np.arange(1951, 1991), 2), "discharge_m3s": gev_sample(80)}
    maxima = pd.DataFrame({"station": np.repeat(["07", "08"], 40)} | floods)
    maxima.to_csv(folder / "maxima.csv", index=False)
    maxima[:40].to_csv(folder / "one.csv", index=False)
    (folder / "history.csv").write_text(history)
    (folder / "study.yaml").write_text(study)
    return folder / "study.yaml"


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("history")
    run = floodfreq("run", write_study(folder), "--out", folder / "out")
    assert run.returncode == 0, run.stderr
    return folder / "out"


@pytest.mark.whole_study
def test_a_study_gives_a_station_what_the_command_gives_it(results):
    options = ["--history", "history.csv", "--model", "gev,averaged", "--low-outliers", "80", "--floods", "340,400"]
    printed = pd.read_csv(
        io.StringIO(floodfreq("fit", "one.csv", *options, cwd=results.parent).stdout), dtype={"station": str}
    )
    rarity = result_table(results, "flood_rarity")
    pd.testing.assert_frame_equal(rarity[:4], printed)
    assert list(rarity["discharge_m3s"][4:]) == [250, 250]
    assert len(result_table(results, "history")) == 2


@pytest.mark.whole_study
def test_the_report_shows_history_thresholds_and_chances(results, open_page):
    page, problems = open_page(results / "report.html")
    assert {"historic", "perception threshold", "low outlier, censored"} <= set(
        page.locator(".legend > span").all_inner_texts()
    )
    assert page.locator("#station .threshold").count() >= 2
    assert "100 years (1%)" in page.inner_text("#station")
    assert page.locator("#flood-rarity tbody tr").count() == page.locator("#goodness-of-fit tbody tr").count() == 2
    assert page.locator("img[alt='L-moment ratio diagram']").count() == 1
    assert problems == []


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"history": HISTORY.replace("07,", "7,")}, "line 2: station 7 has no gauged floods. Did you mean '07'"),
        ({"history": HISTORY.replace("07,", "").replace("station,", "")}, "each row needs one"),
        ({"study": STUDY.replace('"07"', "7")}, "'atsite.stations' has 7"),
    ],
)
def test_keys_and_history_of_an_unknown_station_are_refused_before_any_job(change, message, tmp_path):
    with pytest.raises(InputError, match=message):
        make_plan(write_study(tmp_path, **change), tmp_path / "out")
