"""The hierarchical model at the gauged stations, beside the local fit of each."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import pandas as pd

from floodfreq.atsite.local import local_posterior
from floodfreq.atsite.settings import FitSettings
from floodfreq.curves.table import LEVEL_COLUMNS, curve_table
from floodfreq.curves.tabulated import table_periods
from floodfreq.distributions.gev import Gev
from floodfreq.findings import Finding, findings_table
from floodfreq.frames import join_parts, led_by
from floodfreq.regional.core.drawn_curves import DrawnCurves
from floodfreq.regional.core.region import AREA, Region, key_durations
from floodfreq.regional.core.tabulation import tabulate_sites
from floodfreq.regional.evaluation.comparison import SCORED_PERIODS, score_levels
from floodfreq.regional.evaluation.validation import judge_levels, judge_years
from floodfreq.regional.models.hierarchical.model import Hierarchical
from floodfreq.regional.models.hierarchical.summaries import coefficient_table, effect_table

LOCAL = "local"
# A margin under the 2 points that a reader of whole per cents can bear.
_LARGEST_INCLUSION_ERROR = 0.015
_LOCAL_DRAWS = 1000


def fit_gauged(models: Mapping[str, Hierarchical], region: Region, settings: FitSettings) -> dict[str, pd.DataFrame]:
    """The tables and `curves` by name. `models` has the variants of the hierarchical model."""
    parts = defaultdict(list)
    judged_periods = np.union1d(settings.return_periods, SCORED_PERIODS)
    tabulated = []
    for duration in region.durations:
        gauged = region.at(duration)
        gauged = gauged.subset(sorted(gauged.maxima["station"].unique()))
        curves = {LOCAL: _local_curves(gauged, settings.seed)}
        for name, model in models.items():
            fit = model.sample(gauged, duration, _LARGEST_INCLUSION_ERROR)
            keys = {"model": name, "duration_h": duration}
            parts["hierarchical_coefficients"].append(led_by(keys, coefficient_table(model, fit, settings.interval)))
            parts["site_effects"].append(led_by(keys, effect_table(fit)))
            curves[name] = fit.gauged_curves()
        m3s_per_lskm2 = gauged.descriptors[AREA].to_numpy() / 1000
        for name, curve in curves.items():
            keys = {"model": name, "duration_h": duration}
            parts["levels"].append(led_by(keys, judge_levels(curve, gauged, judged_periods, settings.interval)))
            if duration == key_durations(region.durations)[-1]:
                parts["annual_pit"].append(led_by(keys | {"sample": "gauged"}, judge_years(curve, gauged)))
            by_site = tabulate_sites(curve, table_periods(settings.return_periods), settings.interval, m3s_per_lskm2)
            for station, site_curve in zip(gauged.descriptors.index, by_site, strict=True):
                tabulated.append(((station, name, duration), site_curve))
    tables = {name: join_parts(table_parts) for name, table_parts in parts.items()}
    levels = tables.pop("levels")
    asked = levels[levels["return_period"].isin(settings.return_periods)]
    predictive_m3s = asked["predictive"] * asked["station"].map(region.descriptors[AREA]) / 1000
    coefficients = tables["hierarchical_coefficients"]
    inclusion = coefficients[coefficients["model"] == next(iter(models))].dropna(subset="descriptor")
    return tables | {
        "inclusion": inclusion[["parameter", "descriptor", "probability", "duration_h", "mcse"]],
        "curves": curve_table(tabulated),
        "predictive_levels": asked[LEVEL_COLUMNS[:4]].assign(predictive_m3s=predictive_m3s),
        "gauged_scores": score_levels(levels),
        "screening": findings_table(_dry_years(region)),
    }


def _local_curves(region: Region, seed: int) -> DrawnCurves:
    samples = [floods.to_numpy() for _, floods in region.maxima.groupby("station")["discharge_lskm2"]]
    draws = [local_posterior(sample[sample > 0], _LOCAL_DRAWS, seed) for sample in samples]
    gev = Gev(*(np.stack([getattr(posterior, name) for posterior in draws]) for name in ("median", "scale", "shape")))
    return DrawnCurves(gev, np.array([np.mean(sample > 0) for sample in samples]))


def _dry_years(region: Region) -> list[Finding]:
    dry = region.maxima[region.maxima["discharge_lskm2"] == 0]
    return [Finding("zero_flow_years.hierarchical", row.station, row.year, row.duration_h) for row in dry.itertuples()]
