"""The ensemble's parts put together: a site's T-year flood is its median flood times its growth factor.

`describing` turns descriptors into inputs, `medians` predicts the median, `spread` its error, and `growth` the rest.
A site that lacks descriptors of any weight gets a model that is fitted anew to those that it has.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Ints, Mask
from floodfreq.regional.core.curves import Curves, LognormalCurves
from floodfreq.regional.core.predictors import Predictor
from floodfreq.regional.core.region import AREA, Region
from floodfreq.regional.models.ensemble.describing import Describer
from floodfreq.regional.models.ensemble.gaps import patterns_of
from floodfreq.regional.models.ensemble.growth import Growth, MedianPredictions, SitePredictions
from floodfreq.regional.models.ensemble.medians import Expert, Medians
from floodfreq.regional.models.ensemble.spread import Spread, in_order
from floodfreq.regional.models.ensemble.targets import Targets, targets_of
from floodfreq.regional.models.ensemble.training import Training
from floodfreq.regional.models.gam import Gam
from floodfreq.regional.models.loglinear import LogLinear
from floodfreq.waiting import doing

_GAM_WEIGHT = 0.3
_LOGLINEAR_WEIGHT = 0.1
# The anchor is a duration that this share of the stations has.
_NEARLY_ALL = 0.9
_MOST_PROBES = 150
# Gaps are filled in if that adds less than this share to the variance of the log median. In the USA, France and
# Norway, the error was then within about 2% of a refitted model's.
_NEGLIGIBLE_COST = 0.06
# With more of its descriptors missing than this, a site's model is fitted to exactly the others.
_FEW_GAPS = 1 / 3

# Takes a text that tells one fit from all others of the same region, and the function that makes that fit.
Keeper = Callable[[str, Callable[[], "FittedEnsemble"]], "FittedEnsemble"]


@dataclass(frozen=True)
class FittedEnsemble:
    """A fitted ensemble, which predicts floods in l/s/km².

    `log_unit` is the stations' mean log median flood, to which `medians` is relative. `probes` has the descriptors of
    some stations, on which it measures what the lack of a descriptor costs. With its `recipe` and `training` it can be
    fitted again. A model of format 2 has neither, and fills in every gap. A `keeper` spares such fits by keeping them.
    """

    describer: Describer
    stations: tuple[str, ...]
    durations: tuple[float, ...]
    log_unit: float
    medians: Medians
    spread: Spread
    growth: Growth
    probes: Floats
    recipe: "Ensemble | None" = None
    training: Training | None = None
    keeper: Keeper | None = field(default=None, metadata={"stored": False})

    def predict(self, descriptors: pd.DataFrame) -> Mapping[float, Curves]:
        parts = [(rows, model._with_gaps_filled(descriptors.iloc[rows])) for rows, model in self.by_gaps(descriptors)]
        return {
            duration: LognormalCurves.joined([(rows, curves[duration]) for rows, curves in parts])
            for duration in self.durations
        }

    def by_gaps(self, descriptors: pd.DataFrame) -> Iterator[tuple[Ints, "FittedEnsemble"]]:
        """The rows of the sites that share a model, and that model."""
        columns = np.array(self.describer.filler.columns)
        is_missing = np.isnan(self.describer.filler.values(descriptors))
        models = [self] * len(descriptors)
        for gaps, rows in patterns_of(is_missing):
            model = self._for_gaps(frozenset(columns[gaps].tolist()))
            for row in rows:
                models[row] = model
        for model in {id(model): model for model in models or [self]}.values():
            yield np.flatnonzero([other is model for other in models]), model

    def without_stations(self, stations: Collection[str]) -> "FittedEnsemble | None":
        """Fitted again to the other stations, if it can be."""
        return self._refitted((), stations)

    def _refitted(self, descriptors: Collection[str], stations: Collection[str]) -> "FittedEnsemble | None":
        """Without these. A duration that very few stations have may be lost with them, and then there is none."""
        if self.recipe is None or self.training is None:
            return None
        training = self.training
        recipe = self.recipe.without(descriptors)
        kept = [station for station in training.stations if station not in stations]

        def fit() -> FittedEnsemble:
            return recipe.fit(training.region().subset(kept))

        with doing("Fits the regional model without what the site lacks, or without its own gauge."):
            other = fit() if self.keeper is None else self.keeper(repr((recipe, kept)), fit)
        return replace(other, keeper=self.keeper) if set(other.durations) >= set(self.durations) else None

    def _for_gaps(self, missing: frozenset[str]) -> "FittedEnsemble":
        """Sites with a few scattered gaps share the model without the costly ones, which keeps the fits few."""
        place = set(self.describer.positions.columns)
        used = {each.descriptor for group in (self.describer.predictors, *self.describer.listed) for each in group}
        gaps = missing & (used | place)
        if self.recipe is None or self.training is None or not gaps:
            return self
        dropped = gaps
        if len(gaps) <= _FEW_GAPS * len(used | place):
            # The cost leaves out the help from neighbours, which is lost with the place.
            if not gaps & place and self._cost(gaps) < _NEGLIGIBLE_COST:
                return self
            costly = frozenset(name for name in gaps if name in place or self._cost({name}) > _NEGLIGIBLE_COST / 2)
            dropped = costly or gaps
        if dropped not in self._refits:
            self._refits[dropped] = self._refitted(dropped, ())
        refitted = self._refits[dropped]
        return self if refitted is None else refitted._for_gaps(gaps - dropped)

    @cached_property
    def _refits(self) -> "dict[frozenset[str], FittedEnsemble | None]":
        return {}

    @cached_property
    def _costs(self) -> dict[frozenset[str], float]:
        return {}

    def _cost(self, missing: Collection[str]) -> float:
        """The variance that filling in these descriptors adds to the log median, over the model's usual one."""
        if (key := frozenset(missing)) not in self._costs:
            ((_, changes),) = self.gap_errors(np.isin(self.describer.filler.columns, list(missing))[None])
            self._costs[key] = float(np.mean(changes[:, self.medians.anchor] ** 2) / np.exp(2 * self.spread.line[0]))
        return self._costs[key]

    def _with_gaps_filled(self, descriptors: pd.DataFrame) -> Mapping[float, LognormalCurves]:
        values = self.describer.filler.values(descriptors)
        sites = self.describer(values)
        log_medians, sds = self.medians.estimates(sites)
        parameters, parameter_sds = self.growth.parameters(sites.inputs())
        sigmas = self.spread(sds, log_medians, self.medians.anchor)
        for rows, changes in self.gap_errors(np.isnan(values)):
            variances = np.mean(changes**2, axis=0)
            of_medians, of_parameters = np.split(variances, [len(self.durations)])
            sigmas[rows] = in_order(np.sqrt(sigmas[rows] ** 2 + of_medians), log_medians[rows])
            parameter_sds[:, rows] = np.sqrt(parameter_sds[:, rows] ** 2 + of_parameters[:, None])
        predictions = SitePredictions(
            self.log_unit + log_medians, sigmas, self.describer.sizes(values), parameters, parameter_sds
        )
        return dict(zip(self.durations, self.growth.curves(predictions), strict=True))

    def gap_errors(self, is_missing: Mask) -> list[tuple[np.ndarray, Floats]]:
        """The sites with each set of gaps, and how the same gaps move the probes' log medians and growth parameters.

        The probes get no help from neighbours, since a gauge is its own.
        """
        return [
            (rows, self._complete_outcomes - self._outcomes(np.where(gaps, np.nan, self.probes)))
            for gaps, rows in patterns_of(is_missing)
        ]

    @cached_property
    def _complete_outcomes(self) -> Floats:
        return self._outcomes(self.probes)

    def _outcomes(self, values: Floats) -> Floats:
        sites = self.describer(values)
        sites = sites._replace(points=np.full_like(sites.points, np.nan))
        parameters = [process.mean(sites.inputs()) for process in self.growth.processes]
        return np.column_stack([self.medians(sites), *parameters])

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

    def without(self, descriptors: Collection[str]) -> "Ensemble":
        """An expert stands or falls with its whole list. If no predictor is left, the area serves."""

        def if_known(predictors: tuple[Predictor, ...]) -> tuple[Predictor, ...]:
            return () if any(each.descriptor in descriptors for each in predictors) else predictors

        return replace(
            self,
            predictors=tuple(each for each in self.predictors if each.descriptor not in descriptors)
            or (Predictor(AREA),),
            coordinates=tuple(self.coordinates)
            if self.coordinates and set(self.coordinates).isdisjoint(descriptors)
            else None,
            gam_predictors=if_known(self.gam_predictors),
            loglinear_predictors=if_known(self.loglinear_predictors),
        )

    def fit(self, region: Region) -> FittedEnsemble:
        used = (*self.predictors, *self.gam_predictors, *self.loglinear_predictors)
        columns = dict.fromkeys([AREA, *(each.descriptor for each in used), *(self.coordinates or ())])
        training = Training.of(region, tuple(columns))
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
        return FittedEnsemble(
            describer, tuple(stations), durations, unit, medians, spread, growth, values[probe_rows], self, training
        )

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
