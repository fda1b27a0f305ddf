"""`regional_qdf`: the index flood method across durations (Javelle et al. 2002; Barna 2024, equation 2.8).

The T-year flood is λ(T)·η/(1 + dΔ), with one growth curve λ, and log-linear regressions for the instantaneous median
flood η and for Δ. As everywhere in floodfreq, Δ is in 1/h: the reciprocal of the equation's.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.distributions.lognormal import Lognormal
from floodfreq.regional.core.curves import Curves
from floodfreq.regional.core.growth import PooledGrowth, lmoment_ratios
from floodfreq.regional.core.model import require_spare_stations
from floodfreq.regional.core.predictors import Predictor, predictor_matrix
from floodfreq.regional.core.region import Region
from floodfreq.regional.engines.linear import Line, prediction_sd

# Δ times the longest duration. Under the least, a flood falls too little for its Δ to be measured.
_FALLS = np.geomspace(1e-3, 1e3, 553)
_FEWEST_YEARS = 4


def local_delta(floods: Floats, durations: Floats) -> float:
    """Javelle's estimator, from years × durations: the Δ that best merges the durations' ranked floods."""
    ranked = np.sort(floods, axis=0)
    ranked = ranked[ranked.min(axis=1) > 0]
    deltas = _FALLS / durations.max()
    factors = 1 + deltas[:, None] * durations
    means = factors @ ranked.T / durations.size
    return float(deltas[np.argmin(np.sum(factors**2 @ ranked.T**2 / means**2, axis=1))])


@dataclass(frozen=True)
class FittedRegionalQdf:
    predictors: tuple[Predictor, ...]
    log_peak: Line
    log_delta: Line
    log_sd: Mapping[float, float]
    growth: PooledGrowth

    def log_median(self, matrix: Floats, duration: float) -> Floats:
        return self.log_peak(matrix) - np.log1p(duration * np.exp(self.log_delta(matrix)))

    def predict(self, descriptors: pd.DataFrame) -> Mapping[float, Curves]:
        matrix = predictor_matrix(self.predictors, descriptors)
        return {
            duration: self.growth.curves(Lognormal(self.log_median(matrix, duration), np.full(len(matrix), log_sd)))
            for duration, log_sd in self.log_sd.items()
        }

    def choices(self) -> list[tuple[float, str, float]]:
        return []


@dataclass(frozen=True)
class RegionalQdf:
    predictors: tuple[Predictor, ...]
    seed: int = 0

    def fit(self, region: Region) -> FittedRegionalQdf:
        deltas, peaks = _local_fits(region.maxima)
        require_spare_stations("regional_qdf", self.predictors, len(deltas), "with two durations in the same years")
        matrix = predictor_matrix(self.predictors, region.descriptors.loc[deltas.index])
        medians = peaks.groupby("station")["discharge_lskm2"].median()[deltas.index]
        lines = (Line.fit(matrix, np.log(values.to_numpy())) for values in (medians, deltas))
        log_sd: dict[float, float] = {}
        fitted = FittedRegionalQdf(
            self.predictors, next(lines), next(lines), log_sd, PooledGrowth.fit(lmoment_ratios(peaks), region.site_fits)
        )
        for duration, floods in region.median_floods().items():
            require_spare_stations("regional_qdf", self.predictors, len(floods), f"at {duration:g} h")
            predicted = fitted.log_median(
                predictor_matrix(self.predictors, region.descriptors.loc[floods.index]), duration
            )
            log_sd[duration] = prediction_sd(np.log(floods.to_numpy()) - predicted, len(self.predictors))
        return fitted


def _local_fits(maxima: pd.DataFrame) -> tuple[pd.Series, pd.DataFrame]:
    """Each station's Δ, and its ranked floods scaled to the instantaneous peak and averaged over the durations."""
    wide = maxima.pivot(index=["station", "year"], columns="duration_h", values="discharge_lskm2")
    values, durations, deltas, peaks = wide.to_numpy(), wide.columns.to_numpy(dtype=float), {}, {}
    for station, rows in wide.groupby("station").indices.items():
        has_duration = np.isfinite(values[rows]).any(axis=0)
        floods = values[rows][:, has_duration]
        floods = np.sort(floods[np.isfinite(floods).all(axis=1)], axis=0)
        if has_duration.sum() > 1 and len(floods) >= _FEWEST_YEARS and np.median(floods, axis=0).min() > 0:
            deltas[station] = local_delta(floods, durations[has_duration])
            peaks[station] = np.mean(floods * (1 + deltas[station] * durations[has_duration]), axis=1)
    table = pd.Series(peaks, name="discharge_lskm2", dtype=object).rename_axis("station").explode().astype(float)
    return pd.Series(deltas, dtype=float), table.reset_index()
