"""Where compiled kernels are kept between runs, and how a stale or damaged one is told from a sound one."""

import contextlib
import functools
import hashlib
import os
import uuid
from importlib import metadata
from pathlib import Path
from typing import Any

import platformdirs

from floodfreq.sources import PACKAGE, with_imported_files

_CHECKSUM_BYTES = hashlib.sha256().digest_size


@functools.cache
def cache_folder() -> Path:
    """A folder for each state of the kernels' files and of all that they import.

    numba notices a change in a kernel's own file only, though it compiles in the kernels and constants of others.
    """
    kernel_files = [path for path in PACKAGE.rglob("*.py") if b"@kernel" in path.read_bytes()]
    digest = hashlib.sha256(metadata.version("numba").encode())
    for path in with_imported_files(kernel_files):
        digest.update(path.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("floodfreq")
    return Path(root, "kernels", digest.hexdigest()[:16])


def keep_between_runs(dispatcher: Any, caller: str) -> None:
    """Where no folder can be written, or numba's private cache has changed, each process compiles for itself."""
    import numba

    settings = vars(numba.config)
    users_folder = settings["CACHE_DIR"]
    settings["CACHE_DIR"] = str(cache_folder())
    try:
        with contextlib.suppress(RuntimeError, AttributeError):
            dispatcher.enable_caching()
            cache = dispatcher._cache
            stem = Path(cache.cache_path, f"{cache._impl.filename_base}.{caller}")
            cache._cache_file = _CheckedFiles(stem, cache._impl.locator.get_source_stamp())
    finally:
        settings["CACHE_DIR"] = users_folder


class _CheckedFiles:
    """Takes the place of numba's index and data files: one file for each signature, led by its checksum.

    Damaged machine code can end the process, so it must be noticed before it is loaded.
    """

    def __init__(self, stem: Path, source_stamp: object) -> None:
        self.stem = stem
        self.source_stamp = source_stamp

    def _path_of(self, key: object) -> Path:
        digest = hashlib.sha256(repr((key, self.source_stamp)).encode()).hexdigest()[:16]
        return self.stem.with_name(f"{self.stem.name}.{digest}.nbc")

    def load(self, key: object) -> Any:
        """None makes numba compile the kernel again, and save it."""
        from numba.core.serialize import loads

        try:
            content = self._path_of(key).read_bytes()
        except OSError:
            return None
        checksum, compiled = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
        if hashlib.sha256(compiled).digest() != checksum:
            return None
        saved_key, data = loads(compiled)
        return data if saved_key == key else None

    def save(self, key: object, data: Any) -> None:
        from numba.core.serialize import dumps

        compiled = dumps((key, data))
        temporary = self.stem.with_name(f"{uuid.uuid4().hex[:16]}.tmp")
        try:
            temporary.write_bytes(hashlib.sha256(compiled).digest() + compiled)
            temporary.replace(self._path_of(key))
        except OSError:
            # A full disk costs only the next run's time.
            temporary.unlink(missing_ok=True)

    def flush(self) -> None:
        for path in self.stem.parent.glob(f"{self.stem.name}.*.nbc"):
            path.unlink(missing_ok=True)
