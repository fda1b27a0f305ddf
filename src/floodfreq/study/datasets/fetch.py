"""Getting pinned files: from a local folder if `FLOODFREQ_DATA` names one, else from the network."""

import os
import shutil
from pathlib import Path

import platformdirs

from floodfreq.errors import InputError
from floodfreq.study.datasets.registry import Pin
from floodfreq.study.files import replacing, sha256_of

_TIMEOUT_SECONDS = 30


def local_folder() -> Path | None:
    folder = os.environ.get("FLOODFREQ_DATA")
    return Path(folder).expanduser().absolute() if folder else None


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
        if (found := sha256_of(folder / pin.file)) != pin.sha256:
            raise InputError(
                f"{folder / pin.file}: wrong checksum, so the file is damaged or another version (SHA-256 {found}, "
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


def _download(pin: Pin, pins: list[Pin]) -> Path:
    import pooch
    import requests

    mirror = os.environ.get("FLOODFREQ_MIRROR")
    url = f"{mirror.rstrip('/')}/{pin.file}" if mirror else pin.url
    cached = Path(os.environ.get("FLOODFREQ_CACHE") or platformdirs.user_cache_dir("floodfreq"), "data", pin.file)
    downloader = pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS)
    try:
        return Path(pooch.retrieve(url, f"sha256:{pin.sha256}", cached.name, cached.parent, downloader=downloader))
    except requests.RequestException as error:
        reason = f"HTTP {error.response.status_code}" if error.response is not None else "no connection, or it broke"
        raise InputError(
            f"Could not download {url} ({reason}). Try again, or fetch these files into a folder of your choice "
            "and set FLOODFREQ_DATA to it:" + _instructions(pins, "$FLOODFREQ_DATA")
        ) from None
    except ValueError:
        raise InputError(
            f"{url}: the download has the wrong checksum (expected SHA-256 {pin.sha256}) and was discarded. Try "
            f"again, or put a correct copy at $FLOODFREQ_DATA/{pin.file}."
        ) from None


def _instructions(pins: list[Pin], folder: str) -> str:
    return "".join(f"\n  {pin.url}\n    -> {folder}/{pin.file}" for pin in pins)
