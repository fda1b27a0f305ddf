"""A quicker start and end for floodfreq's own processes. A program that imports the library is left alone."""

import atexit
import gc

# Python's own 700 costs a job a twentieth of its time.
_WORKING_THRESHOLD = 10_000


def collect_rarely() -> None:
    """The libraries' objects live to the end, and looking for garbage among them takes a fifth of a start."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def collect_as_usual() -> None:
    """Once the libraries are loaded, so that the garbage of long work does not pile up."""
    gc.freeze()
    gc.set_threshold(_WORKING_THRESHOLD)
