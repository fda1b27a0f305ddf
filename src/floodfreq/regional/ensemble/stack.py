"""The log median flood at one duration, as the plain mean of four kinds of model.

Two Gaussian processes see all descriptors, each on its own scale. Further processes, and GAMs, see the few that a
forward selection picks under random weights of the stations. Weights fitted to the kinds did no better than equal ones.
"""

from collections import Counter
from dataclasses import dataclass
from typing import Self

import numpy as np

from floodfreq.arrays import Floats, Ints
from floodfreq.regional.additive import AdditiveModel
from floodfreq.regional.ensemble.features import Features, bends
from floodfreq.regional.ensemble.gaussian_process import GaussianProcess

_RESAMPLES = 6
_STATIONS_FOR_EACH_DESCRIPTOR = 6


def forward_selection(matrix: Floats, values: Floats, weights: Floats, penalty: float, most: int) -> Ints:
    """Add the descriptor, as a line or with a bend, that raises twice the log likelihood most, while that pays."""
    size, root = len(values), np.sqrt(weights / weights.mean())[:, None]
    columns = root
    chosen: list[int] = []
    while len(chosen) < min(most, size // _STATIONS_FOR_EACH_DESCRIPTOR):
        basis = np.linalg.qr(columns)[0]
        rest, lines, curves = (
            own - basis @ (basis.T @ own) for own in (root * values[:, None], root * matrix, root * bends(matrix))
        )
        lines /= np.linalg.norm(lines, axis=0) + 1e-6
        curves -= lines * np.sum(lines * curves, axis=0)
        curves /= np.linalg.norm(curves, axis=0) + 1e-6
        shares = np.cumsum((rest.T @ np.stack([lines, curves]))[:, 0] ** 2, axis=0) / (np.sum(rest**2) + 1e-12)
        gains = -size * np.log(np.maximum(1 - shares, 1e-12)) - penalty * np.array([[1], [1.6]])
        gains[:, chosen] = -np.inf
        is_bent, best = np.unravel_index(gains.argmax(), gains.shape)
        if chosen and gains.max() < 0:
            break
        chosen.append(int(best))
        columns = np.column_stack(
            [columns, root[:, 0] * matrix[:, best], *[root[:, 0] * bends(matrix[:, best])] * int(is_bent)]
        )
    return np.array(chosen, dtype=np.int64)


@dataclass(frozen=True)
class ProcessMember:
    columns: Ints
    on_ranks: bool
    process: GaussianProcess

    @classmethod
    def fit(cls, sites: Features, values: Floats, noise: Floats, columns: Ints, on_ranks: bool) -> Self:
        matrix = (sites.ranks if on_ranks else sites.powers)[:, columns]
        return cls(columns, on_ranks, GaussianProcess.fit(matrix, sites.points, values, noise))

    def __call__(self, sites: Features) -> Floats:
        return self.process.mean((sites.ranks if self.on_ranks else sites.powers)[:, self.columns], sites.points)


@dataclass(frozen=True)
class GamMember:
    """Its curves are held level beyond the stations, where a spline is at its least reliable."""

    columns: Ints
    lowest: Floats
    highest: Floats
    model: AdditiveModel

    @classmethod
    def fit(cls, sites: Features, values: Floats, columns: Ints) -> Self:
        matrix, size = sites.powers[:, columns], 5 if len(values) > 100 else 3
        model = AdditiveModel.fit(matrix, np.exp(values), [size] * columns.size)
        return cls(columns, matrix.min(axis=0), matrix.max(axis=0), model)

    def __call__(self, sites: Features) -> Floats:
        return self.model(np.clip(sites.powers[:, self.columns], self.lowest, self.highest))


@dataclass(frozen=True)
class Stack:
    members: tuple[ProcessMember | GamMember, ...]
    weights: Floats

    @classmethod
    def fit(cls, sites: Features, values: Floats, noise: Floats, rng: np.random.Generator) -> Self:
        size, everything = len(values), np.arange(sites.powers.shape[1])
        members: list[ProcessMember | GamMember] = [
            ProcessMember.fit(sites, values, noise, everything, on_ranks) for on_ranks in (False, True)
        ]
        weights = [1.0, 1.0]
        sparse: Counter[tuple] = Counter()
        gams: Counter[tuple] = Counter()
        for resample in range(_RESAMPLES if size >= 2 * _STATIONS_FOR_EACH_DESCRIPTOR else 0):
            chosen = forward_selection(sites.powers, values, rng.exponential(size=size), 4.0, 12)
            sparse[resample % 2 == 1, *sorted(chosen)] += 1
            # The GAM fits the flood itself, so its selection too leans on the large ones.
            leaning = np.sqrt(rng.exponential(size=size)) * np.exp(values)
            gams[tuple(sorted(forward_selection(sites.powers, values, leaning, np.log(size), 10)))] += 1
        members += [ProcessMember.fit(sites, values, noise, np.array(key[1:]), key[0]) for key in sparse]
        members += [GamMember.fit(sites, values, np.array(key)) for key in gams]
        weights += [count / _RESAMPLES for count in (*sparse.values(), *gams.values())]
        return cls(tuple(members), np.array(weights) / sum(weights))

    def __call__(self, sites: Features) -> Floats:
        return self.weights @ [member(sites) for member in self.members]

    def sd(self, sites: Features) -> Floats:
        """The first process's: larger at a site that is unlike the stations, or far from them."""
        return self.members[0].process.sd(sites.powers, sites.points)  # type: ignore[union-attr]

    def effects(self, sites: Features, rng: np.random.Generator) -> Floats:
        """For each descriptor, the sd of the change in the prediction when it is shuffled among these sites."""
        plain, order, changes = self(sites), rng.permutation(len(sites.powers)), []
        for column in range(sites.powers.shape[1]):
            powers, ranks = sites.powers.copy(), sites.ranks.copy()
            powers[:, column], ranks[:, column] = powers[order, column], ranks[order, column]
            changes.append(np.std(self(Features(powers, ranks, sites.points)) - plain))
        return np.array(changes) / np.sqrt(2)
