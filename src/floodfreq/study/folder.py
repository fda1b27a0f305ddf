"""The layout of a results folder."""

from collections.abc import Iterable
from pathlib import Path

from floodfreq.errors import InputError

REPORT = "report.html"
INVENTORY = "work/inventory.json"
PINNED = "work/pinned"
DATA = "work/data"
SITE_TABLES = ("annual_maxima", "coverage", "screening", "gev_parameters", "return_levels", "duration_consistency")
QDF_TABLES = ("qdf_parameters", "peak_ratios", "qdf_errors", "qdf_scores", "qdf_tests")
REGIONAL_TABLES = ("catchments", "cv_predictions", "cv_scores", "permutation_tests", "partial_responses")
TABLES = SITE_TABLES + QDF_TABLES + REGIONAL_TABLES
QDF_FIGURES = ("qdf_curves", "qdf_comparison")
REGIONAL_FIGURES = ("station_map", "cv_scores", "observed_predicted", "pit", "partial_responses")
FIGURES = ("growth_curves", *QDF_FIGURES, *REGIONAL_FIGURES)
_MARKER = ".floodfreq"
_OUR_NAMES = (REPORT, "tables", "figures", "logs", "work")


def table_path(name: str) -> str:
    return f"tables/{name}.csv"


def figure_path(name: str) -> str:
    return f"figures/{name}.png"


def claim_folder(folder: Path) -> None:
    """Create or reuse a results folder, unless files of the user's stand where results would go."""
    if (folder / _MARKER).exists():
        return
    for name in _OUR_NAMES:
        if (folder / name).exists():
            raise InputError(
                f"{folder / name}: exists, and floodfreq did not make it. Choose another folder with --out, or move it."
            )
    try:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / _MARKER).write_text("This folder holds the results of a floodfreq study.\n")
    except OSError as error:
        raise InputError(f"{folder}: cannot be written ({error.strerror}). Choose another folder with --out.") from None


def remove_outdated(possible: Iterable[str], current: Iterable[str]) -> None:
    """Delete the results of stages that the study no longer has, which would pass for current ones."""
    for path in set(possible) - set(current):
        Path(path).unlink(missing_ok=True)
