"""Sharing one job's tasks among its cores, where they hold Python's lock and so cannot use threads."""

import contextlib
import functools
import importlib
import multiprocessing
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any

Tasks = Sequence[Callable[[], Any]]
# A copy of this process finds its tasks here, so neither they nor their tables need be sent to it.
_tasks: Tasks = ()


@contextlib.contextmanager
def in_background(tasks: Tasks, processes: int) -> Iterator[Callable[[], list[Any]]]:
    """Yields a function that waits for each task's result.

    With no processes to spare, or where one cannot safely be copied, that function runs the tasks itself.
    """
    global _tasks
    if not processes or sys.platform != "linux":
        yield functools.cache(lambda: [task() for task in tasks])
        return
    _tasks = tasks
    pool = ProcessPoolExecutor(processes, multiprocessing.get_context("fork"))
    try:
        futures = [pool.submit(_run, number) for number in range(len(tasks))]
        yield lambda: [_received(*future.result()) for future in futures]
    finally:
        pool.shutdown(cancel_futures=True)


def side_by_side(tasks: Tasks, cores: int) -> list[Any]:
    with in_background(tasks, cores if cores > 1 else 0) as results:
        return results()


def _run(number: int) -> tuple[Any, list[str]]:
    result = _tasks[number]()
    return result, [name for name in sys.modules if name.startswith("floodfreq.")]


def _received(result: Any, modules: list[str]) -> Any:
    # The job's receipt must list the code that the copies loaded.
    for module in modules:
        importlib.import_module(module)
    return result
