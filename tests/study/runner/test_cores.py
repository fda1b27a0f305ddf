"""The parts of the runner that save time, and must change nothing else."""

import asyncio
import functools
import hashlib
import os

import pytest
from snakemake.io import _IOFile

from floodfreq.errors import InputError
from floodfreq.study.runner import checksums, head_start
from floodfreq.study.runner.side_by_side import side_by_side


@pytest.mark.parametrize("cores", [1, 2])
def test_tasks_give_their_results_in_order_and_their_errors(cores):
    def fail():
        raise InputError("No such column.")

    assert side_by_side([functools.partial(pow, number, 2) for number in range(5)], cores) == [0, 1, 4, 9, 16]
    with pytest.raises(InputError, match="No such column"):
        side_by_side([int, fail], cores)


def test_a_checksum_is_remembered_until_the_file_changes(tmp_path, monkeypatch):
    reads = []

    async def read(file, threshold):
        reads.append(file)
        return hashlib.sha256(file.read_bytes()).hexdigest()

    monkeypatch.setattr(_IOFile, "checksum", read)
    checksums.remember_checksums()
    (path := tmp_path / "table.csv").write_text("1")
    first, again = (asyncio.run(_IOFile.checksum(path, 100)) for _ in range(2))
    path.write_text("2")
    os.utime(path, ns=(0, path.stat().st_mtime_ns + 1000))
    assert first == again != asyncio.run(_IOFile.checksum(path, 100))
    assert len(reads) == 2


def test_the_head_start_needs_a_spare_core_and_an_empty_cache_and_ends_with_the_run(tmp_path, monkeypatch):
    started, start = [], head_start.subprocess.Popen
    monkeypatch.setattr(head_start.subprocess, "Popen", lambda *a, **k: started.append(start(*a, **k)) or started[-1])
    for folder, has_spare_core in ((tmp_path, True), (tmp_path / "none", False), (tmp_path / "none", True)):
        monkeypatch.setattr(head_start, "cache_folder", lambda folder=folder: folder)
        with head_start.head_start(has_spare_core):
            pass
    assert [process.returncode is not None for process in started] == [True]
