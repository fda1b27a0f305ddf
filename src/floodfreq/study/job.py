"""What every script of the workflow does around its own work: keep a log, and report bad input plainly."""

import contextlib
import json
import sys
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

from floodfreq.errors import ERROR_MARK, InputError, describe_os_error
from floodfreq.startup import collect_as_usual, collect_rarely

# Only the scripts import this module, and they import it first.
collect_rarely()

# Snakemake's object of inputs, outputs, params and wildcards.
Job = Any


def run_job(work: Callable[[Job], None], script_globals: dict[str, Any]) -> None:
    job, started, used = script_globals["snakemake"], time.perf_counter(), time.process_time()
    # Snakemake limits the threads of BLAS and OpenMP. Arrow has pools of its own.
    import pyarrow

    pyarrow.set_cpu_count(job.threads)
    pyarrow.set_io_thread_count(job.threads)
    collect_as_usual()
    with Path(job.log[0]).open("w", encoding="utf-8") as log:
        try:
            with contextlib.redirect_stdout(log), contextlib.redirect_stderr(log):
                work(job)
        except (InputError, OSError) as error:
            message = str(error) if isinstance(error, InputError) else describe_os_error(error)
            print(ERROR_MARK + json.dumps(message, ensure_ascii=False), file=sys.stderr, flush=True)
            print(ERROR_MARK + json.dumps(message, ensure_ascii=False), file=log)
            sys.exit(1)
        except Exception:
            traceback.print_exc(file=log)
            raise
        seconds, busy = time.perf_counter() - started, time.process_time() - used
        print(f"{job.rule} finished in {seconds:.2f} s, using {busy:.2f} s of {job.threads} cores", file=log)
