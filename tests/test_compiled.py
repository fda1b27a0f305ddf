import os
import subprocess
import sys

import pytest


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
