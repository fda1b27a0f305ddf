"""The manual's jobs, done as they are written on the real data. Each page must quote the numbers that come out."""

import re

import numpy as np
import pandas as pd
import pytest
from following import follow

import floodfreq as api

from support import ROOT, shared

pytestmark = [pytest.mark.whole_study, pytest.mark.filterwarnings("ignore::floodfreq.FloodfreqWarning")]

FLOODS = ["estimate_m3s", "lower_m3s", "upper_m3s"]


class Job:
    def __init__(self, name, folder):
        page = ROOT / f"docs/jobs/{name}.md"
        self.folder, self.text = folder, page.read_text(encoding="utf-8")
        self.printed = follow(page, folder, FLOODFREQ_DATA=str(shared("data")))
        (picture,) = re.findall(r"!\[.*\]\((.*)\)", self.text)
        assert (page.parent / picture).is_file()
        for sheet in re.findall(r"--report (\S+)", self.text):
            assert "</html>" in (folder / sheet).read_text(encoding="utf-8")

    def row(self, file, period):
        return pd.read_csv(self.folder / file).query("return_period == @period").iloc[0]

    def assert_quotes(self, values, rtol=0.01, atol=0.0):
        prose = re.sub(r"```.*?```", "", self.text, flags=re.S)
        quoted = np.array([float(number.replace(",", "")) for number in re.findall(r"\d[\d,]*(?:\.\d+)?", prose)])
        for value in values:
            assert np.isclose(quoted, value, rtol, atol).any(), value


def test_a_bridge(tmp_path):
    job = Job("bridge", tmp_path)
    bridge = job.row("bridge.csv", 200)
    job.assert_quotes(bridge[[*FLOODS, "predictive_m3s"]])
    gauge = api.fit(tmp_path / "rivers/daily/2.28.txt", model="peak_from_daily", area=866).curve().level(200)
    assert (bridge["duration_h"], bridge["estimate_m3s"]) == (0, pytest.approx(gauge * (700 / 866) ** 0.7))


def test_a_culvert(tmp_path):
    job = Job("culvert", tmp_path)
    culvert = job.row("culvert.csv", 100)
    assert culvert["duration_h"] == 0
    # The search for the processes' covariances ends a little differently on another processor.
    job.assert_quotes(culvert[[*FLOODS, "design_m3s"]], rtol=0.03)


def test_a_dam(tmp_path):
    job = Job("dam", tmp_path)
    job.assert_quotes(job.row("dam.csv", 1000)[["level_m", "lower_m", "upper_m", "balanced_m"]], rtol=0, atol=0.011)
    assert "coarse" not in (tmp_path / "dam.csv").read_text(encoding="utf-8")


def test_a_short_record(tmp_path):
    job = Job("short-record", tmp_path)
    job.assert_quotes([*job.row("alone.csv", 100)[FLOODS], *job.row("extended.csv", 100)[FLOODS]])


def test_a_cofferdam(tmp_path):
    job = Job("cofferdam", tmp_path)
    job.assert_quotes(job.row("cofferdam.csv", 20)[FLOODS])
    assert pd.read_csv(tmp_path / "chance.csv")["aep"].item() == pytest.approx(0.05, abs=0.002)


def test_a_doubtful_rating(tmp_path):
    job = Job("rating", tmp_path)
    job.assert_quotes([*job.row("exact.csv", 200)[FLOODS], *job.row("rating.csv", 200)[FLOODS]])


def test_draws_for_a_risk(tmp_path):
    job = Job("risk", tmp_path)
    mean, _, lower, upper, chance = map(float, re.findall(r"\d+(?:\.\d+)?", job.printed))
    job.assert_quotes([mean, lower, upper, chance])
    assert pd.read_csv(tmp_path / "draws.csv", index_col="draw").shape == (500, 200)
