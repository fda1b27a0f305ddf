"""R's data files."""

import warnings
from pathlib import Path
from typing import Any

import rdata


def read_r_objects(path: Path) -> Any:
    """The object of an rds file, or those of an rda file by name."""
    with warnings.catch_warnings(action="ignore"):  # rdata remarks on each class that it leaves as plain data
        return rdata.read_rda(path, default_encoding="latin1") if path.suffix != ".rds" else rdata.read_rds(path)
