"""The hierarchical model at the gauged stations, beside the local fit of each."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import pandas as pd

from floodfreq.atsite.fit_rows import LEVEL_COLUMNS
from floodfreq.atsite.local import local_posterior
from floodfreq.distributions.gev import Gev
from floodfreq.findings import Finding, findings_table
from floodfreq.io.catchments import AREA
from floodfreq.regional.core.drawn_curves import DrawnCurves
from floodfreq.regional.core.region import Region, key_durations
from floodfreq.regional.evaluation.comparison import SCORED_PERIODS, score_levels
from floodfreq.regional.evaluation.validation import judge_levels, judge_years
from floodfreq.regional.models.hierarchical.model import Hierarchical
from floodfreq.regional.models.hierarchical.summaries import coefficient_table, effect_table
from floodfreq.study.config.schema import Analysis
from floodfreq.study.store.tables import join_parts, led_by

LOCAL = "local"
# A margin under the 2 points that a reader of whole per cents can bear.
_LARGEST_INCLUSION_ERROR = 0.015
_LOCAL_DRAWS = 1000
_FLOODS = ["estimate", "lower", "upper", "predictive"]


def fit_gauged(models: Mapping[str, Hierarchical], region: Region, analysis: Analysis) -> dict[str, pd.DataFrame]:
    """The stage's tables by name. `models` has the variants of the hierarchical model."""
    parts, periods = defaultdict(list), np.union1d(analysis.return_periods, SCORED_PERIODS)
    for duration in region.durations:
        gauged = region.at(duration)
        gauged = gauged.subset(sorted(gauged.maxima["station"].unique()))
        curves = {LOCAL: _local_curves(gauged, analysis.seed)}
        for name, model in models.items():
            fit, keys = (
                model.sample(gauged, duration, _LARGEST_INCLUSION_ERROR),
                {"model": name, "duration_h": duration},
            )
            parts["hierarchical_coefficients"].append(led_by(keys, coefficient_table(model, fit, analysis.interval)))
            parts["site_effects"].append(led_by(keys, effect_table(fit)))
            curves[name] = fit.gauged_curves()
        for name, curve in curves.items():
            keys = {"model": name, "duration_h": duration}
            parts["levels"].append(led_by(keys, judge_levels(curve, gauged, periods, analysis.interval)))
            if duration == key_durations(region.durations)[-1]:
                parts["annual_pit"].append(led_by(keys | {"sample": "gauged"}, judge_years(curve, gauged)))
    tables = {name: join_parts(table_parts) for name, table_parts in parts.items()}
    levels, coefficients = tables.pop("levels"), tables["hierarchical_coefficients"]
    asked = levels[levels["return_period"].isin(analysis.return_periods)]
    areas = asked["station"].map(region.descriptors[AREA])
    asked = asked.assign(**{f"{name}_m3s": asked[name] * areas / 1000 for name in _FLOODS})
    inclusion = coefficients[coefficients["model"] == next(iter(models))].dropna(subset="descriptor")
    return tables | {
        "inclusion": inclusion[["parameter", "descriptor", "probability", "duration_h", "mcse"]],
        "return_levels": asked[LEVEL_COLUMNS],
        "predictive_levels": asked[[*LEVEL_COLUMNS[:4], "predictive_m3s"]],
        "gauged_scores": score_levels(levels),
        "screening": findings_table(_dry_years(region)),
    }


def _local_curves(region: Region, seed: int) -> DrawnCurves:
    samples = [floods.to_numpy() for _, floods in region.maxima.groupby("station")["discharge_lskm2"]]
    draws = [local_posterior(sample[sample > 0], _LOCAL_DRAWS, seed) for sample in samples]
    gev = Gev(*(np.stack([getattr(posterior, name) for posterior in draws]) for name in ("median", "scale", "shape")))
    return DrawnCurves(gev, np.array([np.mean(sample > 0) for sample in samples]))


def _dry_years(region: Region) -> list[Finding]:
    detail = "The maximum is zero. hierarchical leaves it out of the GEV, and allows for the chance of a dry year."
    dry = region.maxima[region.maxima["discharge_lskm2"] == 0]
    return [Finding(row.station, row.year, "zero_flow_years", detail) for row in dry.itertuples()]
