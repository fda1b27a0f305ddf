"""Which files of a results folder are floodfreq's, and which run may write them."""

import contextlib
import errno
import os
import re
import shutil
from collections.abc import Iterable
from pathlib import Path

from floodfreq.errors import InputError
from floodfreq.study import folder
from floodfreq.study.files import TEMPORARY, write_text

# It lists, beneath its first line, every file that floodfreq has published or is about to.
_MARKER = ".floodfreq"
_HEADING = "This folder holds the results of a floodfreq study. Keep this file: it lists those that may be replaced."
# A marker with no list, whose folder is floodfreq's throughout.
_WITHOUT_LIST = "This folder holds the results of a floodfreq study.\n"
_OUR_NAMES = (folder.REPORT, folder.CHANGES, "tables", "figures", folder.MODELS, "logs", "work")
_PUBLISHED = re.compile(r"((tables|figures|models)/)?[\w-]+\.(csv|png|npz|html)")
_LOCK = "work/lock"


def _foreign(path: Path) -> InputError:
    return InputError(f"{path}: exists, and floodfreq did not make it. Choose another folder with --out, or move it.")


def claim_folder(results: Path) -> None:
    """Create or reuse a results folder, unless files of the user's stand where results would go."""
    if (results / _MARKER).exists():
        return
    for name in _OUR_NAMES:
        if (results / name).exists():
            raise _foreign(results / name)
    try:
        write_text(results / _MARKER, _HEADING + "\n")
    except OSError as error:
        raise InputError(
            f"{results}: cannot be written ({error.strerror}). Choose another folder with --out."
        ) from None


def _owned(results: Path) -> set[str]:
    return set(filter(_PUBLISHED.fullmatch, (results / _MARKER).read_text(encoding="utf-8").splitlines()))


def _record(results: Path, names: Iterable[str]) -> None:
    write_text(results / _MARKER, "\n".join([_HEADING, *sorted(names), ""]))


def claim_outputs(results: Path, outputs: Iterable[str]) -> None:
    owned, has_list = _owned(results), (results / _MARKER).read_text(encoding="utf-8") != _WITHOUT_LIST
    if new := set(outputs) - owned:
        for name in sorted(new):
            if has_list and (results / name).exists():
                raise _foreign(results / name)
        _record(results, owned | new)


def remove_outdated(results: Path, current: Iterable[str]) -> None:
    """Delete the results of stages that the study no longer has, which would pass for current ones."""
    kept = set(current)
    for name in _owned(results) - kept:
        (results / name).unlink(missing_ok=True)
    _record(results, kept)


def lock_folder(results: Path) -> int | None:
    """Take the folder for as long as the returned descriptor is open in any process, and clear what a dead run left.

    The system drops the lock when its holders die. None where it has no such locks, which leaves Snakemake's own.
    """
    try:
        import fcntl
    except ImportError:
        return None
    (results / _LOCK).parent.mkdir(exist_ok=True)
    descriptor = os.open(results / _LOCK, os.O_RDWR | os.O_CREAT, 0o666)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        os.close(descriptor)
        if error.errno in (errno.EAGAIN, errno.EACCES):
            raise InputError(
                f"{results}: another run is writing to this folder. Wait for it, stop it, or choose another with --out."
            ) from None
        return None
    shutil.rmtree(results / ".snakemake" / "locks", ignore_errors=True)
    for pattern in ("", "tables/", "figures/", f"{folder.MODELS}/", "work/**/"):
        for path in results.glob(f"{pattern}{TEMPORARY}*"):
            with contextlib.suppress(OSError):
                path.unlink()
    return descriptor
