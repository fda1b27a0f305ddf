"""What a region that was fitted earlier says of each gauge, alone and as the prior of the gauge's own floods."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from floodfreq.atsite.short_records import COMBINED, combined_curves
from floodfreq.curves.table import curve_table
from floodfreq.design.recommended import REGIONAL_COLUMNS
from floodfreq.errors import InputError, enumerate_some
from floodfreq.findings import Finding, findings_table
from floodfreq.frames import join_parts
from floodfreq.io.inputs.catchments import AREA, StationTable, read_site_table
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.source import Origin
from floodfreq.option_names import option
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.fits import at_asked_durations, history_left_unused
from floodfreq.pipeline.regions.stored_models import StoredModel
from floodfreq.pipeline.regions.ungauged import SiteCurves

# These concern what `predict` prints, and not a gauge.
_OF_SITES_ALONE = ("design_level", "no_area")


def stored_region(
    models: Sequence[StoredModel],
    annual_maxima: pd.DataFrame,
    history: pd.DataFrame,
    site: Origin,
    model_name: str | None,
    area_km2: float | None,
    options: Analysis,
) -> Outputs:
    table = read_site_table(site, ReadOptions())
    station_count = annual_maxima["station"].nunique()
    curves, regional_levels, findings = [], [], []
    for station, maxima in at_asked_durations(annual_maxima, options).groupby("station"):
        predicted = SiteCurves.predict(models, _row_of(table, station, station_count), model_name, "regional_model")
        area = area_km2 or predicted.sites[AREA].iloc[0]
        if np.isnan(area):
            raise InputError(
                f"{table.path}: {station} has no {AREA}, which floods in m³/s need. Add it, or use {option('area')}."
            )
        predicted = replace(predicted, sites=predicted.sites.assign(**{AREA: area}).set_axis([station]))
        regional_levels.append(
            predicted.levels_to_weigh(maxima, options.interval).assign(caution=predicted.about.caution)
        )
        for key, curve in predicted.model_curves(options.return_periods, options.interval):
            if key.duration_h in (options.durations or predicted.curves):
                curves.append((key, curve))
        combined, remarks = combined_curves(station, maxima, predicted.curves, area, options.fit_settings())
        curves += combined
        findings += remarks
        if station in predicted.about.stations:
            findings.append(Finding("counted_twice", station))
        notes = findings_table(predicted.findings_on(predicted.levels(options.return_periods, options.interval)))
        for note in notes.loc[~notes["finding"].isin(_OF_SITES_ALONE), "detail"]:
            findings.append(Finding("regional", station, note=note))
    all_curves = curve_table(curves)
    return {
        "curves": all_curves,
        "regional_levels": join_parts(regional_levels, [*REGIONAL_COLUMNS, "caution"]),
        "screening": findings_table([*findings, *history_left_unused(history, all_curves, [COMBINED])]),
    }


def _row_of(table: StationTable, station: str, station_count: int) -> StationTable:
    names = table.values.index
    rows = np.ones(1, bool) if len(names) == station_count == 1 else names == station
    if rows.sum() != 1:
        raise InputError(
            f"{table.path}: {rows.sum()} rows are for station {station}; it has {enumerate_some(names.unique())}. "
            "Give the station one row under that name."
        )
    return table.select(rows)
