"""Getting pinned files: from a local folder if `FLOODFREQ_DATA` names one, else from the network."""

import os
import shutil
from pathlib import Path
from time import sleep

import platformdirs

from floodfreq.errors import InputError, count_of
from floodfreq.files import replacing, sha256_of
from floodfreq.study.datasets.registry import Pin

_TIMEOUT_SECONDS = 30
# Between the attempts at one file.
PAUSES_SECONDS = (1, 2, 4)
# Timed out, and too many requests.
_BUSY_STATUSES = (408, 429)


def local_folder() -> Path | None:
    folder = os.environ.get("FLOODFREQ_DATA")
    return Path(folder).expanduser().absolute() if folder else None


def cache_folder() -> Path:
    return Path(os.environ.get("FLOODFREQ_CACHE") or platformdirs.user_cache_dir("floodfreq")).expanduser()


def anchor_folders() -> None:
    """Make the folders in the environment absolute, since jobs run in the results folder."""
    for name in ("FLOODFREQ_DATA", "FLOODFREQ_CACHE"):
        if folder := os.environ.get(name):
            os.environ[name] = str(Path(folder).expanduser().absolute())


def check_local_files(pins: list[Pin], folder: Path) -> None:
    if missing := [pin for pin in pins if not (folder / pin.file).is_file()]:
        raise InputError(
            f"FLOODFREQ_DATA is {folder}, which lacks files. Unset it to download them, or fetch them yourself:"
            + _instructions(missing, str(folder))
        )
    for pin in pins:
        if (checksum := sha256_of(folder / pin.file)) != pin.sha256:
            raise InputError(
                f"{folder / pin.file}: wrong checksum, so the file is damaged or another version (SHA-256 {checksum}, "
                f"expected {pin.sha256}). Fetch it again from {pin.url}"
            )


def fetch(pins: list[Pin], local: Path | None, destination: Path) -> None:
    """Put a verified copy of each file at `destination / pin.file`."""
    if local:
        check_local_files(pins, local)
    for pin in pins:
        source = local / pin.file if local else _download(pin, pins)
        with replacing(destination / pin.file) as temporary:
            shutil.copyfile(source, temporary)


class _FailedDownload(Exception):
    """`may_pass` is false where asking again cannot help."""

    def __init__(self, reason: str, may_pass: bool) -> None:
        self.reason, self.may_pass = reason, may_pass


def _download(pin: Pin, pins: list[Pin]) -> Path:
    mirror = os.environ.get("FLOODFREQ_MIRROR")
    url = f"{mirror.rstrip('/')}/{pin.file}" if mirror else pin.url
    cached = cache_folder() / "data" / pin.file
    pauses = list(PAUSES_SECONDS)
    while True:
        try:
            return _download_once(url, pin.sha256, cached)
        except _FailedDownload as failure:
            if not (failure.may_pass and pauses):
                attempts = count_of(len(PAUSES_SECONDS) - len(pauses) + 1, "attempt")
                raise InputError(
                    f"Could not download {url} in {attempts} ({failure.reason}). Try again, or fetch these files into "
                    "a folder of your choice and set FLOODFREQ_DATA to it:" + _instructions(pins, "$FLOODFREQ_DATA")
                ) from None
        sleep(pauses.pop(0))


def _download_once(url: str, sha256: str, cached: Path) -> Path:
    import pooch
    import requests

    downloader = pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS)
    try:
        return Path(pooch.retrieve(url, f"sha256:{sha256}", cached.name, cached.parent, downloader=downloader))
    except requests.RequestException as error:
        if error.response is None:
            raise _FailedDownload("no connection, or it broke", may_pass=True) from None
        status = error.response.status_code
        raise _FailedDownload(f"HTTP {status}", may_pass=status >= 500 or status in _BUSY_STATUSES) from None
    except ValueError:
        raise _FailedDownload(
            f"it had the wrong checksum and was discarded; expected SHA-256 {sha256}", may_pass=True
        ) from None


def _instructions(pins: list[Pin], folder: str) -> str:
    return "".join(f"\n  {pin.url}\n    -> {folder}/{pin.file}" for pin in pins)
