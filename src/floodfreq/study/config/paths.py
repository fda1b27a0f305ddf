"""The paths and patterns of a study file, resolved to files."""

import fnmatch
import glob
from collections.abc import Iterable
from pathlib import Path, PurePath

from floodfreq.errors import InputError, enumerate_some
from floodfreq.files import sha256_of
from floodfreq.pipeline.scope import InputFile
from floodfreq.study.datasets.registry import DATA_FOLDER, PREFIX, Dataset


class StudyPaths:
    def __init__(self, study_file: Path, dataset: Dataset | None) -> None:
        self.study_file, self.dataset = study_file, dataset
        self.base = study_file.parent.resolve()
        # Every file that `files` has found.
        self.named: list[InputFile] = []

    def matching(self, key: str, pattern: str, ignoring: set[str]) -> list[str]:
        if pattern.startswith(PREFIX):
            if self.dataset is None:
                raise InputError(f"{self.study_file}: '{key}' refers to a data set. Name one under 'dataset'.")
            paths = [f"{DATA_FOLDER}/{name}" for name in fnmatch.filter(self.dataset.provides, pattern[len(PREFIX) :])]
            remedy = f"The data set has {enumerate_some(self.dataset.provides)}."
        else:
            paths = self._on_disk(pattern) or self._on_disk(pattern.replace("\\", "/"))
            remedy = f"Paths are relative to {self.base}."
        if paths and ignoring.issuperset(paths):
            raise InputError(
                f"{self.study_file}: '{key}' is '{pattern}', but that is {Path(paths[0]).name}, which the study uses "
                "for something else. Name the files of discharge."
            )
        if not (paths := [path for path in paths if path not in ignoring]):
            raise InputError(f"{self.study_file}: '{key}' is '{pattern}', but no such file was found. {remedy}")
        return paths

    def _on_disk(self, pattern: str) -> list[str]:
        exact = self.base / Path(pattern).expanduser()
        if exact.is_file():
            return [str(exact.parent.resolve() / exact.name)]
        if exact.is_dir():
            names = [path for path in exact.iterdir() if not path.name.startswith(".")]
        else:
            matches = glob.glob(str(Path(pattern).expanduser()), root_dir=self.base, recursive=True)  # noqa: PTH207
            names = [self.base / name for name in matches]
        # Excel keeps a lock file, named with ~$, beside an open workbook.
        files = (path for path in names if path.is_file() and not path.name.startswith("~$"))
        return sorted(str(path.parent.resolve() / path.name) for path in files)

    def files(self, key: str, pattern: str) -> list[InputFile]:
        paths = self.matching(key, pattern, set())
        files = [
            InputFile(path=path, digest=sha256_of(Path(path)) if Path(path).is_absolute() else "") for path in paths
        ]
        self.named += files
        return files

    def each(self, key: str, patterns: Iterable[str]) -> list[InputFile]:
        return [file for pattern in patterns for file in self.files(key, pattern)]

    def only(self, key: str, pattern: str) -> InputFile:
        file, *others = self.files(key, pattern)
        if others:
            raise InputError(f"{self.study_file}: '{key}' matches {len(others) + 1} files. Name one.")
        return file

    def single(self, key: str, pattern: str | None) -> InputFile | None:
        return None if pattern is None else self.only(key, pattern)

    def label(self, path: str) -> str:
        return label_of(Path(path), self.base)


def label_of(path: PurePath, study_folder: PurePath) -> str:
    """How the report names a file, the same on every system. It is passed around, so it shows no outer folders."""
    return path.relative_to(study_folder).as_posix() if path.is_relative_to(study_folder) else path.name
