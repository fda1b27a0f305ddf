"""The mean of three Gaussian processes, which can be judged on the very stations that it learns from.

Each takes its covariance from the stations outside one inner fold, and is then given the values of all. A station's
estimate from the others, by the process of its own fold, owes nothing to its own value.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from floodfreq.arrays import Floats
from floodfreq.regional.core.inner_folds import shuffled_folds
from floodfreq.regional.engines.kriging import Estimates, Inputs, Kriging, search_covariance

INNER_FOLDS = 3


@dataclass(frozen=True)
class Bag:
    processes: tuple[Kriging, ...]

    @classmethod
    def fit(cls, stations: Inputs, values: Floats, noise: Floats, rng: np.random.Generator) -> tuple[Self, Estimates]:
        """Also those held-out estimates."""
        folds, processes, held_out = shuffled_folds(len(values), INNER_FOLDS, rng), [], np.zeros((2, len(values)))
        for fold in range(INNER_FOLDS):
            covariance = search_covariance(stations, values, noise, folds != fold, rng)
            process, left_out = Kriging.fit(covariance, stations, values, noise, rng)
            processes.append(process)
            held_out = np.where(folds == fold, left_out, held_out)
        return cls(tuple(processes)), Estimates(*held_out)

    def mean(self, sites: Inputs) -> Floats:
        return np.mean([process.mean(sites) for process in self.processes], axis=0)

    def estimates(self, sites: Inputs) -> Estimates:
        return Estimates(*np.mean([process.estimates(sites) for process in self.processes], axis=0))

    def station_weights(self, sites: Inputs) -> Floats:
        return np.mean([process.station_weights(sites) for process in self.processes], axis=0)
