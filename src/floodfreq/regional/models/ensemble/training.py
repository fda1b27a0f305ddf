"""The region that an ensemble has learnt from, in a form that its file can hold."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.regional.core.region import AREA, OF_LARGE_FLOODS, Region

_MAXIMA = ["year", "duration_h", "discharge_lskm2"]
_FITS = ["duration_h", "beta", "xi"]
_FEWEST_COMPARED = 3
_ROUNDING = 0.005


@dataclass(frozen=True)
class Training:
    """`descriptors` is stations × `columns`. A row of `maxima` or `site_fits` starts with its station's number."""

    stations: tuple[str, ...]
    columns: tuple[str, ...]
    descriptors: Floats
    maxima: Floats
    site_fits: Floats
    of_large_floods: bool

    @classmethod
    def of(cls, region: Region, columns: tuple[str, ...]) -> Self:
        stations = pd.Index(sorted(region.maxima["station"].unique()))

        def numbered(table: pd.DataFrame, names: list[str]) -> Floats:
            return np.column_stack([stations.get_indexer(table["station"]), table.reindex(columns=names).astype(float)])

        return cls(
            tuple(stations),
            columns,
            region.descriptors.loc[stations, list(columns)].to_numpy(dtype=float),
            numbered(region.maxima, _MAXIMA),
            numbered(region.site_fits[region.site_fits["station"].isin(stations)], _FITS),
            region.is_fitted_to_large_floods,
        )

    def stations_like(self, site: pd.Series, coordinates: Sequence[str]) -> set[str]:
        """Those with this site's area and place, or where it has no place, with all the descriptors that it has."""
        values = site.reindex(list(self.columns)).to_numpy(dtype=float)
        is_compared = ~np.isnan(values)
        is_place = np.isin(self.columns, coordinates)
        if is_place.any() and is_compared[is_place].all():
            is_compared &= is_place | (np.array(self.columns) == AREA)
        if is_compared.sum() < _FEWEST_COMPARED:
            return set()
        stations = self.descriptors[:, is_compared]
        # Files round their numbers differently.
        tolerances = _ROUNDING * np.where(
            is_place[is_compared], np.nanstd(stations, axis=0), np.abs(values[is_compared])
        )
        is_same = (np.abs(stations - values[is_compared]) <= tolerances).all(axis=1)
        return set(np.array(self.stations)[is_same].tolist())

    def region(self) -> Region:
        stations = pd.Index(self.stations, name="station")

        def named(rows: Floats, names: list[str]) -> pd.DataFrame:
            return pd.DataFrame(rows[:, 1:], columns=names).assign(station=stations[rows[:, 0].astype(int)])

        return Region(
            pd.DataFrame(self.descriptors, stations, list(self.columns)),
            named(self.maxima, _MAXIMA),
            named(self.site_fits, _FITS).assign(**{OF_LARGE_FLOODS: self.of_large_floods}),
        )
