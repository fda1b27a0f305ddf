"""The Double-Delta model and its likelihood. Javelle's model is the case Δ2 = 0.

With d in hours, the maxima follow a GEV with η_d = η/(1 + dΔ1) and σ_d = η_d·e^β/(1 + dΔ2), for 0 ≤ Δ2 < Δ1.
This is equation 13 of paper I; its equation 12 and the thesis's 4.4 are misprinted.

The likelihood is nearly quadratic in other coordinates, called natural here: log η_d and log σ_d at the shortest
fitted duration, ξ, and for each Δ the log of the factor by which 1 + dΔ grows from the shortest to the longest.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints
from floodfreq.compiled import kernel
from floodfreq.distributions.gev import Gev, log_likelihood, standard_median


@dataclass(frozen=True)
class Qdf:
    """One model or many draws. `median` and `beta` are those of the instantaneous peak; the deltas are in 1/h."""

    median: Floats
    beta: Floats
    shape: Floats
    delta1: Floats
    delta2: Floats

    def at(self, duration_h: float) -> Gev:
        median = self.median / (1 + duration_h * self.delta1)
        return Gev(median, median * np.exp(self.beta) / (1 + duration_h * self.delta2), self.shape)


class Sample(NamedTuple):
    """Maxima in the unit `unit`. Those of `durations[i]` are `floods[starts[i]:starts[i + 1]]`."""

    floods: Floats
    years: Ints
    starts: Ints
    durations: Floats
    unit: float

    @classmethod
    def from_table(cls, maxima: pd.DataFrame) -> Self:
        """From one station's positive maxima, at two durations or more."""
        ordered = maxima.sort_values(["duration_h", "year"])
        durations, starts = np.unique(ordered["duration_h"].to_numpy(dtype=float), return_index=True)
        floods = ordered["discharge_m3s"].to_numpy(dtype=float)
        unit = float(np.median(floods))
        return cls(floods / unit, np.array(ordered["year"], np.int64), np.r_[starts, floods.size], durations, unit)


@kernel(inline=True)
def _shared_terms(natural: Floats) -> tuple[float, float, float, float, float]:
    """What all durations need, worked out once: η_d, σ_d, the standard median, and the growth of each 1 + dΔ."""
    median, scale = math.exp(natural[0]), math.exp(natural[1])
    return median, scale, standard_median(natural[2]), math.expm1(natural[3]), math.expm1(natural[4])


@kernel(inline=True)
def _gev_at(durations: Floats, index: int, terms: tuple[float, float, float, float, float]) -> tuple[float, float]:
    """Location and scale. 1 + dΔ is linear in d, so this holds for negative Δ too, which the optimiser needs."""
    place = (durations[index] - durations[0]) / (durations[-1] - durations[0])
    median, shortest_scale, median_offset, first_growth, second_growth = terms
    first, second = 1 + first_growth * place, 1 + second_growth * place
    scale = shortest_scale / (first * second)
    return median / first - scale * median_offset, scale


@kernel(allocates=False)
def independent_log_likelihood(floods: Floats, starts: Ints, durations: Floats, natural: Floats) -> float:
    """As published: the durations of one year count as independent."""
    total, shared = 0.0, _shared_terms(natural)
    for index in range(durations.size):
        location, scale = _gev_at(durations, index, shared)
        total += log_likelihood(floods[starts[index] : starts[index + 1]], location, scale, natural[2])
    return total if total == total else -math.inf


@kernel
def log_densities(floods: Floats, starts: Ints, durations: Floats, natural: Floats) -> Floats:
    """Each flood's term of that sum."""
    terms, shared = np.empty(floods.size), _shared_terms(natural)
    for index in range(durations.size):
        location, scale = _gev_at(durations, index, shared)
        for row in range(starts[index], starts[index + 1]):
            terms[row] = log_likelihood(floods[row : row + 1], location, scale, natural[2])
    return terms
