import io
import os
import pty
import subprocess
import sys

import pandas as pd
import pytest

import floodfreq as api

from support import command, floodfreq, gev_sample, hourly_flow, result_table

NAMES = ["../x", "=1+1", "<b>bold</b>", "NA"]


@pytest.fixture(scope="module")
def record(tmp_path_factory):
    path = tmp_path_factory.mktemp("record") / "Elv 2.10.csv"
    hourly_flow("1991", "2010-06-30", freq="D").rename("flow").to_csv(path)
    return path


@pytest.fixture(scope="module")
def stations(tmp_path_factory):
    """Awkward names, and two stations that cannot be fitted."""
    samples = {name: gev_sample(20, seed=seed) for seed, name in enumerate(NAMES)} | {
        "three": [1, 2, 3],
        "equal": [7] * 10,
    }
    rows = [(name, 1990 + year, flood) for name, floods in samples.items() for year, flood in enumerate(floods)]
    path = tmp_path_factory.mktemp("stations") / "peaks.csv"
    pd.DataFrame(rows, columns=["station", "year", "peak_m3s"]).to_csv(path, index=False)
    return path


def printed(result):
    assert result.returncode == 0, result.stderr
    return pd.read_csv(io.StringIO(result.stdout), dtype={"station": str}, keep_default_na=False)


def test_a_pipe_gets_csv_and_the_notes_go_to_standard_error(record):
    result = floodfreq("fit", record, "--return-periods", "2,100", "--model", "gev,gumbel")
    levels = printed(result)
    assert levels.iloc[:, :4].to_numpy().tolist() == [
        ["Elv 2.10", m, 24, t] for m in ("gev", "gumbel") for t in (2, 100)
    ]
    for note in ("m³/s is assumed", "year dropped in 2010", "100 years and more are far beyond its 19 years"):
        assert note in result.stderr
    same = api.fit(record, return_periods=[2, 100], model=["gev", "gumbel"])["return_levels"]
    assert levels["estimate_m3s"].tolist() == pytest.approx(same["estimate_m3s"].tolist())


def test_a_terminal_gets_a_readable_table(record):
    reader, terminal = pty.openpty()
    command = [sys.executable, "-m", "floodfreq", "fit", record, "--return-periods", "100"]
    subprocess.run(command, stdout=terminal, stderr=subprocess.DEVNULL, check=True)
    text = os.read(reader, 10_000).decode()
    assert "Return period (years)" in text
    assert f"{api.fit(record, return_periods=100)['return_levels']['estimate_m3s'].item():.3g}" in text


def test_the_output_of_maxima_fits_as_the_record_does(record, tmp_path):
    (tmp_path / "maxima.csv").write_text(command("maxima", record).stdout)
    pd.testing.assert_frame_equal(api.fit(tmp_path / "maxima.csv")["return_levels"], api.fit(record)["return_levels"])


def test_names_stay_text_and_unfit_stations_are_named(stations, tmp_path):
    result = command("fit", stations, "--screening", tmp_path / "screening.csv")
    assert set(printed(result)["station"]) == {"../x", "'=1+1", "<b>bold</b>", "NA"}
    assert "three: set aside: No fit at 0 h: only 3 years" in result.stderr
    assert "equal: set aside" in result.stderr
    assert "\n=" not in (tmp_path / "screening.csv").read_text()
    (tmp_path / "again.csv").write_text(command("maxima", stations).stdout)
    assert "=1+1" in set(api.maxima(tmp_path / "again.csv")["annual_maxima"]["station"])


@pytest.mark.whole_study
def test_a_study_gives_the_commands_numbers_and_writes_only_in_its_folder(stations, tmp_path):
    (tmp_path / "study.yaml").write_text(f"maxima: {stations}\natsite: {{models: gev}}\n")
    assert floodfreq("run", tmp_path / "study.yaml", "--out", tmp_path / "deep" / "out").returncode == 0
    assert (tmp_path / "deep/out/tables/return_levels.csv").read_text() == floodfreq("fit", stations).stdout
    assert set(result_table(tmp_path / "deep" / "out", "screening").query("finding == 'set_aside'")["station"]) == {
        "three",
        "equal",
    }
    assert [path.name for path in (tmp_path / "deep").iterdir()] == ["out"]
    assert not list(tmp_path.rglob("x*"))


def test_the_page_of_one_station(record, tmp_path, open_page):
    levels = printed(command("fit", record, "--report", tmp_path / "page.html"))
    page, problems = open_page(tmp_path / "page.html")
    assert page.inner_text("h1") == "Station Elv 2.10"
    assert page.evaluate("document.querySelector('#hydrograph img').naturalWidth") > 500
    assert f"{levels['estimate_m3s'].iloc[-1]:.3g}" in page.inner_text("#design-floods")
    for part in ("Frequency curves", "19 annual maxima", "Coverage by year", "year dropped"):
        assert part in page.inner_text("#station")
    assert problems == []
    assert command("fit", record, "--report", tmp_path / "page.html").returncode == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--durations", "1,x"], "--durations is 'x'"),
        (["--year-start", "13"], "--year-start is '13'"),
        (["--return-periods", "0.5"], "--return-periods is '0.5'"),
        (["--model", "gumble"], "Did you mean 'gumbel'?"),
        (["--area", "-1"], "--area is -1"),
        (["nowhere.csv"], "nowhere.csv: no such file"),
        (["--report", "FILE"], "floodfreq did not make it"),
    ],
)
def test_bad_input_ends_with_one_message(record, arguments, message):
    result = command("fit", record, *(record if argument == "FILE" else argument for argument in arguments))
    assert (result.returncode, result.stdout, len(result.stderr.splitlines())) == (1, "", 1)
    assert message in result.stderr


@pytest.mark.parametrize(("arguments", "unwanted"), [(["--help"], "pandas"), (["fit", "FILE"], "snakemake")])
def test_commands_import_only_what_they_need(record, arguments, unwanted):
    result = floodfreq(*(record if a == "FILE" else a for a in arguments), env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert result.returncode == 0
    assert "typer" in result.stderr
    assert unwanted not in result.stderr
