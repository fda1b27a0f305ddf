"""The GEV likelihood of every site at once, which is where the chain spends most of its time.

The sites lie side by side and in single precision, so that the processor takes eight in one instruction. A site's log
likelihood is then good to about 1e-5, which is far below the Monte Carlo error.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from floodfreq.arrays import Floats, Ints
from floodfreq.compiled import kernel
from floodfreq.distributions.elementary import fast_exp
from floodfreq.distributions.gev import location_of
from floodfreq.distributions.single_precision import ONE, exp, log1p_ratio

# Loops over sites run to a multiple of this, since a few single sites at the end cost more than a whole vector.
_VECTOR = 8
# The Gumbel variate that stands for a flood outside the support, and the log likelihood that only it falls below.
_OUTSIDE = np.float32(-70)
_IMPOSSIBLE = -1e25


class Floods(NamedTuple):
    """`values` is years × sites, where `is_flood` is 1. Year y has floods in its first `widths[y]` sites only.

    `relative` is that of the priors, and `room` is for the kernel to work in.
    """

    values: np.ndarray
    is_flood: np.ndarray
    widths: Ints
    lengths: Floats
    relative: bool
    room: tuple[np.ndarray, ...]

    @classmethod
    def of(cls, samples: Sequence[Floats], relative: bool) -> "Floods":
        """It is quickest with the longest records first."""
        lengths = np.array([sample.size for sample in samples])
        values, is_flood = np.zeros((2, lengths.max(), lengths.size + -lengths.size % _VECTOR), np.float32)
        for site, sample in enumerate(samples):
            values[: sample.size, site] = sample
            is_flood[: sample.size, site] = 1
        widths = np.array([np.flatnonzero(lengths > year)[-1] + 1 for year in range(len(values))])
        room = tuple(np.zeros((5, values.shape[1]), np.float32))
        return cls(values, is_flood, widths + -widths % _VECTOR, lengths.astype(float), relative, room)

    @property
    def samples(self) -> list[Floats]:
        return [self.values[: int(length), site].astype(float) for site, length in enumerate(self.lengths)]


@kernel(allocates=False)
def fill_log_likelihoods(floods: Floods, parameters: Floats, results: Floats) -> None:
    """From 3 × sites. A site with a flood outside its support gets −inf."""
    locations, inverse_scales, shapes, variates, totals = floods.room
    for site in range(results.size):
        mu, kappa, shape = parameters[0, site], parameters[1, site], parameters[2, site]
        log_scale = mu - kappa if floods.relative else -kappa
        scale = fast_exp(log_scale)
        locations[site] = location_of(fast_exp(mu), scale, shape) if floods.relative else mu
        inverse_scales[site], shapes[site], totals[site] = 1 / scale, shape, 0
        results[site] = -floods.lengths[site] * log_scale
    for year in range(floods.widths.size):
        values, is_flood = floods.values[year], floods.is_flood[year]
        for site in range(floods.widths[year]):
            z = (values[site] - locations[site]) * inverse_scales[site]
            variate = z * log1p_ratio(shapes[site] * z)
            variates[site] = variate if shapes[site] * z > -ONE else _OUTSIDE
        for site in range(floods.widths[year]):
            totals[site] -= is_flood[site] * ((ONE + shapes[site]) * variates[site] + exp(-variates[site]))
    for site in range(results.size):
        results[site] = results[site] + totals[site] if totals[site] > _IMPOSSIBLE else -math.inf
