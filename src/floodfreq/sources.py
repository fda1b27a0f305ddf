"""Which of the package's source files some of them rest on, so that no cache outlives the code that filled it."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

PACKAGE = Path(__file__).parent
_IMPORT = re.compile(r"^\s*(?:from floodfreq([\w.]*) import (\([^)]*\)|.*)|import floodfreq([\w.]*))", re.MULTILINE)


def with_imported_files(files: Iterable[Path]) -> list[Path]:
    """These files and every file of the package that they import, directly or through others."""
    seen = set(files)
    unread = list(seen)
    while unread:
        new_files = set(_imported_files(unread.pop())) - seen
        seen |= new_files
        unread += new_files
    return sorted(seen)


def _imported_files(file: Path) -> Iterator[Path]:
    for parent, names, module in _IMPORT.findall(file.read_text(encoding="utf-8")):
        base = PACKAGE.joinpath(*(parent or module).split("."))
        if base.with_suffix(".py").is_file():
            yield base.with_suffix(".py")
            continue
        # What a package gives is either one of its modules or a name in its __init__.py.
        for name in re.findall(r"\w+", names) or ["__init__"]:
            if (base / f"{name}.py").is_file():
                yield base / f"{name}.py"
            elif base != PACKAGE:
                yield base / "__init__.py"
