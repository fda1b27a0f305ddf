import csv
import functools
import hashlib
import http.server
import threading

import pytest

from floodfreq.errors import InputError
from floodfreq.files import sha256_of
from floodfreq.study.datasets.fetch import fetch
from floodfreq.study.datasets.registry import DATASETS, Pin

from support import floodfreq, shared

CONTENT = b"19900101/1200 0.125540\n"
ATTEMPTS = 4


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    """The seconds that this process would have waited between attempts."""
    waited = []
    monkeypatch.setattr("floodfreq.study.datasets.fetch.sleep", waited.append)
    return waited


@pytest.fixture
def served(tmp_path, monkeypatch):
    """A folder that is served on loopback, and a pin of a file in it."""
    folder = tmp_path / "served"
    (folder / "set").mkdir(parents=True)
    (folder / "set" / "a.txt").write_bytes(CONTENT)
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=folder)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        monkeypatch.setenv("FLOODFREQ_CACHE", str(tmp_path / "cache"))
        monkeypatch.delenv("FLOODFREQ_MIRROR")
        url = f"http://127.0.0.1:{server.server_port}/set/a.txt"
        yield folder, Pin("set/a.txt", url, hashlib.sha256(CONTENT).hexdigest(), len(CONTENT), "nobody")
        server.shutdown()


def test_a_download_is_verified_and_cached(served, tmp_path):
    folder, pin = served
    fetch([pin], None, tmp_path / "first")
    (folder / pin.file).unlink()
    fetch([pin], None, tmp_path / "second")
    assert (tmp_path / "first" / pin.file).read_bytes() == (tmp_path / "second" / pin.file).read_bytes() == CONTENT


def test_a_damaged_cache_is_downloaded_again(served, tmp_path):
    _, pin = served
    fetch([pin], None, tmp_path / "out")
    (tmp_path / "cache" / "data" / pin.file).write_bytes(b"x")
    fetch([pin], None, tmp_path / "out")
    assert (tmp_path / "out" / pin.file).read_bytes() == CONTENT


@pytest.mark.parametrize("local", [False, True])
def test_a_wrong_checksum_is_refused_and_nothing_is_kept(served, tmp_path, local):
    folder, pin = served
    (folder / pin.file).write_bytes(CONTENT[:-3])
    with pytest.raises(InputError, match="wrong checksum"):
        fetch([pin], folder if local else None, tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.whole_study
def test_the_same_command_resumes_after_a_download_that_breaks_halfway(tmp_path):
    pins, asked = DATASETS["norway-raw"].pins, []

    class Breaking(http.server.SimpleHTTPRequestHandler):
        def copyfile(self, source, output):
            asked.append(self.path)
            output.write(source.read(1000 if len(pins) <= len(asked) < len(pins) + ATTEMPTS else -1))

    handler = functools.partial(Breaking, directory=shared("data"))
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        env = {"FLOODFREQ_MIRROR": f"http://127.0.0.1:{server.server_port}", "FLOODFREQ_CACHE": str(tmp_path / "cache")}
        broken, resumed = (
            floodfreq("run", "norway-raw", "--", "--until", "fetch", cwd=tmp_path, env=env) for _ in "12"
        )
        server.shutdown()
    assert (broken.returncode, resumed.returncode) == (1, 0)
    assert "Try again" in broken.stderr
    assert "Traceback" not in broken.stderr
    assert len(asked) == len(pins) + ATTEMPTS
    for pin in pins:
        assert sha256_of(tmp_path / "results/norway-raw/work/pinned" / pin.file) == pin.sha256


@pytest.mark.parametrize("failures", [1, 3, 4])
@pytest.mark.parametrize("fault", [503, 429, "cut", "garbled"])
def test_a_fault_that_may_pass_is_retried_after_growing_pauses(tmp_path, monkeypatch, pauses, fault, failures):
    class Flaky(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            now = fault if len(pauses) < failures else None
            self.send_response(now if isinstance(now, int) else 200)
            self.send_header("Content-Length", len(CONTENT))
            self.end_headers()
            self.wfile.write({"cut": CONTENT[:5], "garbled": CONTENT[::-1]}.get(now, CONTENT))

    monkeypatch.setenv("FLOODFREQ_CACHE", str(tmp_path / "cache"))
    with http.server.HTTPServer(("127.0.0.1", 0), Flaky) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("FLOODFREQ_MIRROR", f"http://127.0.0.1:{server.server_port}")
        pin = Pin("set/a.txt", "its own address", hashlib.sha256(CONTENT).hexdigest(), len(CONTENT), "nobody")
        if failures < ATTEMPTS:
            fetch([pin], None, tmp_path / "out")
            assert (tmp_path / "out" / pin.file).read_bytes() == CONTENT
        else:
            with pytest.raises(InputError, match=r"(?s)in 4 attempts.*its own address.*\$FLOODFREQ_DATA/set/a.txt"):
                fetch([pin], None, tmp_path / "out")
        server.shutdown()
    assert pauses == [1, 2, 4][:failures]


def test_a_file_that_is_gone_is_named_at_once(served, tmp_path, pauses):
    folder, pin = served
    (folder / pin.file).unlink()
    with pytest.raises(InputError, match="HTTP 404"):
        fetch([pin], None, tmp_path / "out")
    assert pauses == []


@pytest.mark.whole_study
def test_without_a_network_the_message_says_what_to_fetch_and_where_to_put_it(tmp_path):
    result = floodfreq("run", "norway-raw", cwd=tmp_path)
    assert result.returncode == 1
    assert "Traceback" not in result.stderr
    for pin in DATASETS["norway-raw"].pins:
        assert f"{pin.url}\n    -> $FLOODFREQ_DATA/{pin.file}" in result.stderr


def test_pins_equal_the_manifest():
    with shared("data/manifest.csv").open() as file:
        manifest = {row["file"]: row for row in csv.DictReader(file)}
    pins = [pin for dataset in DATASETS.values() for pin in dataset.pins]
    assert pins
    for pin in pins:
        row = manifest[pin.file]
        assert (pin.url, pin.sha256, pin.credit) == (row["url"], row["sha256"], row["credit"])
