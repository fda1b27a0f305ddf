"""Design floods at ungauged sites from stored models, for `floodfreq predict` and for a study's `sites`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats, Mask
from floodfreq.curves.table import RECOMMENDED, CurveKey, curve_table
from floodfreq.curves.tabulated import GRID_PERIODS, TabulatedCurve, table_periods
from floodfreq.design.columns import GAUGE, GAUGE_WEIGHT, LABEL, SEPARATOR
from floodfreq.design.sites.beside_gauge import WithGauges
from floodfreq.design.sites.peaks import Peaks
from floodfreq.errors import InputError
from floodfreq.findings import Finding
from floodfreq.io.inputs.catchments import AREA, StationTable
from floodfreq.pipeline.regions import reach, site_notes
from floodfreq.pipeline.regions.gauges import Gauges
from floodfreq.pipeline.regions.model_choice import choose_model
from floodfreq.pipeline.regions.named_gauges import NamedGauge, weigh_gauges
from floodfreq.pipeline.regions.site_descriptors import usable_sites
from floodfreq.pipeline.regions.stored_models import About, StoredModel
from floodfreq.regional.core.curves import Levels
from floodfreq.regional.core.model import FittedModel
from floodfreq.regional.core.region import STANDARD_PERIODS
from floodfreq.regional.core.tabulation import tabulate_sites
from floodfreq.samples.durations import PEAK
from floodfreq.scoring.calibration import central_probabilities
from floodfreq.scoring.durations import rises_with_duration

_FLOODS = ("estimate", "lower", "upper")


@dataclass(frozen=True)
class SiteCurves:
    """The curves of the sites that could be predicted, in l/s/km².

    `sites` is that of `usable_sites`, `regional` has the model's own curves, and `named` the gauges that they
    name, by row.
    """

    about: About
    sites: pd.DataFrame
    findings: list[Finding]
    model: FittedModel
    regional: Mapping[float, Levels]
    named: Mapping[int, NamedGauge] = field(default_factory=dict)

    @classmethod
    def predict(
        cls,
        models: Sequence[StoredModel],
        table: StationTable,
        name: str | None,
        option_name: str = "model",
        gauges_of: Callable[[StoredModel], Gauges] | None = None,
    ) -> Self:
        """`option_name` is the option by which the user chooses the model's `name`.

        Without `gauges_of`, as for a gauge's own catchment, the table's column `gauge` is not read.
        """
        stored, choice = choose_model(models, table, name, option_name)
        about = stored.about
        findings = [Finding("synthetic"), choice] if about.synthetic else [choice]
        gauges = gauges_of(stored) if gauges_of is not None and any(table.named_gauges()) else None
        sites = usable_sites(about, table, gauges, findings)
        if about.ready is not None:
            findings += reach.notes_on_region(sites, about.ready)
        model = stored.load()
        if about.takes_gaps:
            findings += site_notes.on_gaps(about, model, sites)
        predicted = cls(about, sites, findings, model, model.predict(sites))
        if gauges is None:
            return predicted
        periods = GRID_PERIODS[predicted._can_give(GRID_PERIODS)]
        return replace(predicted, named=weigh_gauges(about, sites, predicted.regional, gauges, periods, findings))

    @cached_property
    def curves(self) -> Mapping[float, Levels]:
        """By duration: the region's, weighed with any named gauges, and led by the peak if the region derives it."""
        curves = self.regional
        if weighed := {row: gauge.weighed for row, gauge in self.named.items() if gauge.weighed is not None}:
            curves = {hours: WithGauges(curves[hours], index, weighed) for index, hours in enumerate(curves)}
        if self.about.ready is not None and self.about.ready.derives_peaks:
            curves = {PEAK: Peaks.of(curves[24.0], self.sites[AREA].to_numpy()), **curves}
        return curves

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
        return None if model is None else replace(self, model=model, regional=model.predict(self.sites))

    def explanations(self) -> pd.DataFrame:
        from floodfreq.pipeline.regions.explanations import explanations

        return explanations(self.about, self.model, self.sites, self.named, max(self.curves))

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
        cautions = pd.Series(site_notes.site_cautions(self.about, self.sites, self.named), dtype="str").repeat(each)
        of_durations = [site_notes.duration_cautions(self.about, duration) for duration in self.curves]
        cautions += np.tile(np.repeat(of_durations, asked.size), len(self.sites))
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
        if self.named:
            gauges = [self.named.get(row) for row in range(len(self.sites))]
            columns[GAUGE] = np.repeat(["" if gauge is None else gauge.station for gauge in gauges], each)
            columns[GAUGE_WEIGHT] = np.repeat([0.0 if gauge is None else gauge.weight for gauge in gauges], each)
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
        """Duration by duration, each site's curve under its label: in m³/s, or in l/s/km² if it has no area."""
        tabulated_periods = table_periods(self._asked(periods))
        tabulated_periods = tabulated_periods[self._can_give(tabulated_periods)]
        for duration, curves in self.curves.items():
            by_site = tabulate_sites(curves, tabulated_periods, interval or self.about.interval, self._factors)
            for site, curve in zip(self.sites[LABEL], by_site, strict=True):
                yield CurveKey(site, self.about.model, duration), curve

    @property
    def _factors(self) -> Floats:
        return np.nan_to_num(self.sites[AREA].to_numpy() / 1000, nan=1.0)

    def tabulated(self, periods: Sequence[float] | None, interval: float | None) -> pd.DataFrame:
        """A table of the `model_curves`, and of the recommended ones, whose estimate is the predictive level.

        Its further column `unit` is the ending of a result table's columns: `m3s` or `lskm2`.
        """
        of_model = list(self.model_curves(periods, interval))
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
