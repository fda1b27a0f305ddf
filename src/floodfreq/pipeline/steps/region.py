"""Join the floods with the catchments' areas, and settle the stations and folds that every regional model shares."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from floodfreq.atsite.regional_samples import gauged_region, require_training_stations, usable_maxima
from floodfreq.findings import Finding, findings_table
from floodfreq.frames import join_parts
from floodfreq.io.tables.source import Origin
from floodfreq.options.analysis import Analysis
from floodfreq.options.regional_keys import RegionalSection
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.regions.descriptors import Descriptors
from floodfreq.pipeline.regions.model_inputs import COMPLETE, FOLD
from floodfreq.pipeline.stage import ANNUAL_MAXIMA
from floodfreq.series.daily_years import with_daily_years


def region(
    annual_maxima: pd.DataFrame,
    daily_years: pd.DataFrame,
    catchments: Origin,
    folds: Origin | None,
    regional_keys: Mapping[str, Any],
    predictors_with_gaps: list[str],
    options: Analysis,
) -> Outputs:
    """The bundle `region` has the `stations` with their folds, their `maxima` and `site_fits`, and all `gauged`."""
    regional = RegionalSection(**regional_keys)
    floods = with_daily_years(ANNUAL_MAXIMA.arranged(annual_maxima), daily_years)
    choices = options.record.choices()
    seasonal = [station for station in floods["station"].unique() if choices.at(station).season]
    maxima, findings = usable_maxima(floods[~floods["station"].isin(seasonal)], options.atsite.min_years)
    findings += [Finding("not_in_region.season", station) for station in seasonal]
    gauged = sorted(set(maxima["station"]))
    descriptors = Descriptors.read(catchments, options.read_options())
    complete, complete_folds = descriptors.shared_stations(regional, options.seed, gauged, folds, predictors_with_gaps)
    incomplete, incomplete_folds = descriptors.incomplete_stations(regional, options.seed, gauged, complete)
    require_training_stations(maxima[maxima["station"].isin(complete.index)], complete_folds)
    parts = [
        complete.assign(**{FOLD: complete_folds, COMPLETE: True}).reset_index(),
        incomplete.assign(**{FOLD: incomplete_folds, COMPLETE: False}).reset_index(),
    ]
    stations = join_parts(parts).set_index("station").sort_index()
    fitted = gauged_region(maxima, stations, options.fit_settings(), findings)
    bundle = {
        "stations": stations.reset_index(),
        "maxima": fitted.maxima.reset_index(drop=True),
        "site_fits": fitted.site_fits,
        "gauged": pd.DataFrame({"station": gauged}, dtype="str"),
    }
    return {"region": bundle, "screening": findings_table(findings)}
