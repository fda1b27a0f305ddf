"""What every script of the workflow does around its own work: keep a log, report bad input, and leave a receipt."""

import contextlib
import json
import multiprocessing
import sys
import time
import traceback
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from floodfreq.errors import ERROR_MARK, InputError, describe_os_error
from floodfreq.option_names import naming_options
from floodfreq.options.naming import as_key
from floodfreq.startup import collect_as_usual, collect_rarely
from floodfreq.study.runner.installation import source_digests
from floodfreq.study.runner.receipts import write_receipt

# Only the scripts import this module, and they import it first.
collect_rarely()
# Taken now, so that code which is edited while the job runs does not pass for the code that ran.
source_digests()

# Snakemake's object of inputs, outputs, params and wildcards.
Job = Any


def run_job(work: Callable[[Job], Iterable[str] | None], script_globals: dict[str, Any]) -> None:
    """`work` returns any files that it wrote besides the rule's outputs."""
    job, started, used = script_globals["snakemake"], time.perf_counter(), time.process_time()
    # Snakemake limits the threads of BLAS and OpenMP. Arrow has pools of its own.
    import pyarrow

    pyarrow.set_cpu_count(job.threads)
    pyarrow.set_io_thread_count(job.threads)
    collect_as_usual()
    with Path(job.log[0]).open("w", encoding="utf-8") as log:
        try:
            with contextlib.redirect_stdout(log), contextlib.redirect_stderr(log), naming_options(as_key):
                further_outputs = work(job) or ()
            write_receipt(
                job.log[0], job.params.edition, Path(script_globals["__file__"]), [*job.output, *further_outputs]
            )
        except (InputError, OSError) as error:
            message = str(error) if isinstance(error, InputError) else describe_os_error(error)
            # In ASCII, which every system's encoding carries; and twice, since a full disk takes no log.
            print(ERROR_MARK + json.dumps(message), file=sys.stderr, flush=True)
            print(ERROR_MARK + json.dumps(message), file=log)
            sys.exit(1)
        except Exception:
            traceback.print_exc(file=log)
            raise
        seconds, busy = time.perf_counter() - started, time.process_time() - used
        print(f"{job.rule} finished in {seconds:.2f} s, using {busy:.2f} s of {job.threads} cores", file=log)
        if multiprocessing.parent_process() is not None:
            print("It started as a copy of a process that had loaded the libraries.", file=log)
