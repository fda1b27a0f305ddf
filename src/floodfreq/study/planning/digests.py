"""Fingerprints of the code and of its libraries, so that no result outlives what made it."""

import contextlib
import functools
from importlib import metadata
from pathlib import Path

import floodfreq
from floodfreq.files import digest_of, sha256_of
from floodfreq.sources import PACKAGE, with_imported_files

# The libraries that can move a result, and the module of each.
LIBRARIES = {
    **{name: name for name in "numpy scipy pandas pyarrow numba pygam xgboost matplotlib snakemake".split()},
    "xgboost-cpu": "xgboost",
}
# What turns a user's file into records and maxima, and keeps those. All that they import counts too.
_READERS = ("io/discharge.py", "study/planning/inventory.py", "io/parsed_stations.py")


@functools.cache
def version_of(library: str) -> str | None:
    with contextlib.suppress(metadata.PackageNotFoundError):
        return metadata.version(library)
    return None


def versions() -> dict[str, str]:
    installed = {library: str(version_of(library)) for library in LIBRARIES if version_of(library)}
    return {"floodfreq": floodfreq.__version__} | installed


def file_digests(folder: Path, pattern: str) -> dict[str, str]:
    """By each file's path within the folder."""
    names = (path.relative_to(folder) for path in sorted(folder.glob(pattern)))
    kept = (name for name in names if {"_workflow", "__pycache__"}.isdisjoint(name.parts))
    return {name.as_posix(): sha256_of(folder / name)[:16] for name in kept if (folder / name).is_file()}


@functools.cache
def package_digests() -> dict[str, str]:
    return file_digests(PACKAGE, "**/*.*")


@functools.cache
def reader_digest() -> str:
    files = with_imported_files(PACKAGE / name for name in _READERS)
    readers = [package_digests()[path.relative_to(PACKAGE).as_posix()] for path in files]
    return digest_of(readers, [version_of(library) for library in ("numpy", "pandas", "pyarrow")])
