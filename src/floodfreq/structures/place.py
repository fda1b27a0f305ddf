"""What is known of the floods at a gauge or a site."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from floodfreq.arrays import Floats, Ints
from floodfreq.curves.tabulated import ESTIMATE, TabulatedCurve
from floodfreq.design.climate import Allowance
from floodfreq.errors import InputError
from floodfreq.structures.hydrographs import Floods
from floodfreq.structures.inflow import Inflow
from floodfreq.structures.shapes import DAY_H, Shape


@dataclass(frozen=True)
class Place:
    """A gauge or a site, with its recommended `curves` by rising duration.

    Attributes
    ----------
    has_area
        False at a site whose floods are known only for each km².
    cautions
        Those of the design floods, by duration and return period.
    inflow
        The record, carried to the place if that is a site on the gauge's river.
    flood_months
        The month of each dated annual maximum, by duration.
    simulated
        The typical hydrographs of a simulation, by return period.
    """

    name: str
    curves: Mapping[float, TabulatedCurve]
    has_area: bool = True
    allowance: Allowance = None
    cautions: Mapping[tuple[float, float], str] = field(default_factory=dict)
    inflow: Inflow | None = None
    flood_months: Mapping[float, Ints] = field(default_factory=dict)
    simulated: Mapping[float, Sequence[Shape]] = field(default_factory=dict)

    @property
    def durations(self) -> list[float]:
        return list(self.curves)

    def require_whole_curves(self) -> None:
        if not self.has_area:
            raise InputError(f"The site {self.name} has no area_km2, which a hydrograph needs. Add it.")
        if not all(curve.is_dense and curve.has_interval for curve in self.curves.values()):
            raise InputError(f"{self.name} has floods at a few return periods only. Recommend another model there.")

    def estimates(self, duration_h: float, periods: Floats) -> Floats:
        return self.curves[duration_h].levels_at(periods)[ESTIMATE]

    def floods_at(self, period: float) -> Floods:
        """None is below that of a longer duration, as a peak from another model might be."""
        floods = [self.estimates(duration, np.array([period]))[0] for duration in self.curves]
        return dict(zip(self.curves, np.maximum.accumulate(floods[::-1])[::-1].tolist(), strict=True))

    def observed_shapes(self, duration_h: float, span_h: float, count: int, years: Sequence[int] = ()) -> list[Shape]:
        """The record's largest floods of this duration, or those of some `years`, with a window of `span_h`.

        Where durations under a day are wanted, floods that are known by daily means serve only if there are no others.
        """
        if self.inflow is None:
            return []
        floods = self.inflow.floods(duration_h, span_h, span_h / 4)
        if years:
            return self.inflow.shapes([flood for flood in floods if flood.year in years], len(years))
        return self.inflow.shapes(floods, count, self.durations[0] < DAY_H) or self.inflow.shapes(floods, count)

    def shapes_to_balance(self, count: int, years: Sequence[int] = ()) -> list[Shape]:
        """The largest floods of the middle duration, which are the least likely to be only sharp or only long."""
        return self.observed_shapes(self.durations[(len(self.durations) - 1) // 2], self.durations[-1], count, years)
