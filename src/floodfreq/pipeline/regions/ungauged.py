"""Design floods at ungauged sites from stored models, for `floodfreq predict` and for a study's `sites`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Mask
from floodfreq.curves.table import RECOMMENDED, CurveKey, curve_table
from floodfreq.curves.tabulated import TabulatedCurve, table_periods
from floodfreq.design.columns import LABEL, SEPARATOR
from floodfreq.errors import InputError, count_of, enumerate_some, suggest
from floodfreq.findings import Finding
from floodfreq.io.inputs.catchments import AREA, StationTable
from floodfreq.option_names import option
from floodfreq.pipeline.regions import site_notes
from floodfreq.pipeline.regions.site_descriptors import usable_sites
from floodfreq.pipeline.regions.stored_models import About, StoredModel
from floodfreq.regional.core.curves import Curves
from floodfreq.regional.core.model import FittedModel
from floodfreq.regional.core.region import STANDARD_PERIODS
from floodfreq.regional.core.tabulation import tabulate_sites
from floodfreq.regional.evaluation.comparison import best_first
from floodfreq.scoring.calibration import central_probabilities
from floodfreq.scoring.durations import rises_with_duration

_MOST_NAMED = 20
_FLOODS = ("estimate", "lower", "upper")


def _lacking(about: About, sites: StationTable) -> list[str]:
    """The columns without which the model cannot predict."""
    names = list(dict(about.predictors))
    lacking = [name for name in names if not sites.has(name)]
    return [] if about.takes_gaps and len(lacking) < len(names) else lacking


def choose_model(
    models: Sequence[StoredModel], sites: StationTable, name: str | None, option_name: str
) -> tuple[StoredModel, Finding]:
    """The named model, or the best one that these sites allow, and a finding on the choice."""
    models = sorted(models, key=lambda model: model.about.model)
    scores = pd.DataFrame([(model.about.crps, model.about.quantile_score) for model in models], dtype=float)
    ranked = [models[row] for row in best_first(scores)]
    if name is not None:
        ranked = [model for model in ranked if model.about.model == str(name).lower()]
        if not ranked:
            names = [model.about.model for model in models]
            raise InputError(f"{option(option_name)} is '{name}', which the study did not fit. {suggest(name, names)}")
    lacking = [_lacking(model.about, sites) for model in ranked]
    place = min(range(len(ranked)), key=lambda index: len(lacking[index]))
    about = ranked[place].about
    if lacking[place]:
        raise InputError(
            f"{sites.path}: {about.model} needs {count_of(len(lacking[place]), 'more column')}: "
            f"{enumerate_some(lacking[place], _MOST_NAMED)}. The file has {enumerate_some(sites.texts, 10)}."
            + ("" if name else " No other model needs fewer.")
        )
    if any(model.about.crps is None for model in ranked):
        return ranked[place], Finding("model_chosen.not_compared", model=about.model)
    better = [
        {"model": model.about.model, "crps": model.about.crps, "lacking": columns}
        for model, columns in zip(ranked[:place], lacking, strict=False)
    ]
    facts: dict[str, Any] = {"model": about.model, "crps": about.crps, "coverage90": about.coverage90}
    return ranked[place], Finding("model_chosen.compared", is_asked=name is not None, better=better, **facts)


@dataclass(frozen=True)
class SiteCurves:
    """The curves of the sites that could be predicted, in l/s/km². `sites` is that of `usable_sites`."""

    about: About
    sites: pd.DataFrame
    curves: Mapping[float, Curves]
    findings: list[Finding]
    model: FittedModel

    @classmethod
    def predict(
        cls, models: Sequence[StoredModel], table: StationTable, name: str | None, option_name: str = "model"
    ) -> Self:
        """`option_name` is the option by which the user chooses the model's `name`."""
        stored, choice = choose_model(models, table, name, option_name)
        about = stored.about
        findings = [Finding("synthetic"), choice] if about.synthetic else [choice]
        sites = usable_sites(about, table, findings)
        model = stored.load()
        if about.takes_gaps:
            findings += site_notes.on_gaps(about, model, sites)
        return cls(about, sites, model.predict(sites), findings, model)

    def without_own_gauge(self, station: str) -> Self | None:
        """Of one gauged site, by a model that has not learnt from its floods. None if there can be no such model.

        The region may know the gauge by another name, but then it has the same place and area.
        """
        from floodfreq.regional.models.ensemble.model import FittedEnsemble

        own = {station} & set(self.about.stations)
        if not isinstance(self.model, FittedEnsemble):
            return None if own else self
        if self.model.training is not None:
            own |= self.model.training.stations_like(self.sites.iloc[0], self.about.coordinates)
        if not own:
            return self
        model = self.model.without_stations(own)
        return None if model is None else replace(self, model=model, curves=model.predict(self.sites))

    def explanations(self) -> pd.DataFrame:
        """The `site_explanations` table, which has rows for the ensemble alone."""
        from floodfreq.regional.models.ensemble.explanation import COLUMNS, explain_sites
        from floodfreq.regional.models.ensemble.model import FittedEnsemble

        if not isinstance(self.model, FittedEnsemble):
            return pd.DataFrame(columns=[*COLUMNS, LABEL])
        table = explain_sites(self.model, self._by_label.sites)
        names = dict(zip(self.sites[LABEL], self.sites.index, strict=True))
        return table.assign(site=table["site"].map(names), **{LABEL: table["site"]})

    @property
    def _by_label(self) -> Self:
        """The same, with names that tell all sites apart."""
        return replace(self, sites=self.sites.set_axis(pd.Index(self.sites[LABEL], name="site")))

    def _asked(self, periods: Sequence[float] | None) -> Floats:
        asked = np.array(periods or self.about.return_periods, dtype=float)
        if not self._can_give(asked).all():
            raise InputError("qrt is fitted from 2 to 1,000 years only. Ask for those, or choose another model.")
        return asked

    def _can_give(self, periods: Floats) -> Mask:
        is_standard = (STANDARD_PERIODS[0] <= periods) & (periods <= STANDARD_PERIODS[-1])
        return is_standard | (self.about.model != "qrt")

    def levels(self, periods: Sequence[float] | None, interval: float | None) -> pd.DataFrame:
        """The estimates, predictive levels and cautions, with the sites in the order of their file."""
        asked = self._asked(periods)
        shares = dict(zip(_FLOODS, (0.5, *central_probabilities(interval or self.about.interval)), strict=True))
        floods = {
            name: [curves.levels(asked, share) for curves in self.curves.values()] for name, share in shares.items()
        }
        floods["predictive"] = [curves.predictive_levels(asked) for curves in self.curves.values()]
        specific = {name: np.stack(values, axis=1).ravel() for name, values in floods.items()}
        each = len(self.curves) * asked.size
        areas = self.sites[AREA].to_numpy().repeat(each)
        cautions = pd.Series(site_notes.site_cautions(self.about, self.sites), dtype="str").repeat(each)
        rises = self._rises(specific["predictive"])[:, None, :].repeat(len(self.curves), axis=1).ravel()
        columns = {
            "site": self.sites.index.repeat(each),
            "model": self.about.model,
            "duration_h": np.tile(np.repeat(list(self.curves), asked.size), len(self.sites)),
            "return_period": np.tile(asked, len(self.curves) * len(self.sites)),
            **{f"{name}_lskm2": specific[name] for name in _FLOODS},
            **{f"{name}_m3s": specific[name] * areas / 1000 for name in _FLOODS},
            "outside_range": self.sites["outside_range"].array.repeat(each),
            "predictive_lskm2": specific["predictive"],
            "predictive_m3s": specific["predictive"] * areas / 1000,
            LABEL: self.sites[LABEL].array.repeat(each),
            "cautions": cautions.mask(rises, cautions + f"{SEPARATOR}a longer duration gets a larger flood").array,
        }
        return pd.DataFrame(columns)

    def _rises(self, floods: Floats) -> Mask:
        """Sites × return periods: whether this column of `levels` rises with duration."""
        rises = rises_with_duration(floods.reshape(len(self.sites), len(self.curves), -1), axis=1)
        return np.logical_or.reduce(rises, axis=1)

    def levels_to_weigh(self, maxima: pd.DataFrame, interval: float) -> pd.DataFrame:
        """For gauged sites: their floods at the standard periods, at the durations that they have maxima of."""
        levels = self.levels(STANDARD_PERIODS.tolist(), interval).rename(columns={"site": "station"})
        return levels.merge(maxima[["station", "duration_h"]].drop_duplicates())

    def model_curves(
        self, periods: Sequence[float] | None, interval: float | None
    ) -> Iterator[tuple[CurveKey, TabulatedCurve]]:
        """Duration by duration, each site's curve in m³/s, or in l/s/km² if it has no area."""
        tabulated_periods = table_periods(self._asked(periods))
        tabulated_periods = tabulated_periods[self._can_give(tabulated_periods)]
        for duration, curves in self.curves.items():
            by_site = tabulate_sites(curves, tabulated_periods, interval or self.about.interval, self._factors)
            for site, curve in zip(self.sites.index, by_site, strict=True):
                yield CurveKey(site, self.about.model, duration), curve

    @property
    def _factors(self) -> Floats:
        return np.nan_to_num(self.sites[AREA].to_numpy() / 1000, nan=1.0)

    def tabulated(self, periods: Sequence[float] | None, interval: float | None) -> pd.DataFrame:
        """A table of the `model_curves`, and of the recommended ones, whose estimate is the predictive level.

        Its further column `unit` is the ending of a result table's columns: `m3s` or `lskm2`.
        """
        of_model = list(self._by_label.model_curves(periods, interval))
        tabulated_periods = of_model[0][1].periods
        predictive = [curves.predictive_levels(tabulated_periods) for curves in self.curves.values()]
        estimates = (np.array(predictive) * self._factors[:, None]).reshape(len(of_model), -1)
        recommended = [
            (key._replace(model=RECOMMENDED), replace(curve, levels=np.vstack([estimate, curve.levels[1:]])))
            for (key, curve), estimate in zip(of_model, estimates, strict=True)
        ]
        units = np.where(self.sites[AREA].isna(), "lskm2", "m3s")
        return curve_table([*of_model, *recommended]).assign(unit=np.tile(units, 2 * len(self.curves)))

    def findings_on(self, levels: pd.DataFrame) -> list[Finding]:
        """`findings`, a warning if these `levels` rise with duration, and which of them to design with."""
        rising = self.sites[LABEL][self._rises(levels["predictive_lskm2"].to_numpy()).any(axis=1)]
        findings = list(self.findings)
        if len(rising):
            named = list(rising.iloc[: site_notes.MOST_SITES_NAMED])
            findings.append(Finding("rises_with_duration", model=self.about.model, count=len(rising), sites=named))
        findings.append(Finding("design_level", exceeded=self.about.exceeded))
        return findings
