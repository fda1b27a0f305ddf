"""Where this installation keeps its workflow and its built-in studies."""

import functools
from pathlib import Path

from floodfreq.errors import InputError
from floodfreq.files import digest_of
from floodfreq.study.planning.digests import PACKAGE, file_digests, package_digests, versions


def workflow_root() -> Path:
    """The folder with the Snakefile: inside the package in a wheel, the repository in a checkout."""
    shipped = PACKAGE / "_workflow"
    return shipped if shipped.is_dir() else PACKAGE.parents[1]


def builtin_studies() -> dict[str, Path]:
    return {path.stem: path for path in sorted((workflow_root() / "config").glob("*.yaml"), key=lambda p: p.stem)}


def find_study(name: str | Path) -> Path:
    """The study file at a path, in a folder made by `floodfreq init`, or built in under this name."""
    path, builtin = Path(name).expanduser(), builtin_studies()
    if path.is_file():
        return path.absolute()
    if str(name) in builtin:
        return builtin[str(name)]
    if (path / "study.yaml").is_file():
        return (path / "study.yaml").absolute()
    raise InputError(
        f"{name}: there is no such study file or built-in study. The built-in ones are {', '.join(builtin)}; "
        "`floodfreq init DIR` starts your own."
    )


@functools.cache
def source_digests() -> dict[str, str]:
    """Of every file that a job may run: the package's, and the scripts."""
    return package_digests() | file_digests(workflow_root(), "scripts/*.py")


@functools.cache
def installation_digest() -> str:
    """Changes with any source file, any rule, and the version of any numerical library."""
    rules = [file_digests(workflow_root(), pattern) for pattern in ("Snakefile", "workflow/rules/*.smk")]
    return digest_of(source_digests(), rules, versions())
