"""Importing this module loads the libraries that most jobs use, for one thread.

It loads none of floodfreq's science: a job is run again when any module that its process holds has changed.
"""

import gc
import importlib
import os

from floodfreq.startup import collect_rarely

_THREAD_LIMITS = ("OMP", "GOTO", "OPENBLAS", "MKL", "NUMEXPR")
_MODULES = (
    *("pandas", "pyarrow.compute", "pyarrow.dataset", "pyarrow.pandas_compat", "pyarrow.parquet"),
    *("scipy.linalg", "scipy.optimize", "scipy.special", "scipy.stats"),
    *("pydantic.main", "pydantic.fields", "snakemake.iocontainers", "snakemake.logging", "yaml"),
)


def _load() -> None:
    collect_rarely()
    os.environ.update({f"{library}_NUM_THREADS": "1" for library in _THREAD_LIMITS})
    for name in _MODULES:
        importlib.import_module(name)
    # numba sets itself up when it first compiles or loads a kernel.
    importlib.import_module("numba").njit(lambda: 0)()
    gc.freeze()


_load()
