"""Which files of a results folder are floodfreq's."""

import re
from collections.abc import Iterable
from pathlib import Path

from floodfreq.errors import InputError
from floodfreq.files import write_text
from floodfreq.study.store import folder

# It lists, beneath its first line, every file that floodfreq has published or is about to.
MARKER = ".floodfreq"
_HEADING = "This folder holds the results of a floodfreq study. Keep this file: it lists those that may be replaced."
# A marker with no list, whose folder is floodfreq's throughout.
_WITHOUT_LIST = "This folder holds the results of a floodfreq study.\n"
_OUR_NAMES = (folder.REPORT, folder.CHANGES, "tables", "figures", folder.MODELS, "logs", "work")
_PUBLISHED = re.compile(r"((tables|figures|models)/)?[\w-]+\.(csv|png|npz|html|xlsx|geojson)")


def _foreign(path: Path) -> InputError:
    return InputError(f"{path}: exists, and floodfreq did not make it. Choose another folder with --out, or move it.")


def claim_folder(results: Path) -> None:
    """Create or reuse a results folder, unless files of the user's stand where results would go."""
    if (results / MARKER).exists():
        return
    for name in _OUR_NAMES:
        if (results / name).exists():
            raise _foreign(results / name)
    try:
        write_text(results / MARKER, _HEADING + "\n")
    except OSError as error:
        raise InputError(
            f"{results}: cannot be written ({error.strerror}). Choose another folder with --out."
        ) from None


def _owned(results: Path) -> set[str]:
    return set(filter(_PUBLISHED.fullmatch, (results / MARKER).read_text(encoding="utf-8").splitlines()))


def _record(results: Path, names: Iterable[str]) -> None:
    write_text(results / MARKER, "\n".join([_HEADING, *sorted(names), ""]))


def claim_outputs(results: Path, outputs: Iterable[str]) -> None:
    owned, has_list = _owned(results), (results / MARKER).read_text(encoding="utf-8") != _WITHOUT_LIST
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
