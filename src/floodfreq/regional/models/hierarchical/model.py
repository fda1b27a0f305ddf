"""`hierarchical`: the model fitted to each duration, and its curves at gauged and ungauged sites."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import ndtri

from floodfreq.arrays import Floats
from floodfreq.distributions.gev import Gev
from floodfreq.regional.core.drawn_curves import DrawnCurves
from floodfreq.regional.core.model import require_spare_stations
from floodfreq.regional.core.predictors import Predictor, predictor_matrix
from floodfreq.regional.core.region import Region
from floodfreq.regional.models.hierarchical.priors import PARAMETERS, PUBLISHED, SCALE_FREE, gev_of
from floodfreq.regional.models.hierarchical.sampler import Posterior, sample_posterior

INTERCEPT = "intercept"
SITE_SD = "site_sd"
_DRAWS = 512
_LSKM2_PER_M3SKM2 = 1000.0


@dataclass(frozen=True)
class Scaling:
    """How predictors are standardised, what the parameters mean, and the unit of floods in l/s/km²."""

    centre: Floats
    width: Floats
    relative: bool
    unit: float

    def design(self, matrix: Floats) -> Floats:
        return np.column_stack([np.ones(len(matrix)), (matrix - self.centre) / self.width])

    def curves(self, parameters: Floats, flow_share: Floats) -> DrawnCurves:
        """From 3 × sites × draws."""
        gev = gev_of(np.ascontiguousarray(parameters), self.relative)
        return DrawnCurves(Gev(self.unit * gev.median, self.unit * gev.scale, gev.shape), flow_share)


@dataclass(frozen=True)
class UngaugedDraws:
    """`coefficients` is 3 × columns × draws. Each intercept has a fresh site effect in it (the paper's 3.1.3)."""

    scaling: Scaling
    coefficients: Floats
    flow_share: float
    summary: Mapping[str, float]


@dataclass(frozen=True)
class FittedHierarchical:
    predictors: tuple[Predictor, ...]
    draws: Mapping[float, UngaugedDraws]

    def predict(self, descriptors: pd.DataFrame) -> Mapping[float, DrawnCurves]:
        matrix = predictor_matrix(self.predictors, descriptors)
        return {
            duration: draws.scaling.curves(
                draws.scaling.design(matrix) @ draws.coefficients, np.full(len(matrix), draws.flow_share)
            )
            for duration, draws in self.draws.items()
        }

    def choices(self) -> list[tuple[float, str, float]]:
        return [(duration, *item) for duration, draws in self.draws.items() for item in draws.summary.items()]


@dataclass(frozen=True)
class DurationPosterior:
    """The posterior at one duration. Years without flow are left out of it, and counted in `flow_share`."""

    stations: pd.Index
    flow_share: Floats
    design: Floats
    scaling: Scaling
    posterior: Posterior

    def gauged_curves(self) -> DrawnCurves:
        return self.scaling.curves(np.moveaxis(self.posterior.sites, 0, 2), self.flow_share)


@dataclass(frozen=True)
class Hierarchical:
    predictors: tuple[Predictor, ...]
    seed: int = 0
    priors: str = "default"
    iterations: int = 250

    @property
    def terms(self) -> list[str]:
        return [INTERCEPT, *map(str, self.predictors), SITE_SD]

    def sample(self, region: Region, duration: float, largest_error: float = 1.0) -> DurationPosterior:
        groups = region.at(duration).maxima.groupby("station")["discharge_lskm2"]
        stations, samples = pd.Index(groups.groups, name="station"), [floods.to_numpy() for _, floods in groups]
        require_spare_stations("hierarchical", self.predictors, len(stations), f"at {duration:g} h")
        priors, flowing = (
            PUBLISHED if self.priors == "paper" else SCALE_FREE,
            [sample[sample > 0] for sample in samples],
        )
        typical = float(np.exp(np.mean([np.log(np.median(sample)) for sample in flowing])))
        matrix = predictor_matrix(self.predictors, region.descriptors.loc[stations])
        width = np.where(np.ptp(matrix, axis=0) > 0, matrix.std(axis=0, ddof=1), np.inf)
        scaling = Scaling(
            matrix.mean(axis=0), width, priors.relative, typical if priors.relative else _LSKM2_PER_M3SKM2
        )
        # Rounding keeps the chain, and so every result, the same in any unit of discharge.
        design, scaled = scaling.design(matrix), [np.round(sample / scaling.unit, 9) for sample in flowing]
        posterior = sample_posterior(scaled, design[:, 1:].round(9), priors, self.seed, self.iterations, largest_error)
        return DurationPosterior(
            stations, np.array([np.mean(sample > 0) for sample in samples]), design, scaling, posterior
        )

    def fit(self, region: Region) -> FittedHierarchical:
        return FittedHierarchical(
            self.predictors, {d: self._ungauged(self.sample(region, d)) for d in region.durations}
        )

    def _ungauged(self, fit: DurationPosterior) -> UngaugedDraws:
        draws = np.concatenate(list(fit.posterior.regressions))
        means = draws.mean(axis=0)
        summary = {
            f"{p}:{term}": float(means[i, j]) for i, p in enumerate(PARAMETERS) for j, term in enumerate(self.terms)
        }
        # Each draw serves twice, with opposite site effects from even strata, which removes most Monte Carlo noise.
        half, rng = _DRAWS // 2, np.random.default_rng(self.seed)
        kept = np.tile(np.moveaxis(draws[np.linspace(0, len(draws) - 1, half).astype(int)], 0, 2), 2)
        effects = rng.permuted(np.tile(ndtri((np.arange(half) + 0.5) / _DRAWS), (3, 1)), axis=1)
        effects *= rng.choice([-1, 1], effects.shape)
        kept[:, 0] += kept[:, -1] * np.hstack([effects, -effects])
        summary["rhat"] = fit.posterior.largest_rhat
        return UngaugedDraws(fit.scaling, kept[:, :-1].copy(), float(fit.flow_share.mean()), summary)
