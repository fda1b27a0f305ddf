"""NumPy's npz files, written so that the same content makes the same bytes, and read without running anything."""

import contextlib
import json
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from floodfreq.errors import InputError
from floodfreq.files import replacing


def as_array(text: str) -> np.ndarray:
    return np.frombuffer(text.encode(), np.uint8)


def write_arrays(path: Path | str, arrays: Mapping[str, np.ndarray], stored_as_is: tuple[str, ...] = ()) -> None:
    """Those `stored_as_is` would hardly shrink."""
    with replacing(path) as temporary, zipfile.ZipFile(temporary, "w") as archive:
        for name, array in arrays.items():
            # Such an entry has a fixed date.
            entry = zipfile.ZipInfo(f"{name}.npy")
            entry.compress_type = zipfile.ZIP_STORED if name in stored_as_is else zipfile.ZIP_DEFLATED
            with archive.open(entry, "w") as file:
                np.lib.format.write_array(file, array, allow_pickle=False)


@contextlib.contextmanager
def reading_arrays(path: Path, newest_format: int, what: str) -> Iterator[tuple[dict[str, Any], Mapping[str, Any]]]:
    """The JSON in the entry `about`, and all arrays. Any fault in reading them becomes an `InputError`."""
    try:
        with path.open("rb") as stream, np.load(stream, allow_pickle=False) as arrays:
            about = json.loads(arrays["about"].tobytes())
            if about["format"] > newest_format:
                raise InputError(
                    f"{path}: it was stored by floodfreq {about['version']}, in a newer format. Upgrade floodfreq."
                )
            yield about, arrays
    except InputError:
        raise
    except (OSError, ValueError, LookupError, TypeError, EOFError, zipfile.BadZipFile, zlib.error):
        raise InputError(
            f"{path}: this is damaged, or no {what} of floodfreq's. Remove it and run the study again."
        ) from None
