"""What a region that was fitted earlier says of each gauge, alone and joined with the gauge's own floods."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from floodfreq.atsite.models import MIXED
from floodfreq.atsite.stations import fit_stations
from floodfreq.curves.table import curve_table
from floodfreq.design.columns import LABEL
from floodfreq.design.curves import recommended_curves
from floodfreq.design.evidence import REGIONAL_COLUMNS, model_to_weigh
from floodfreq.design.recommended import design_floods
from floodfreq.design.with_region import COMBINED, DISAGREES
from floodfreq.errors import InputError, enumerate_some
from floodfreq.findings import Finding, findings_table
from floodfreq.frames import join_parts
from floodfreq.io.inputs.catchments import AREA, StationTable
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.source import Origin
from floodfreq.option_names import option
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.evidence import evidence_from
from floodfreq.pipeline.fits import at_asked_durations
from floodfreq.pipeline.regions.site_descriptors import sites_for
from floodfreq.pipeline.regions.stored_models import StoredModel
from floodfreq.pipeline.regions.ungauged import SiteCurves
from floodfreq.series.daily_years import with_daily_years
from floodfreq.series.history import history_table

# These concern what `predict` prints, and not a gauge.
_OF_SITES_ALONE = ("design_level", "no_area", "gauge_nearby")


def stored_region(
    models: Sequence[StoredModel],
    curves: pd.DataFrame,
    annual_maxima: pd.DataFrame,
    daily_years: pd.DataFrame,
    daily_means: pd.DataFrame,
    history: pd.DataFrame,
    screening: pd.DataFrame,
    site: Origin,
    model_name: str | None,
    area_km2: float | None,
    options: Analysis,
) -> Outputs:
    """The model `COMBINED` is the curve that a study would recommend."""
    table = sites_for(models, site, ReadOptions())
    annual_maxima = at_asked_durations(annual_maxima, options)
    station_count = annual_maxima["station"].nunique()
    regional_curves, parts, findings = [], [], []
    for station, maxima in annual_maxima.groupby("station"):
        predicted = _predicted(models, _row_of(table, station, station_count), station, model_name, area_km2)
        _require_shared_duration(station, maxima, predicted)
        unseen = predicted.without_own_gauge(station)
        if unseen is None:
            findings.append(Finding("counted_twice", station, model=predicted.about.model))
        else:
            predicted = unseen
            parts.append(predicted.levels_to_weigh(maxima, options.interval).assign(caution=predicted.about.caution))
        for key, curve in predicted.model_curves(options.return_periods, options.interval):
            if key.duration_h in (options.durations or predicted.curves):
                regional_curves.append((key, curve))
        notes = findings_table(predicted.findings_on(predicted.levels(options.return_periods, options.interval)))
        for note in notes.loc[~notes["finding"].isin(_OF_SITES_ALONE), "detail"]:
            findings.append(Finding("regional", station, note=note))
    regional_levels = join_parts(parts, [*REGIONAL_COLUMNS, "caution"])

    settings = options.fit_settings()
    if (model := model_to_weigh(settings.preferred_models)) is None:
        model = "gev"
        floods = with_daily_years(annual_maxima, daily_years)
        pooled = fit_stations(floods, replace(settings, models=(model,)), {}, history_table([history])).tables["curves"]
        curves = join_parts([pooled, curves[curves["model"] == MIXED]])
    joined = design_floods(
        evidence_from(
            curves,
            [MIXED, model],
            regional_levels,
            annual_maxima,
            daily_years,
            daily_means,
            history,
            screening,
            options,
        )
    )
    return {
        "curves": join_parts(
            [curve_table(regional_curves), recommended_curves(joined, curves, options.interval, COMBINED)]
        ),
        "regional_levels": regional_levels,
        "screening": findings_table([*findings, *_disagreements(joined, annual_maxima, regional_levels)]),
    }


def _predicted(
    models: Sequence[StoredModel], row: StationTable, station: str, model_name: str | None, area_km2: float | None
) -> SiteCurves:
    if area_km2 is not None and models[0].about.ready is not None:
        row = row.with_columns({AREA: area_km2})
    predicted = SiteCurves.predict(models, row, model_name, "regional_model")
    area = area_km2 or predicted.sites[AREA].iloc[0]
    if np.isnan(area):
        raise InputError(
            f"{row.path}: {station} has no {AREA}, which floods in m³/s need. Add it, or use {option('area')}."
        )
    return replace(predicted, sites=predicted.sites.assign(**{AREA: area, LABEL: station}).set_axis([station]))


def _require_shared_duration(station: str, maxima: pd.DataFrame, predicted: SiteCurves) -> None:
    durations = sorted(set(maxima.loc[maxima["discharge_m3s"] > 0, "duration_h"]))
    if predicted.curves.keys().isdisjoint(durations):
        observed, modelled = (", ".join(f"{hours:g}" for hours in each) for each in (durations, predicted.curves))
        raise InputError(
            f"Station {station} has floods of {observed} h, and the region has {modelled} h. Use {option('durations')}."
        )


def _disagreements(joined: pd.DataFrame, maxima: pd.DataFrame, regional_levels: pd.DataFrame) -> Iterator[Finding]:
    stations = joined.loc[joined[DISAGREES], "station"]
    medians = maxima.groupby(["station", "duration_h"])["discharge_m3s"].median()
    is_listed = regional_levels["station"].isin(stations) & (regional_levels["return_period"] == 2)
    for row in regional_levels[is_listed].itertuples():
        ratio = medians[row.station, row.duration_h] / row.estimate_m3s
        yield Finding("sources_disagree", row.station, duration_h=row.duration_h, ratio=ratio)


def _row_of(table: StationTable, station: str, station_count: int) -> StationTable:
    names = table.values.index
    rows = np.ones(1, bool) if len(names) == station_count == 1 else names == station
    if rows.sum() != 1:
        raise InputError(
            f"{table.path}: {rows.sum()} rows are for station {station}; it has {enumerate_some(names.unique())}. "
            "Give the station one row under that name."
        )
    return table.select(rows)
