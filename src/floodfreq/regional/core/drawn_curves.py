"""Frequency curves whose uncertainty is given by draws of GEV parameters."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from floodfreq.arrays import Floats, Ints
from floodfreq.curves.draws import kept_draws
from floodfreq.distributions.empirical import Empirical, sorted_quantile
from floodfreq.distributions.gev import Gev
from floodfreq.distributions.roots import solve_each


@dataclass(frozen=True)
class DrawnCurves:
    """`draws` is sites × draws and describes the years with flow, whose share at each site is `flow_share`."""

    draws: Gev
    flow_share: Floats
    _ordered: dict[float, Floats] = field(default_factory=dict, repr=False)

    def _level_draws(self, period: float) -> Floats:
        if period not in self._ordered:
            self._ordered[period] = np.sort(self._levels_of(self.draws, period), axis=1)
        return self._ordered[period]

    def _levels_of(self, draws: Gev, period: float) -> Floats:
        given_flow = np.minimum(1 / period / self.flow_share, 1 - 1e-12)[:, None]
        return np.maximum(draws.level(given_flow), 0)

    def kept_level_draws(self, periods: Floats) -> Floats:
        """Sites × return periods × the draws that are kept with a curve."""
        parameters = np.broadcast_arrays(self.draws.median, self.draws.scale, self.draws.shape)
        kept = Gev(*(values[:, kept_draws(values.shape[1])] for values in parameters))
        return np.stack([self._levels_of(kept, period) for period in periods], axis=1)

    @cached_property
    def median(self) -> Empirical:
        # The scores of relative errors need positive values, which a linear location does not promise.
        ordered = self._level_draws(2.0)
        return Empirical(np.maximum(ordered, 0.01 * self.draws.scale.mean(axis=1, keepdims=True)))

    def levels(self, periods: Floats, probability: float = 0.5) -> Floats:
        return np.column_stack([sorted_quantile(self._level_draws(period), probability) for period in periods])

    def predictive_cdf(self, sites: Ints, floods: Floats) -> Floats:
        return 1 - self.flow_share[sites] * (1 - self.draws.mean_cdf_by_row(sites, floods))

    def predictive_levels(self, periods: Floats) -> Floats:
        def exceedance(floods: Floats, places: Ints) -> Floats:
            return 1 - self.predictive_cdf(places // periods.size, floods)

        targets = np.minimum(1 / periods, 0.999 * self.flow_share[:, None])
        return np.maximum(solve_each(exceedance, targets, self.levels(periods, 0.3), self.levels(periods, 0.95)), 0)
