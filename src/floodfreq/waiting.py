"""A line that says what floodfreq is doing during a long wait, in a terminal or a notebook. A log never gets it.

It is written without rich, since a thread must not import while the main one does.
"""

import contextlib
import shutil
import sys
import threading
import time
from collections.abc import Iterator
from typing import Any

_PATIENCE_SECONDS = 1.0
_REFRESH_SECONDS = 0.25
_activity = ""
_line: "_Line | None" = None


class _Line(threading.Thread):
    def __init__(self) -> None:
        super().__init__(daemon=True)
        self.began = time.monotonic()
        self.is_over = threading.Event()

    def run(self) -> None:
        pause, width = _PATIENCE_SECONDS, 0
        while not self.is_over.wait(pause):
            # A line that wraps could not be written over.
            text = f"{time.monotonic() - self.began:3.0f} s  {_activity}"[: shutil.get_terminal_size().columns - 1]
            pause, width = _REFRESH_SECONDS, max(width, len(text))
            _write(f"\r{text:<{width}}")
        if width:
            _write(f"\r{'':<{width}}\r")


def _write(text: str) -> None:
    with contextlib.suppress(OSError, ValueError):
        print(text, end="", file=sys.stderr, flush=True)


def _is_watched() -> bool:
    with contextlib.suppress(AttributeError, ValueError):
        return sys.stderr.isatty() or type(sys.stderr).__module__.startswith("ipykernel")
    return False


@contextlib.contextmanager
def waiting() -> Iterator[None]:
    """Shows the line once this has taken a second, and wipes it at the end."""
    if _line or threading.current_thread() is not threading.main_thread() or not _is_watched():
        yield
        return
    _begin_wait()
    try:
        with doing("At work."):
            yield
    finally:
        end_wait()


def _begin_wait() -> None:
    global _line
    _line = _Line()
    _line.start()


def end_wait() -> None:
    """Call it before anything else is printed."""
    global _line
    line, _line = _line, None
    if line:
        line.is_over.set()
        line.join()


@contextlib.contextmanager
def line_hidden() -> Iterator[None]:
    """While something else shows the progress."""
    was_waiting = _line is not None and threading.current_thread() is threading.main_thread()
    end_wait()
    yield
    if was_waiting:
        _begin_wait()


@contextlib.contextmanager
def doing(activity: str) -> Iterator[None]:
    global _activity
    outer, _activity = _activity, activity
    try:
        yield
    finally:
        _activity = outer


def each_of(items: Any, activity: str) -> Iterator[Any]:
    """The items, which have a length, with their count on the line."""
    total = len(items)
    for number, item in enumerate(items, 1):
        with doing(f"{activity} {number:,} of {total:,}."):
            yield item
