"""Years of random storms and initial conditions, routed through the reservoir (the paper's section 2.6).

Each season of each year gets a Poisson number of storms, and a year's flood is its largest. That turns rates into
annual probabilities exactly, which the paper's equation 4 does only for rare floods.
"""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from floodfreq.arrays import Floats, Ints
from floodfreq.compiled import kernel
from floodfreq.distributions.pareto import Pareto
from floodfreq.simulation.reservoir import Events, Reservoir, largest_flows
from floodfreq.simulation.sharpness import sharpness_quantiles

# Each block has its own random numbers, so the result does not depend on the threads.
_BLOCK_YEARS = 10_000


class SeasonModel(NamedTuple):
    """`states` is a pool of initial (flow, deficit, snow).

    With a `correlation` of depth and sharpness, the patterns of `rain` are in the order of their sharpness.
    """

    rate: float
    depths: Pareto
    rain: Floats
    warmth: Floats
    states: Floats
    correlation: float = 0.0

    def storms(self, uniforms: Floats) -> tuple[Ints, Floats]:
        """The pattern and the depth in mm of a storm for each column of two uniform random numbers."""
        quantiles = sharpness_quantiles(uniforms[0], uniforms[1], self.correlation)
        return (quantiles * len(self.rain)).astype(int), self.depths.level(1 - uniforms[0])


@dataclass(frozen=True)
class SimulatedYears:
    """`maxima` is seasons × years × durations in mm/h, with 0 for a season without a storm.

    `events` has, as seasons × years, the event of the first duration's maximum.
    """

    maxima: Floats
    events: Events

    @property
    def annual(self) -> Floats:
        return self.maxima.max(axis=0)


def levels_of(maxima: Floats, periods: Floats) -> Floats:
    """Periods × durations from years × durations, by Gringorten's plotting positions."""
    ordered, years = np.sort(maxima, axis=0), len(maxima)
    ranks = years - ((years + 0.12) / periods + 0.44)
    return np.column_stack([np.interp(ranks, np.arange(years), column) for column in ordered.T])


@dataclass(frozen=True)
class Generator:
    reservoir: Reservoir
    seasons: Mapping[str, SeasonModel]
    durations: Ints
    seed: int
    threads: int = 1

    def simulate(self, years: int) -> SimulatedYears:
        sizes = np.diff([*range(0, years, _BLOCK_YEARS), years])
        tasks = [(season, block, size) for season in range(len(self.seasons)) for block, size in enumerate(sizes)]
        with ThreadPoolExecutor(self.threads) as pool:
            maxima, events = zip(*pool.map(lambda task: self._block(*task), tasks), strict=True)
        by_season = (np.concatenate(values).reshape(len(self.seasons), years) for values in zip(*events, strict=True))
        return SimulatedYears(np.concatenate(maxima).reshape(len(self.seasons), years, -1), Events(*by_season))

    def _block(self, season: int, block: int, years: int) -> tuple[Floats, Events]:
        model, rng = list(self.seasons.values())[season], np.random.default_rng([self.seed, season, block])
        counts = rng.poisson(model.rate, years)
        # One spare event, which no year owns, keeps the arrays from being empty.
        uniforms = rng.random((3, counts.sum() + 1))
        states = model.states.T.take((uniforms[2] * len(model.states)).astype(int), axis=1)
        events = Events(*model.storms(uniforms[:2]), *states)
        flows = largest_flows(self.reservoir, model.rain, model.warmth, events, self.durations)
        maxima, winners = _yearly_maxima(flows, counts)
        return maxima, Events._make(values[winners] for values in events)


@kernel
def _yearly_maxima(flows: Floats, counts: Ints) -> tuple[Floats, Ints]:
    """Years × durations from events × durations, and the event of each year's first maximum, or else −1."""
    maxima, winners, event = np.zeros((counts.size, flows.shape[1])), np.full(counts.size, -1), 0
    for year in range(counts.size):
        for _ in range(counts[year]):
            winners[year] = event if flows[event, 0] >= maxima[year, 0] else winners[year]
            for column in range(flows.shape[1]):
                maxima[year, column] = max(maxima[year, column], flows[event, column])
            event += 1
    return maxima, winners
