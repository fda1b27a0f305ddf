"""Sparing Snakemake a job's checksums more than once.

When a job ends, Snakemake reads all its inputs anew for each of its outputs, and starts no other job meanwhile. The
step `tables` has hundreds of each. This uses a private part of Snakemake, and leaves it alone if that has changed.
"""

import contextlib
import os
from typing import Any


def remember_checksums() -> None:
    try:
        from snakemake.io import _IOFile

        read_anew = _IOFile.checksum
    except (ImportError, AttributeError):
        return
    known: dict[tuple, Any] = {}

    async def checksum(file: Any, *arguments: Any, **keywords: Any) -> Any:
        with contextlib.suppress(OSError):
            state = os.stat(file)  # noqa: PTH116
            key = (str(file), state.st_ino, state.st_mtime_ns, state.st_size, *arguments, *keywords.items())
            if key not in known:
                known[key] = await read_anew(file, *arguments, **keywords)
            return known[key]
        return await read_anew(file, *arguments, **keywords)

    _IOFile.checksum = checksum
