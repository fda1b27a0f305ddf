import io
import os
import pty
import subprocess
import sys
import time
import warnings

import pytest

import floodfreq
from floodfreq import waiting
from floodfreq.progress import progress_bar

from support import gev_sample, write_maxima


class Terminal(io.StringIO):
    def isatty(self):
        return True


def screen_of(text):
    """What stays visible."""
    lines = []
    for line in text.split("\n"):
        visible = ""
        for part in line.split("\r"):
            visible = part + visible[len(part) :]
        lines.append(visible.rstrip())
    return "\n".join(lines)


def wait_for(text, stream):
    deadline = time.monotonic() + 20
    while text not in stream.getvalue():
        assert time.monotonic() < deadline, stream.getvalue()
        time.sleep(0.002)


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(waiting, "_PATIENCE_SECONDS", 0)
    monkeypatch.setattr(waiting, "_REFRESH_SECONDS", 0.001)


def test_a_long_wait_says_what_is_done_and_leaves_nothing_behind_even_after_an_error(impatient, monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with pytest.raises(ValueError, match="failed"), waiting.waiting():
        for number in waiting.each_of([1, 2], "Fits station"):
            wait_for(f"Fits station {number} of 2.", terminal)
        with progress_bar("A bar", 1) as announce:
            announce("step")
        with waiting.doing("Goes on."):
            wait_for("Goes on.", terminal)
            raise ValueError("failed")
    assert "Fits" not in screen_of(terminal.getvalue())
    assert "Goes" not in screen_of(terminal.getvalue())


def test_a_log_and_a_short_wait_get_nothing(monkeypatch):
    for stream, patience in ((io.StringIO(), 0), (Terminal(), 60)):
        monkeypatch.setattr(sys, "stderr", stream)
        monkeypatch.setattr(waiting, "_PATIENCE_SECONDS", patience)
        with waiting.waiting():
            time.sleep(0.02)
        assert stream.getvalue() == ""


def test_a_function_wipes_the_line_before_it_warns(impatient, monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with warnings.catch_warnings(action="always"):
        warnings.showwarning = lambda *_: print("warned", file=terminal)
        floodfreq.fit(gev_sample(30), bootstrap_samples=200)
    assert " s  " in terminal.getvalue()
    assert screen_of(terminal.getvalue()) == "warned\n"


def test_a_command_wipes_the_line_before_it_prints(tmp_path):
    write_maxima(tmp_path / "river.csv", gev_sample(30))
    code = (
        "from floodfreq import waiting, cli; import floodfreq.cli.main; waiting._PATIENCE_SECONDS = 0; cli.main.main()"
    )
    reader, terminal = pty.openpty()
    arguments = ["fit", tmp_path / "river.csv", "--return-periods", "100", "--table", "return_levels"]
    subprocess.run([sys.executable, "-c", code, *arguments], stdout=terminal, stderr=terminal, check=True)
    text = os.read(reader, 10_000).decode()
    assert "At work." in text
    assert screen_of(text).startswith("station,model,")
