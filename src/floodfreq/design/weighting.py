"""A station's own curve and the region's, weighted by how well each is known.

The log of the median flood and that of a rarer one are estimated together, by generalised least squares from both
sources. A record knows its median well and its growth curve poorly. The region's error is mostly one in the median,
which the record corrects. So a long record keeps its median, and borrows the more of the region's growth the rarer the
flood.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from floodfreq.arrays import Floats, Ints

# The correlation of a source's errors at 2 and at 100 years. It falls further as a power of the return period.
_RECORD_CORRELATION = 0.45
_REGION_CORRELATION = 0.8
# Both sources assume the same distribution and prior, and nearby stations saw the same storms. That error does not
# average out. This is its sd at 100 years, and it grows as the log of the return period.
_SHARED_ERROR = 0.17
# Sources whose medians lie further apart than this cannot both be right.
CONFLICT_SDS = 3.0
# The sd of a sample's median, in standard errors of its mean.
_MEDIAN_ERROR = 1.25
_UNKNOWN_SD = 100.0


class Source(NamedTuple):
    """The log floods and their sds. The last axis has the return periods, of which the first is 2 years."""

    logs: Floats
    sds: Floats

    @classmethod
    def of(cls, centre: Floats, lower: Floats, upper: Floats, interval: float) -> "Source":
        """A lower bound near zero, as in a river that runs dry, must not make the sd infinite."""
        lower = np.maximum(lower, centre * np.minimum(centre / upper, 0.99) ** 3)
        return cls(np.log(centre), np.maximum(np.log(upper / lower) / (2 * ndtri((1 + interval) / 2)), 1e-4))

    @classmethod
    def of_few_years(cls, medians: Floats, years: Floats, region: "Source", periods: Floats) -> "Source":
        """A sample's median, whose error follows from the spread of the floods that the region expects."""
        growth = region.logs - region.logs[:, :1]
        log_spread = growth[:, periods == 10].ravel() / ndtri(0.9)
        sds = np.full(growth.shape, _UNKNOWN_SD)
        sds[:, 0] = _MEDIAN_ERROR * log_spread / np.sqrt(years)
        return cls(np.log(medians)[:, None] + growth, sds)

    def rows(self, rows: Ints) -> "Source":
        return Source(self.logs[rows], self.sds[rows])

    def covariances(self, correlations: Floats) -> Floats:
        """… × 2 × 2, of the median and each flood."""
        median = np.broadcast_to(self.sds[..., :1], self.sds.shape)
        across = correlations * median * self.sds
        return np.stack([np.stack([median**2, across], axis=-1), np.stack([across, self.sds**2], axis=-1)], axis=-2)


def weighted(record: Source, region: Source, periods: Floats) -> Source:
    distance = np.maximum(np.log(periods / 2) / np.log(50), 1e-4)
    of_record = record.covariances(_RECORD_CORRELATION**distance)
    gains = of_record @ np.linalg.inv(of_record + region.covariances(_REGION_CORRELATION**distance))
    gaps = region.logs - record.logs
    logs = record.logs + gains[..., 1, 0] * gaps[..., :1] + gains[..., 1, 1] * gaps
    sds = np.sqrt((of_record - gains @ of_record)[..., 1, 1] + (_SHARED_ERROR * distance) ** 2)
    return Source(logs, np.minimum(sds, record.sds))


def disagreement(record: Source, region: Source) -> Floats:
    """By how many sds the medians differ."""
    return np.abs(record.logs - region.logs)[..., 0] / np.hypot(record.sds, region.sds)[..., 0]
