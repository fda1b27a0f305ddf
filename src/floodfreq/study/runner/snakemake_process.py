"""Snakemake as `floodfreq run` starts it: `python -m` this module, the command's process id, Snakemake's arguments.

The module is also a logger plug-in, which passes Snakemake's events on whatever a profile says about its log.
"""

import contextlib
import logging
import os
import sys
import threading
import time
from collections.abc import Iterator
from typing import Any

import psutil
from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

from floodfreq.startup import collect_rarely
from floodfreq.study.runner.checksums import remember_checksums
from floodfreq.study.runner.events import event_line
from floodfreq.study.runner.forked_jobs import fork_local_jobs, start_loading

_PLUGIN = "floodfreq"


def _send(line: str) -> None:
    sys.stderr.write(line)
    sys.stderr.flush()


def _events(record: Any) -> Iterator[str]:
    event = getattr(record, "event", None)
    if event == LogEvent.RUN_INFO:
        yield event_line("planned", jobs={rule: jobs for rule, jobs in record.stats.items() if rule != "total"})
    elif event == LogEvent.JOB_INFO:
        yield event_line("started", job=record.jobid, rule=record.rule_name)
    elif event == LogEvent.JOB_FINISHED:
        yield event_line("finished", job=record.job_id)
    elif event in (LogEvent.JOB_ERROR, LogEvent.GROUP_ERROR):
        for job in getattr(record, "job_error_info", [vars(record)]):
            yield event_line("failed", rule=job["rule_name"], log=str(job["log"][0]) if job["log"] else "")
    elif record.levelno >= logging.ERROR:
        yield event_line("error", message=record.getMessage())


class LogHandler(LogHandlerBase):
    # Snakemake then keeps its own log too, and applies `quiet` to that alone.
    writes_to_stream = writes_to_file = needs_rulegraph = False
    has_filter = has_formatter = True

    def emit(self, record: logging.LogRecord) -> None:
        for line in _events(record):
            _send(line)


def _end_with(command: psutil.Process) -> None:
    """So that no job runs on unseen, holding the folder, after the command is killed."""
    with contextlib.suppress(psutil.Error):
        while command.is_running() and command.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.25)
    for job in psutil.Process().children(recursive=True):
        with contextlib.suppress(psutil.Error):
            job.kill()
    os._exit(1)


def main() -> None:
    collect_rarely()
    threading.Thread(target=_end_with, args=[psutil.Process(int(sys.argv[1]))], daemon=True).start()
    if {"--dry-run", "--profile"}.isdisjoint(sys.argv):
        start_loading()  # beside the loading of Snakemake, and not after it
    from snakemake import cli
    from snakemake.exceptions import print_exception

    remember_checksums()
    LoggerPluginRegistry().register_plugin(_PLUGIN, sys.modules[__name__])
    try:
        parser, options = cli.parse_args(sys.argv[2:])
        options.logger = [*options.logger, _PLUGIN]
        limits = options.dryrun, options.touch, options.until, options.omit_from, options.targets, options.batch
        _send(event_line("settings", is_whole=not any(limits)))
        if not options.dryrun and options.executor in (None, "local"):
            fork_local_jobs()
        sys.exit(0 if cli.args_to_api(options, parser) else 1)
    except Exception as error:
        print_exception(error)
        sys.exit(1)


if __name__ == "__main__":
    main()
