"""Importing this module loads the libraries that most jobs use, for one thread.

Of floodfreq it loads only what every step needs: a job is run again when any module that its process holds has changed.
"""

import gc
import importlib
import os
import warnings

from floodfreq.startup import collect_rarely
from floodfreq.study.planning.digests import LIBRARIES, version_of

_THREAD_LIMITS = ("OMP", "GOTO", "OPENBLAS", "MKL", "NUMEXPR")
_MODULES = (
    *("pandas", "pyarrow.compute", "pyarrow.dataset", "pyarrow.pandas_compat", "pyarrow.parquet"),
    *("scipy.linalg", "scipy.optimize", "scipy.special"),
    *("pydantic.main", "pydantic.fields", "snakemake.iocontainers", "snakemake.logging", "yaml"),
    *("floodfreq.study.runner.job", "floodfreq.study.store.work_files", "floodfreq.compiler"),
)


def _load() -> None:
    collect_rarely()
    # Each job runs Snakemake's main module again, which is already loaded. Python would remark on that in the log.
    warnings.filterwarnings("ignore", ".*snakemake_process' found in sys.modules", RuntimeWarning)
    os.environ.update({f"{library}_NUM_THREADS": "1" for library in _THREAD_LIMITS})
    for name in _MODULES:
        importlib.import_module(name)
    # numba sets itself up when it first compiles or loads a kernel.
    importlib.import_module("numba").njit(lambda: 0)()
    # So do pydantic and Arrow when they are first used.
    importlib.import_module("floodfreq.options.analysis").Analysis()
    pandas = importlib.import_module("pandas")
    pandas.DataFrame({"station": ["a"]}).to_parquet()
    for library in LIBRARIES:
        version_of(library)
    gc.freeze()


_load()
