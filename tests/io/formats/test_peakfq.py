"""PeakFQ projects as they come from Windows."""

import numpy as np
import pytest

import floodfreq

from support import UNTIL_TABLES, findings_of, gev_sample, result_table
from support import floodfreq as command

FLOODS = (20 * gev_sample(40)).round()
BLOCK = "Station 01234500\n PCPT_Thresh 1951 1990 0 1E+20 Default\n SkewOpt Station\n"


def write_project(folder, lines="", head="I ASCI peaks.txt", block=BLOCK, floods=FLOODS, card=""):
    cards = [f"3{'01234500':15}{1951 + index}0301{flood:7.0f}" for index, flood in enumerate(floods)]
    (folder / "peaks.txt").write_text("\n".join(["Z01234500", card, *cards]))
    (folder / "river.psf").write_bytes(f"{head}\n{block}{lines}".replace("\n", "\r\n").encode())
    return folder / "river.psf"


def summary(path, **options):
    return floodfreq.fit(path, **options)["bulletin17c_fits"].iloc[0]


@pytest.mark.parametrize("stated", ["PEAKS.TXT", r"C:\Users\A B\Floods\Peaks.txt", r".\peaks.txt", '"peaks.txt"'])
def test_the_peaks_are_found_under_any_spelling(stated, tmp_path):
    path = write_project(
        tmp_path, " Latitude 44.5\n 'HiSys 3\n GageBase 0\n", f"' remark\ni asci {stated}\nO Plot Style None"
    )
    assert summary(path)["mean_log10_m3s"] == pytest.approx(np.log10(FLOODS * 0.3048**3).mean(), abs=0.003)


@pytest.mark.parametrize(
    ("lines", "named"),
    [
        (" Analyze B17B", "B17B"),
        (" LOType Single", "LOType Single"),
        (" HiThresh 5000", "HiThresh"),
        (" GageBase 100", "GageBase"),
        (" Frobnicate 3", "Frobnicate"),
        (" LOType FIXED", "LOThresh"),
        (" SkewOpt Weighted", "GenSkew"),
        (" SkewOpt Weighted\n GenSkew 0\n WeightOpt ERL\n LOThresh 1800", "ERL"),
        (" Interval 1960 500 100", "line 5"),
        ("O EMA NO", "EMA NO"),
        ("I WDM peaks.wdm", "WDM"),
    ],
)
def test_an_option_that_is_not_supported_is_refused_by_name(lines, named, tmp_path):
    with pytest.raises(floodfreq.InputError, match=named):
        floodfreq.fit(write_project(tmp_path, lines))


def test_an_option_card_counts_only_if_the_project_overrides_it(tmp_path):
    card = f"I{'01234500':15}{'':24}{1500:8}"
    with pytest.raises(floodfreq.InputError, match=r"I card .* sets LoThresh"):
        floodfreq.fit(write_project(tmp_path, card=card))
    assert summary(write_project(tmp_path, " LOThresh 1800", card=card))["low_outliers"] == (FLOODS < 1800).sum()


@pytest.mark.parametrize(
    ("lines", "years", "tested"),
    [
        (" BegYear 1961", 30, 30),
        (" PCPT_Thresh 1951 1955 1E+20 1E+20", 35, 35),
        (" PCPT_Thresh 1901 1950 9000 1E+20\n Peak 1920 9500 H From a flood mark", 90, 40),
        (" Peak 1960 -8888\n Peak 1961 2500 K\n Peak 1962 2500 D\n Peak 1963 2500 ADDED", 37, 37),
        (" Peak 1961 2500 K\n Urb/Reg Yes", 40, 40),
        (" Interval 1960 2000 3000\n Interval 1961 0 100", 40, 39),
    ],
)
def test_lines_select_and_edit_the_years(lines, years, tested, tmp_path):
    assert summary(write_project(tmp_path, lines))[["years", "tested"]].tolist() == [years, tested]


def test_the_users_options_come_before_the_projects(tmp_path):
    path = write_project(tmp_path, " SkewOpt Regional\n GenSkew 0.3", "I ASCI peaks.txt\nO ConfInterval 0.95")
    assert [summary(path)["skew"], summary(path, regional_skew=-0.2)["skew"]] == pytest.approx([0.3, -0.2])
    stated, wide, narrow = (floodfreq.fit(path, interval=i)["return_levels"]["upper_m3s"] for i in (None, 0.95, 0.9))
    assert stated.equals(wide)
    assert (narrow < wide).all()


def test_each_block_is_an_analysis_and_a_missing_station_is_named(tmp_path):
    tables = floodfreq.fit(write_project(tmp_path, f"{BLOCK} BegYear 1961\nStation 9\n"))
    assert tables["bulletin17c_fits"].set_index("station")["years"].to_dict() == {"01234500": 40, "01234500 (2)": 30}
    assert findings_of(tables, "set_aside")["station"].tolist() == ["9"]


@pytest.mark.whole_study
def test_a_study_runs_a_project_and_notices_new_peaks(tmp_path):
    (tmp_path / "study.yaml").write_text("maxima: river.psf\noutput_unit: ft3/s\nreturn_periods: [100]\n")
    for floods in (FLOODS, FLOODS[::-1] + 1):
        path = write_project(
            tmp_path, " PCPT_Thresh 1901 1950 6000 1E+20", "I ASCI peaks.txt\nO ConfInterval 0.8", floods=floods
        )
        run = command("run", tmp_path / "study.yaml", "--out", tmp_path / "out", *UNTIL_TABLES)
        assert run.returncode == 0, run.stderr
        levels = result_table(tmp_path / "out", "return_levels")
        expected = floodfreq.fit(path, return_periods=100, output_unit="ft3/s")["return_levels"]
        np.testing.assert_allclose(levels.iloc[:, 7:], expected.iloc[:, 4:], rtol=1e-8)
        np.testing.assert_allclose(levels["upper_m3s"], expected["upper_ft3s"] * 0.3048**3)


def test_the_page_shows_what_a_reviewer_expects(tmp_path, open_page):
    path = write_project(tmp_path, " PCPT_Thresh 1901 1950 6000 1E+20\n Peak 1920 7000 H\n LOThresh 1700")
    assert command("fit", path, "--output-unit", "ft3/s", "--report", tmp_path / "page.html").returncode == 0
    page, problems = open_page(tmp_path / "page.html")
    assert "1901–1919" in page.inner_text("#bulletin17c-years")
    assert "below 1,700 ft³/s" in page.inner_text("#bulletin17c-low-outliers")
    assert f"{summary(path)['skew']:.3f}" in page.inner_text("#bulletin17c-moments")
    assert not problems
