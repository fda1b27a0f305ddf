"""Which run may write to a results folder. The system drops a lock when its holder dies, so none is left behind."""

import contextlib
import shutil
from collections.abc import Iterator
from pathlib import Path

import filelock

from floodfreq.errors import InputError
from floodfreq.files import TEMPORARY
from floodfreq.study.store import folder

# `floodfreq run` holds the first, and Snakemake the second, however it was started.
_COMMAND_LOCK = "work/command-lock"
_WORKFLOW_LOCK = "work/lock"
# Long enough for the Snakemake of a command that was killed to notice and end.
_PATIENCE_SECONDS = 2


@contextlib.contextmanager
def _holding(results: Path, name: str, patience: float) -> Iterator[bool]:
    """Yields whether the file system has such locks."""
    (results / name).parent.mkdir(exist_ok=True)
    lock = filelock.FileLock(results / name, timeout=patience, fallback_to_soft=False)
    try:
        lock.acquire()
    except filelock.Timeout:
        raise InputError(
            f"{results}: another run is writing to this folder. Wait for it, stop it, or choose another with --out."
        ) from None
    except (OSError, NotImplementedError):
        pass
    try:
        yield lock.is_locked
    finally:
        lock.release()


@contextlib.contextmanager
def workflow_lock(results: Path) -> Iterator[None]:
    """Take the folder, and clear what a dead run left. Where that cannot be done, Snakemake's own lock remains."""
    with _holding(results, _WORKFLOW_LOCK, _PATIENCE_SECONDS) as is_locked:
        if is_locked:
            _clear_leftovers(results)
        yield


@contextlib.contextmanager
def command_lock(results: Path) -> Iterator[None]:
    """Take the folder for a command that will start Snakemake, which then takes `workflow_lock` for itself."""
    with _holding(results, _COMMAND_LOCK, 0):
        with workflow_lock(results):
            pass  # no Snakemake is at work here
        yield


def _clear_leftovers(results: Path) -> None:
    shutil.rmtree(results / ".snakemake" / "locks", ignore_errors=True)
    for place in ("", "tables/", "figures/", f"{folder.MODELS}/", f"{folder.WORK}/**/"):
        for path in results.glob(f"{place}{TEMPORARY}*"):
            with contextlib.suppress(OSError):
                path.unlink()
