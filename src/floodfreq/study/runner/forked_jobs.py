"""Starting a job as a copy of a process that has already loaded the libraries, which takes longer than most jobs.

The job runs the script that Snakemake wrote for it, in a process of its own. Only the start differs from a cluster's.
"""

import contextlib
import multiprocessing
import os
import runpy
import subprocess
import sys
import threading
from multiprocessing import connection, forkserver
from typing import Any

_PRELOADED = ["floodfreq.study.runner.libraries", "floodfreq.study.runner.snakemake_process"]
# Starting a process reaps the finished ones, so another thread must not be reaping its own.
_reaping = threading.Lock()


def fork_local_jobs() -> None:
    """Where this cannot be done, Snakemake starts a new Python for each job."""
    # Windows cannot fork, and the system libraries of macOS are not safe after it.
    if sys.platform != "linux":
        return
    try:
        from snakemake.script import PythonScript

        start_anew = PythonScript.execute_script
        forkserver.set_forkserver_preload(_PRELOADED)
        forkserver.ensure_running()
    except (ImportError, AttributeError, OSError):
        return

    def execute_script(script: Any, fname: str, edit: bool = False) -> None:
        has_own_environment = script.conda_env or script.container_img or script.env_modules or script.shadow_dir
        # The libraries were loaded for one thread.
        if has_own_environment or script.threads > 1:
            start_anew(script, fname, edit)
        else:
            _run_forked(script, fname)

    PythonScript.execute_script = execute_script


def _run_forked(script: Any, path: str) -> None:
    from snakemake.benchmark import benchmarked

    arguments = path, script.resources.get("tmpdir")
    process = multiprocessing.get_context("forkserver").Process(target=_run_script, args=arguments)
    with _reaping:
        process.start()
    is_timed = script.bench_record is not None
    with benchmarked(process.pid, script.bench_record) if is_timed else contextlib.nullcontext():
        connection.wait([process.sentinel])
    with _reaping:
        process.join()
    if process.exitcode:
        raise subprocess.CalledProcessError(process.exitcode, path)


def _run_script(path: str, temporary_folder: str | None) -> None:
    if temporary_folder:
        os.environ["TMPDIR"] = temporary_folder
    runpy.run_path(path, run_name="__main__")
