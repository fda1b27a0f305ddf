"""The annual maxima of the 12 stations of Barna et al. (2023)."""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import rdata

# Table D.7 of the paper.
_AREAS_KM2 = {
    "dyrdalsvatn": 3.31, "grava": 6.31, "grosettjern": 6.6, "elgtjern": 6.63, "gryta": 7.03, "roykenes": 50.09,
    "manndalenbru": 200.48, "oyungen": 239.07, "sjodalsvatn": 479.97, "viksvatn": 508.13, "hugdalbru": 546.17,
    "etna": 570.17,
}  # fmt: skip


def _annmax(path: Path) -> np.ndarray:
    """The file's other objects are settings of the authors' sampler, and one of them cannot be converted."""
    node = rdata.parser.parse_file(path).object
    while node.tag is None or node.tag.value.value != b"annmax":
        node = node.value[1]
    with warnings.catch_warnings(action="ignore"):
        return np.asarray(rdata.conversion.convert(node.value[0]), dtype=float)


def build(pinned: Path, output: Path) -> None:
    parts = [
        pd.DataFrame(_annmax(path), columns=["discharge_m3s", "duration_h"]).assign(
            station=path.stem.removesuffix("_data")
        )
        for path in sorted((pinned / "norway-qdf").glob("*_data.rda"))
    ]
    maxima = pd.concat(parts, ignore_index=True)
    # The files give no years, so the maxima are numbered.
    maxima["year"] = maxima.groupby(["station", "duration_h"]).cumcount() + 1
    maxima[["station", "year", "duration_h", "discharge_m3s"]].to_csv(output / "maxima.csv", index=False)
    pd.Series(_AREAS_KM2, name="area_km2").rename_axis("station").to_csv(output / "catchments.csv")
