"""From a table of sites, which may have gaps, to what the ensemble's parts take."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.regional.core.positions import Positions
from floodfreq.regional.core.predictors import Predictor
from floodfreq.regional.core.region import AREA
from floodfreq.regional.models.ensemble.features import Features, Scale, features_of
from floodfreq.regional.models.ensemble.gaps import Filler

# Gives each of two axes about the spread of a standardised descriptor.
_PLACE_WEIGHT = 1.4
# In those units, from the middle of the stations.
_FARTHEST = 6.0


@dataclass(frozen=True)
class Describer:
    """`listed` has the predictors of each expert. Its methods take the `values` of `filler`."""

    predictors: tuple[Predictor, ...]
    listed: tuple[tuple[Predictor, ...], ...]
    positions: Positions
    filler: Filler
    scales: tuple[Scale, ...]
    middle: Floats

    @classmethod
    def fit(
        cls,
        stations: pd.DataFrame,
        predictors: tuple[Predictor, ...],
        listed: tuple[tuple[Predictor, ...], ...],
        coordinates: Sequence[str],
    ) -> Self:
        is_known = stations.notna().any()
        predictors = tuple(predictor for predictor in predictors if is_known[predictor.descriptor])
        names = [predictor.descriptor for group in (predictors, *listed) for predictor in group]
        positions = Positions.of(stations, coordinates)
        filler = Filler.fit(stations[list(dict.fromkeys([AREA, *names, *positions.columns]))])
        filled = filler.filled(filler.values(stations))
        scales = tuple(Scale.fit(column) for column in _matrix(predictors, filler, filled).T)
        middle = positions(pd.DataFrame(filled, columns=filler.columns)).mean(axis=0)
        return cls(predictors, listed, positions, filler, scales, middle)

    def __call__(self, values: Floats) -> Features:
        """A guess at a site's place serves as a descriptor, but makes it no gauge's neighbour."""
        filled = self.filler.filled(values)
        sites = features_of(self.scales, _matrix(self.predictors, self.filler, filled), self._points(values))
        if self.positions.columns:
            place = np.clip(_PLACE_WEIGHT * (self._points(filled) - self.middle), -_FARTHEST, _FARTHEST)
            sites = sites._replace(ranks=np.column_stack([sites.ranks, place]))
        return sites._replace(listed=tuple(_matrix(listed, self.filler, filled) for listed in self.listed))

    def sizes(self, values: Floats) -> Floats:
        """The normal score of each site's area among the stations'."""
        return self.filler.scores(self.filler.filled(values))[:, self.filler.columns.index(AREA)]

    def _points(self, values: Floats) -> Floats:
        return self.positions(pd.DataFrame(values, columns=self.filler.columns))


def _matrix(predictors: Sequence[Predictor], filler: Filler, values: Floats) -> Floats:
    return np.column_stack([each.apply(values[:, filler.columns.index(each.descriptor)]) for each in predictors])
