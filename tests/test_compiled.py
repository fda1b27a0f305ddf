import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from floodfreq import sources
from floodfreq.study.planning import digests


@pytest.mark.compiles
def test_kernels_work_with_no_writable_cache_and_with_one_that_processes_share(tmp_path):
    code = (
        "import numpy; from floodfreq.distributions import gev; print(gev.log_likelihood(numpy.zeros(2), 0., 1., 0.))"
    )
    (tmp_path / "file").touch()
    # The locator is named so that numba cannot fall back on the package's own folder, as in a read-only install.
    settings = os.environ | {"NUMBA_CACHE_LOCATOR_CLASSES": "UserProvidedCacheLocator"}
    processes = [
        subprocess.Popen(
            [sys.executable, "-c", code], env=settings | {"NUMBA_CACHE_DIR": str(cache)}, stdout=subprocess.PIPE
        )
        for cache in (tmp_path / "file" / "cache", tmp_path / "shared", tmp_path / "shared")
    ]
    assert [float(process.communicate()[0]) for process in processes] == pytest.approx([-2] * 3)


@pytest.fixture
def package(tmp_path):
    """A package that has the real cache, and one kernel whose constant is in a file without kernels."""
    package = tmp_path / "floodfreq"
    package.mkdir()
    for name in ("compiled.py", "compiler.py", "kernel_cache.py", "sources.py", "waiting.py"):
        shutil.copy(sources.PACKAGE / name, package)
    (package / "__init__.py").touch()
    (package / "constants.py").write_text("FACTOR = 2\n")
    (package / "scaling.py").write_text(
        "from floodfreq.compiled import kernel\nfrom floodfreq.constants import FACTOR\n\n\n"
        "@kernel\ndef scaled(flood):\n    return FACTOR * flood\n"
    )
    return package


def run_kernel(package):
    """Its result, and whether it came from the cache."""
    code = "from floodfreq.scaling import scaled; print(scaled(10), bool(scaled.dispatcher('python').stats.cache_hits))"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(package.parent / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}
    return subprocess.check_output([sys.executable, "-c", code], cwd=package.parent, env=environment, text=True).split()


@pytest.mark.compiles
def test_a_kernel_is_compiled_again_when_a_constant_in_another_file_changes(package):
    assert [run_kernel(package), run_kernel(package)] == [["20", "False"], ["20", "True"]]
    (package / "constants.py").write_text("FACTOR = 3\n")
    assert run_kernel(package) == ["30", "False"]


@pytest.mark.compiles
def test_a_damaged_kernel_is_compiled_again(package):
    run_kernel(package)
    (path,) = (file for file in (package.parent / "cache").rglob("*") if file.is_file())
    sound = path.read_bytes()
    middle = len(sound) // 2
    for damaged in (b"", sound[:middle], sound[:middle] + bytes(200) + sound[middle + 200 :]):
        path.write_bytes(damaged)
        assert run_kernel(package) == ["20", "False"]
    assert run_kernel(package) == ["20", "True"]


def test_the_readers_digest_covers_every_file_that_reading_loads(monkeypatch):
    code = (
        "import sys, floodfreq.io.discharge, floodfreq.io.parsed_stations, floodfreq.study.planning.inventory\n"
        "print(*(module.__file__ for name, module in sys.modules.items() if name.startswith('floodfreq.')), sep='\\n')"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()
    names = [Path(file).relative_to(sources.PACKAGE).as_posix() for file in loaded if "__init__" not in file]
    assert any(name.startswith("samples/") for name in names)
    files, before = digests.package_digests(), digests.reader_digest()
    covered = sources.with_imported_files(sources.PACKAGE / name for name in digests._READERS)
    assert set(names) <= {path.relative_to(sources.PACKAGE).as_posix() for path in covered}
    sample_file = next(name for name in names if name.startswith("samples/"))
    monkeypatch.setattr(digests, "package_digests", lambda: files | {sample_file: "changed"})
    assert digests.reader_digest.__wrapped__() != before
