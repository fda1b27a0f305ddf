import pytest

from floodfreq import InputError
from floodfreq.study.datasets.export import write_dataset

from support import command, shared


@pytest.fixture(autouse=True)
def _data(monkeypatch):
    monkeypatch.setenv("FLOODFREQ_DATA", str(shared("data")))


def test_fetch_writes_the_agencys_files_and_gives_the_credit(tmp_path):
    result = command("fetch", "glomma", tmp_path / "rivers")
    assert (tmp_path / "rivers/losna.txt").read_bytes() == shared("data/glomma/2.145.0.1001").read_bytes()
    assert sorted(result.stdout.splitlines()) == sorted(map(str, (tmp_path / "rivers").iterdir()))
    assert "NVE" in result.stderr


def test_it_can_be_repeated_but_replaces_no_file_of_the_users(tmp_path):
    assert write_dataset("glomma", tmp_path) == write_dataset("glomma", tmp_path)
    (tmp_path / "elverum.txt").unlink()
    (tmp_path / "losna.txt").write_text("mine")
    with pytest.raises(InputError, match=r"losna.txt: exists already"):
        write_dataset("glomma", tmp_path)
    assert ((tmp_path / "losna.txt").read_text(), (tmp_path / "elverum.txt").exists()) == ("mine", False)


def test_a_mistyped_name_gets_the_nearest(tmp_path):
    with pytest.raises(InputError, match="Did you mean 'norway-raw'"):
        write_dataset("norway_raw", tmp_path)
