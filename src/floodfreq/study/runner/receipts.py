"""A receipt for each finished job: the code that it loaded, and the files that it wrote.

Snakemake reruns a job whose params have changed. One of every job's params is its *edition*, which stays as long as
the receipt holds. So a change to the code reruns only the jobs that loaded it, and a damaged file is made again.
"""

import contextlib
import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from floodfreq.files import sha256_of, write_text
from floodfreq.study.planning.digests import LIBRARIES, PACKAGE, version_of
from floodfreq.study.runner.installation import source_digests
from floodfreq.study.store import folder


def receipt_path(log: str) -> str:
    """Beside the other work files, under the name of the job's log."""
    return f"{folder.RECEIPTS}/{log.removeprefix('logs/').removesuffix('.log')}.json"


def _loaded_sources(script: Path) -> dict[str, str]:
    """The script, the package's modules that this process has imported, and the templates and tables beside them."""
    modules = [module for name, module in sys.modules.items() if name.partition(".")[0] == "floodfreq"]
    used = {Path(module.__file__).relative_to(PACKAGE).as_posix() for module in modules if module.__file__}
    folders = {name.rpartition("/")[0] for name in used}
    used |= {name for name in source_digests() if not name.endswith(".py") and name.rpartition("/")[0] in folders}
    used.add(f"scripts/{script.name}")
    return {name: digest for name, digest in source_digests().items() if name in used}


def write_receipt(log: str, edition: str, script: Path, outputs: Iterable[str]) -> None:
    """At the end of a job, whose working folder is the results folder."""
    receipt = {
        "edition": edition,
        "sources": _loaded_sources(script),
        "libraries": {library: version_of(library) for library, module in LIBRARIES.items() if module in sys.modules},
        "outputs": {Path(path).as_posix(): sha256_of(Path(path)) for path in outputs},
    }
    write_text(receipt_path(log), json.dumps(receipt, indent=1))


def _is_intact(results: Path, name: str, sha256: str) -> bool:
    """A work file that is gone is left to Snakemake, which makes it again only if a later job needs it."""
    if not (results / name).is_file():
        return name.startswith(f"{folder.WORK}/")
    return sha256_of(results / name) == sha256


def _still_holds(receipt: dict[str, Any], results: Path) -> bool:
    return (
        receipt["sources"].items() <= source_digests().items()
        and all(version_of(library) == version for library, version in receipt["libraries"].items())
        and all(_is_intact(results, name, sha256) for name, sha256 in receipt["outputs"].items())
    )


def edition_of(results: Path, log: str, this_run: str) -> str:
    """The run in which the job last had to be done anew: an earlier one if its receipt holds, and else this one."""
    with contextlib.suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
        receipt = json.loads((results / receipt_path(log)).read_bytes())
        if _still_holds(receipt, results):
            return receipt["edition"]
    return this_run
