"""The ensemble's parts put together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.distributions.lognormal import Lognormal
from floodfreq.regional.curves import Curves, LognormalCurves
from floodfreq.regional.ensemble.features import Features, Scale, features_of
from floodfreq.regional.ensemble.growth import Growth
from floodfreq.regional.ensemble.medians import Expert, Medians, Spread
from floodfreq.regional.ensemble.targets import targets_of
from floodfreq.regional.gam import Gam
from floodfreq.regional.growth import log_growth
from floodfreq.regional.loglinear import LogLinear
from floodfreq.regional.positions import Positions
from floodfreq.regional.predictors import Predictor, predictor_matrix
from floodfreq.regional.region import Region

_MOST_SHUFFLED = 250
_GAM_WEIGHT, _LOGLINEAR_WEIGHT = 0.3, 0.1


@dataclass(frozen=True)
class FittedEnsemble:
    predictors: tuple[Predictor, ...]
    listed: tuple[tuple[Predictor, ...], ...]
    scales: tuple[Scale, ...]
    positions: Positions
    durations: tuple[float, ...]
    log_unit: float
    medians: Medians
    spread: Spread
    growth: Growth

    def features(self, descriptors: pd.DataFrame) -> Features:
        sites = features_of(self.scales, predictor_matrix(self.predictors, descriptors), self.positions(descriptors))
        return sites._replace(listed=tuple(predictor_matrix(own, descriptors) for own in self.listed))

    def predict(self, descriptors: pd.DataFrame) -> Mapping[float, Curves]:
        sites, anchor = self.features(descriptors), self.medians.anchor
        log_medians, (beta, shape) = self.medians(sites), self.growth.parameters(sites)
        sigmas = self.spread(self.medians.stack.sd(sites), log_medians, anchor)
        factors = np.exp(self.growth.steepening * (log_medians - log_medians[:, [anchor]]))

        def curves(column: int) -> LognormalCurves:
            def at(variates: Floats) -> Lognormal:
                growth, *raised = (log_growth(*own, variates) for own in zip(beta, shape, strict=True))
                error = np.sqrt(sum((own - growth) ** 2 for own in raised))
                # Steepening the lower half too would put a short duration's small floods under a long one's.
                growth = np.where(growth > 0, factors[:, [column]] * growth, growth)
                return Lognormal(
                    self.log_unit + log_medians[:, [column]] + growth, np.hypot(sigmas[:, [column]], error)
                )

            return LognormalCurves(at)

        return {duration: curves(column) for column, duration in enumerate(self.durations)}

    def choices(self) -> list[tuple[float, str, float]]:
        return [(self.durations[self.medians.anchor], "steepening", self.growth.steepening)]

    def effects(self, descriptors: pd.DataFrame) -> pd.DataFrame:
        """The `ensemble_effects` table: by how many per cent each descriptor typically moves the anchor's median."""
        sites = self.features(descriptors.iloc[:: 1 + len(descriptors) // _MOST_SHUFFLED])
        effects = 100 * self.medians.stack.effects(sites, np.random.default_rng(0))
        columns = {"duration_h": self.durations[self.medians.anchor], "predictor": list(map(str, self.predictors))}
        return pd.DataFrame(columns | {"effect_pct": effects}).sort_values("effect_pct", ascending=False, kind="stable")


@dataclass(frozen=True)
class Ensemble:
    """The two further lists are those of the experts. An empty one leaves its expert out."""

    predictors: tuple[Predictor, ...]
    seed: int = 0
    coordinates: Sequence[str] | None = None
    gam_predictors: tuple[Predictor, ...] = ()
    loglinear_predictors: tuple[Predictor, ...] = ()
    basis_sizes: Mapping[str, int] = field(default_factory=dict)

    def fit(self, region: Region) -> FittedEnsemble:
        stations, rng = pd.Index(sorted(region.maxima["station"].unique())), np.random.default_rng(self.seed)
        descriptors, targets = region.descriptors.loc[stations], targets_of(region, stations)
        # Long floods follow the descriptors most closely, so the anchor is the longest that nearly all stations have.
        counts = np.isfinite(targets.centres).sum(axis=0)
        anchor = int(np.flatnonzero(counts >= 0.9 * counts.max())[-1])
        # Rounding keeps the searches, and so every result, the same in any unit of discharge.
        unit = float(np.nanmean(targets.centres[:, anchor]))
        targets = targets._replace(centres=targets.centres - unit, medians=targets.medians - unit)
        targets = type(targets)(*(values.round(9) for values in targets))

        matrix, positions = (
            predictor_matrix(self.predictors, descriptors),
            Positions.of(descriptors, self.coordinates or ()),
        )
        scales = tuple(Scale.fit(column) for column in matrix.T)
        gam, line = Gam(self.gam_predictors, basis_sizes=self.basis_sizes), LogLinear(self.loglinear_predictors)
        joining = [own for own in ((_GAM_WEIGHT, gam), (_LOGLINEAR_WEIGHT, line)) if own[1].predictors]
        experts, listed = (
            [Expert(weight, own.regress) for weight, own in joining],
            tuple(own.predictors for _, own in joining),
        )
        sites = features_of(scales, matrix, positions(descriptors))
        sites = sites._replace(listed=tuple(predictor_matrix(own, descriptors) for own in listed))
        medians, spread = (
            Medians.fit(sites, targets, anchor, experts, rng),
            Spread.fit(sites, targets, anchor, experts, rng),
        )
        growth = Growth.fit(region, stations, sites, medians(sites), anchor)
        return FittedEnsemble(
            self.predictors, listed, scales, positions, tuple(region.durations), unit, medians, spread, growth
        )
