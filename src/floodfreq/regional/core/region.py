"""The gauged catchments that a regional model learns from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

AREA = "area_km2"
FEWEST_STATIONS = 6
# The optional column of the descriptors that names each site's part of the study area.
SUBREGION = "subregion"
OF_LARGE_FLOODS = "of_large_floods"
# Every model is checked at these return periods, whichever the study asks for.
STANDARD_PERIODS = np.array([2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1000.0])


def level_column(return_period: float) -> str:
    return f"level_{return_period:g}"


@dataclass(frozen=True)
class Region:
    """Floods are in l/s/km², and `descriptors` is indexed by station.

    `maxima` has `station`, `year`, `duration_h` and `discharge_lskm2`. `site_fits` has each `station` and
    `duration_h` with the posterior means of its own GEV: `median`, `beta`, `xi` and the `level_column`
    of each standard period, and whether it is a fit `OF_LARGE_FLOODS`.
    """

    descriptors: pd.DataFrame
    maxima: pd.DataFrame
    site_fits: pd.DataFrame

    def subset(self, stations: Sequence[str]) -> Self:
        tables = (table[table["station"].isin(stations)] for table in (self.maxima, self.site_fits))
        return type(self)(self.descriptors.loc[stations], *tables)

    def at(self, *durations: float) -> Self:
        tables = (table[table["duration_h"].isin(durations)] for table in (self.maxima, self.site_fits))
        return type(self)(self.descriptors, *tables)

    def subregions(self) -> dict[str, Self]:
        groups = self.descriptors.groupby(SUBREGION).groups if SUBREGION in self.descriptors else {}
        return {str(name): self.subset(stations) for name, stations in groups.items()}

    @property
    def durations(self) -> list[float]:
        return sorted(map(float, self.maxima["duration_h"].unique()))

    @property
    def is_fitted_to_large_floods(self) -> bool:
        return OF_LARGE_FLOODS in self.site_fits and bool(self.site_fits[OF_LARGE_FLOODS].any())

    def median_floods(self) -> dict[float, pd.Series]:
        """For each duration, the sample median of each station's maxima."""
        medians = self.maxima.groupby(["duration_h", "station"])["discharge_lskm2"].median()
        return {float(duration): medians[duration] for duration in medians.index.unique("duration_h")}


def key_durations(durations: Sequence[float] | pd.Series) -> list[float]:
    """The one or two durations that a summary dwells on: the shortest, and 24 h or else the longest."""
    present = sorted(pd.unique(pd.Series(durations)))
    return sorted({present[0], 24.0 if 24 in present[1:] else present[-1]}) if present else []
