"""Where this installation keeps its workflow, and a fingerprint of its code."""

import contextlib
import functools
import hashlib
from importlib import metadata
from pathlib import Path

import floodfreq

_PACKAGE = Path(floodfreq.__file__).parent
_LIBRARIES = (
    "numpy", "scipy", "pandas", "pyarrow", "numba", "pygam", "xgboost", "xgboost-cpu", "matplotlib", "snakemake"
)  # fmt: skip


def workflow_root() -> Path:
    """The folder with the Snakefile: inside the package in a wheel, the repository in a checkout."""
    shipped = _PACKAGE / "_workflow"
    return shipped if shipped.is_dir() else _PACKAGE.parents[1]


def builtin_studies() -> dict[str, Path]:
    return {path.stem: path for path in sorted((workflow_root() / "config").glob("*.yaml"), key=lambda p: p.stem)}


@functools.cache
def versions() -> dict[str, str]:
    found = {"floodfreq": floodfreq.__version__}
    for library in _LIBRARIES:
        with contextlib.suppress(metadata.PackageNotFoundError):
            found[library] = metadata.version(library)
    return found


@functools.cache
def code_digest(with_report: bool = False) -> str:
    """Changes with the source, the workflow and the libraries' versions, so no result outlives its code."""
    skipped = {"cli", "_workflow", "__pycache__"} | (set() if with_report else {"report"})
    digest = hashlib.sha256(repr(versions()).encode())
    for path in sorted(_PACKAGE.rglob("*.*")):
        if skipped.isdisjoint(path.relative_to(_PACKAGE).parts):
            digest.update(path.read_bytes())
    for pattern in ("Snakefile", "workflow/rules/*.smk", "scripts/*.py"):
        for path in sorted(workflow_root().glob(pattern)):
            digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
