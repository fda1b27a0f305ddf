"""Earlier releases as baselines, taken from this clone's own history."""

import compileall
import functools
import io
import os
import subprocess
import sys
import tarfile
import tempfile
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Release:
    name: str
    commit: str

    @property
    def absent(self) -> str:
        return f"No baseline: commit {self.commit} is not in this clone."

    def is_present(self) -> bool:
        return _unpacked(self.commit) is not None

    def python_output(self, *arguments: str) -> str:
        """What Python prints with these arguments, where `floodfreq` is the release."""
        folder = _unpacked(self.commit)
        assert folder is not None
        return python_output(*arguments, PYTHONPATH=str(Path(folder.name, "src")))


def python_output(*arguments: str, **variables: str) -> str:
    """What Python prints with these arguments, where `floodfreq` is this version by default."""
    command, environment = [sys.executable, *arguments], os.environ | variables
    return subprocess.run(command, env=environment, capture_output=True, check=True, encoding="utf-8").stdout


FIRST = Release("release 0.1.0", "a50dbf2")
SECOND = Release("release 0.2.0", "052fdff")


@functools.cache
def _unpacked(commit: str) -> tempfile.TemporaryDirectory | None:
    try:
        archive = subprocess.run(
            ["git", "archive", commit], cwd=Path(__file__).parents[1], capture_output=True, check=True
        ).stdout
    except (OSError, subprocess.CalledProcessError):
        return None
    folder = tempfile.TemporaryDirectory()
    with tarfile.TarFile(fileobj=io.BytesIO(archive)) as files:
        files.extraction_filter = getattr(tarfile, "data_filter", None)
        files.extractall(folder.name)
    # As pip does, so that the release is not timed while Python reads its source.
    compileall.compile_dir(Path(folder.name, "src"), quiet=2)
    return folder
