"""Release 0.1.0 as a baseline, taken from this clone's own history."""

import functools
import io
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

NAME, COMMIT = "release 0.1.0", "a50dbf2"
ABSENT = f"No baseline: commit {COMMIT} is not in this clone."


@functools.cache
def _unpacked() -> tempfile.TemporaryDirectory | None:
    try:
        archive = subprocess.run(
            ["git", "archive", COMMIT], cwd=Path(__file__).parents[1], capture_output=True, check=True
        ).stdout
    except (OSError, subprocess.CalledProcessError):
        return None
    folder = tempfile.TemporaryDirectory()
    with tarfile.TarFile(fileobj=io.BytesIO(archive)) as files:
        files.extraction_filter = getattr(tarfile, "data_filter", None)
        files.extractall(folder.name)
    return folder


def is_present() -> bool:
    return _unpacked() is not None


def python_output(*arguments: str) -> str:
    """What Python prints with these arguments, where `floodfreq` is the release."""
    folder = _unpacked()
    assert folder is not None
    environment = os.environ | {"PYTHONPATH": str(Path(folder.name, "src"))}
    return subprocess.run(
        [sys.executable, *arguments], env=environment, capture_output=True, check=True, encoding="utf-8"
    ).stdout
