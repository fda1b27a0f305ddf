"""The ensemble's parts put together: a site's T-year flood is its median flood times its growth factor.

`describing` turns descriptors into inputs, `medians` predicts the median, `spread` its error, and `growth` the rest.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Mask
from floodfreq.regional.core.curves import Curves
from floodfreq.regional.core.predictors import Predictor
from floodfreq.regional.core.region import Region
from floodfreq.regional.models.ensemble.describing import Describer
from floodfreq.regional.models.ensemble.gaps import patterns_of
from floodfreq.regional.models.ensemble.growth import Growth, MedianPredictions, SitePredictions
from floodfreq.regional.models.ensemble.medians import Expert, Medians
from floodfreq.regional.models.ensemble.spread import Spread, in_order
from floodfreq.regional.models.ensemble.targets import Targets, targets_of
from floodfreq.regional.models.gam import Gam
from floodfreq.regional.models.loglinear import LogLinear

_GAM_WEIGHT = 0.3
_LOGLINEAR_WEIGHT = 0.1
# The anchor is a duration that this share of the stations has.
_NEARLY_ALL = 0.9
_MOST_PROBES = 150


@dataclass(frozen=True)
class FittedEnsemble:
    """A fitted ensemble, which predicts floods in l/s/km².

    `log_unit` is the stations' mean log median flood, to which `medians` is relative. `probes` has the descriptors of
    some stations, on which it measures what the lack of a descriptor costs.
    """

    describer: Describer
    stations: tuple[str, ...]
    durations: tuple[float, ...]
    log_unit: float
    medians: Medians
    spread: Spread
    growth: Growth
    probes: Floats

    def predict(self, descriptors: pd.DataFrame) -> Mapping[float, Curves]:
        values = self.describer.filler.values(descriptors)
        sites = self.describer(values)
        log_medians, sds = self.medians.estimates(sites)
        ratios, ratio_sds = self.growth.ratios(sites.inputs())
        sigmas = self.spread(sds, log_medians, self.medians.anchor)
        for rows, changes in self.gap_errors(np.isnan(values)):
            variances = np.mean(changes**2, axis=0)
            of_medians, of_ratios = np.split(variances, [len(self.durations)])
            sigmas[rows] = in_order(np.sqrt(sigmas[rows] ** 2 + of_medians), log_medians[rows])
            ratio_sds[:, rows] = np.sqrt(ratio_sds[:, rows] ** 2 + of_ratios[:, None])
        predictions = SitePredictions(
            self.log_unit + log_medians, sigmas, self.describer.sizes(values), ratios, ratio_sds
        )
        return dict(zip(self.durations, self.growth.curves(predictions), strict=True))

    def gap_errors(self, is_missing: Mask) -> list[tuple[np.ndarray, Floats]]:
        """The sites with each set of gaps, and how the same gaps move the probes' log medians and two ratios.

        The probes get no help from neighbours, since a gauge is its own.
        """

        def outcomes(values: Floats) -> Floats:
            sites = self.describer(values)
            sites = sites._replace(points=np.full_like(sites.points, np.nan))
            ratios = [process.mean(sites.inputs()) for process in self.growth.processes]
            return np.column_stack([self.medians(sites), *ratios])

        if not is_missing.any():
            return []
        complete = outcomes(self.probes)
        return [
            (rows, complete - outcomes(np.where(gaps, np.nan, self.probes))) for gaps, rows in patterns_of(is_missing)
        ]

    def choices(self) -> list[tuple[float, str, float]]:
        anchor = self.durations[self.medians.anchor]
        constant, steepening = self.growth.stretch[:2]
        return [(anchor, "steepening", steepening), (anchor, "stretch", float(np.exp(constant)))]


@dataclass(frozen=True)
class Ensemble:
    """The model before it is fitted. An expert whose list of predictors is empty is left out."""

    predictors: tuple[Predictor, ...]
    seed: int = 0
    coordinates: Sequence[str] | None = None
    gam_predictors: tuple[Predictor, ...] = ()
    loglinear_predictors: tuple[Predictor, ...] = ()
    basis_sizes: Mapping[str, int] = field(default_factory=dict)

    def fit(self, region: Region) -> FittedEnsemble:
        region = self._without_bare_stations(region)
        rng = np.random.default_rng(self.seed)
        stations = pd.Index(sorted(region.maxima["station"].unique()))
        descriptors = region.descriptors.loc[stations]
        targets = targets_of(region, stations)
        # Long floods follow the descriptors most closely, so the anchor is the longest that nearly all stations have.
        counts = np.isfinite(targets.centres).sum(axis=0)
        anchor = int(np.flatnonzero(counts >= _NEARLY_ALL * counts.max())[-1])
        # Rounding keeps the searches, and so every result, the same in any unit of discharge.
        unit = float(np.nanmean(targets.centres[:, anchor]))
        targets = targets._replace(centres=targets.centres - unit, medians=targets.medians - unit)
        targets = Targets(*(values.round(9) for values in targets))

        experts, listed = self._experts(descriptors)
        describer = Describer.fit(descriptors, self.predictors, listed, self.coordinates or ())
        values = describer.filler.values(descriptors)
        sites = describer(values)
        medians, held_out = Medians.fit(sites, targets, anchor, experts, rng)
        spread = Spread.fit(held_out, targets.medians, anchor)
        unseen = MedianPredictions(
            unit + held_out.mean, spread(held_out.sd, held_out.mean, anchor), describer.sizes(values)
        )
        errors = (targets.centres - held_out.mean)[:, anchor]
        growth = Growth.fit(region, stations, sites.inputs(), anchor, unseen, errors, rng)
        # The stations with the fewest gaps, and among those a random choice.
        probe_rows = np.lexsort((rng.random(len(values)), np.isnan(values).sum(axis=1)))[:_MOST_PROBES]
        durations = tuple(region.durations)
        return FittedEnsemble(describer, tuple(stations), durations, unit, medians, spread, growth, values[probe_rows])

    def _without_bare_stations(self, region: Region) -> Region:
        """Guesses at most of a station's descriptors would teach the model more noise than truth."""
        shares = region.descriptors[[predictor.descriptor for predictor in self.predictors]].notna().mean(axis=1)
        return region.subset(shares.index[shares >= min(0.5, shares.median())])

    def _experts(self, descriptors: pd.DataFrame) -> tuple[list[Expert], tuple[tuple[Predictor, ...], ...]]:
        experts = []
        listed = []
        gam = Gam(self.gam_predictors, basis_sizes=self.basis_sizes)
        loglinear = LogLinear(self.loglinear_predictors)
        for weight, model in ((_GAM_WEIGHT, gam), (_LOGLINEAR_WEIGHT, loglinear)):
            if model.predictors and all(descriptors[each.descriptor].notna().any() for each in model.predictors):
                experts.append(Expert(weight, model.regress))
                listed.append(model.predictors)
        return experts, tuple(listed)
