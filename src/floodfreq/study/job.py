"""What every script of the workflow does around its own work: keep a log, and report bad input plainly."""

import contextlib
import json
import sys
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

from floodfreq.errors import InputError

# The launcher picks lines that start with this out of Snakemake's output.
ERROR_MARK = "floodfreq input error: "

# Snakemake's object of inputs, outputs, params and wildcards.
Job = Any


def run_job(work: Callable[[Job], None], script_globals: dict[str, Any]) -> None:
    job, started = script_globals["snakemake"], time.perf_counter()
    with Path(job.log[0]).open("w", encoding="utf-8") as log:
        try:
            with contextlib.redirect_stdout(log), contextlib.redirect_stderr(log):
                work(job)
        except InputError as error:
            print(error, file=log)
            sys.exit(ERROR_MARK + json.dumps(str(error), ensure_ascii=False))
        except Exception:
            traceback.print_exc(file=log)
            raise
        print(f"{job.rule} finished in {time.perf_counter() - started:.1f} s", file=log)
