"""`floodfreq fetch`: the plain files of a built-in data set, in a folder of the user's."""

import shutil
import tempfile
from pathlib import Path

from floodfreq.errors import InputError, suggest
from floodfreq.files import replacing
from floodfreq.study.datasets.fetch import fetch, local_folder
from floodfreq.study.datasets.registry import DATASETS


def write_dataset(name: str, folder: Path) -> tuple[list[str], list[str]]:
    """Returns the files' names within the folder, and the credits. A file that differs is never replaced."""
    if name not in DATASETS:
        raise InputError(f"There is no data set {name!r}. {suggest(name, DATASETS)}")
    dataset = DATASETS[name]
    with tempfile.TemporaryDirectory() as temporary:
        pinned, built = Path(temporary, "pinned"), Path(temporary, "built")
        built.mkdir()
        fetch(dataset.pins, local_folder(), pinned)
        dataset.build(pinned, built)
        for file in dataset.provides:
            if (folder / file).exists() and (folder / file).read_bytes() != (built / file).read_bytes():
                raise InputError(f"{folder / file}: exists already and is left as it is. Choose another folder.")
        for file in dataset.provides:
            with replacing(folder / file) as unfinished:
                shutil.copyfile(built / file, unfinished)
    return list(dataset.provides), list(dict.fromkeys(pin.credit for pin in dataset.pins))
