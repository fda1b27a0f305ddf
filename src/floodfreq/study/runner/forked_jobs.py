"""Starting a job as a copy of a process that has already loaded the libraries, which takes longer than most jobs.

The job runs the script that Snakemake wrote for it, in a process of its own. Only the start differs from a cluster's.
This uses private parts of Snakemake. Where any of them has changed, Snakemake starts the job in its own way.
"""

import contextlib
import multiprocessing
import os
import runpy
import subprocess
import sys
import threading
from collections.abc import Callable
from multiprocessing import connection, forkserver
from typing import Any

_PRELOADED = ["floodfreq.study.runner.libraries", "floodfreq.study.runner.snakemake_process"]
# Snakemake would measure each job's memory twice a second, which takes a twentieth of the processor.
_SAMPLING_SECONDS = 2
# Starting a process reaps the finished ones, so another thread must not be reaping its own.
_reaping = threading.Lock()


def start_loading() -> bool:
    """Starts the process of which the jobs are copies, unless it is running. False where there can be none."""
    # Windows cannot fork, and the system libraries of macOS are not safe after it.
    if sys.platform != "linux" or os.environ.get("FLOODFREQ_PLAIN_START"):
        return False
    try:
        forkserver.set_forkserver_preload(_PRELOADED)
        forkserver.ensure_running()
    except OSError:
        return False
    return True


def fork_local_jobs() -> None:
    """Where this cannot be done, Snakemake starts a new Python for each job."""
    if not start_loading():
        return
    try:
        from snakemake.benchmark import benchmarked
        from snakemake.script import PythonScript

        start_anew = PythonScript.execute_script
    except (ImportError, AttributeError):
        return

    def execute_script(script: Any, fname: str, *arguments: Any, **keywords: Any) -> None:
        try:
            can_fork = not (script.conda_env or script.container_img or script.env_modules or script.shadow_dir)
            temporary_folder = script.resources.get("tmpdir")
            timing = script.bench_record
        except AttributeError:
            can_fork = False
        if can_fork:
            _run_forked(fname, temporary_folder, lambda pid: timing and benchmarked(pid, timing, _SAMPLING_SECONDS))
        else:
            start_anew(script, fname, *arguments, **keywords)

    PythonScript.execute_script = execute_script


def _run_forked(path: str, temporary_folder: str | None, timer_of: Callable[[int | None], Any]) -> None:
    arguments = path, temporary_folder
    process = multiprocessing.get_context("forkserver").Process(target=_run_script, args=arguments)
    with _reaping:
        process.start()
    with timer_of(process.pid) or contextlib.nullcontext():
        connection.wait([process.sentinel])
    with _reaping:
        process.join()
    if process.exitcode:
        raise subprocess.CalledProcessError(process.exitcode, path)


def _run_script(path: str, temporary_folder: str | None) -> None:
    if temporary_folder:
        os.environ["TMPDIR"] = temporary_folder
    runpy.run_path(path, run_name="__main__")
