"""Read the errors of the rating curves, and the ensembles of whole records."""

from collections.abc import Mapping

import pandas as pd

from floodfreq.errors import InputError, suggest
from floodfreq.frames import join_parts, typed_table
from floodfreq.io.discharge import read_discharge
from floodfreq.io.inputs.ratings import read_ratings
from floodfreq.io.inputs.record_draws import options_for_draws
from floodfreq.io.tables.source import Origin, name_of
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.gathering import gather
from floodfreq.samples.ratings import RATING_TYPES, RECORD_RATIO_TYPES
from floodfreq.series.averages import daily_peaks
from floodfreq.series.maxima import annual_maxima as maxima_of_record
from floodfreq.series.record_ratios import ratios_to_record


def ratings(
    file: Origin | None,
    draws: Mapping[str, Origin],
    gauges: pd.DataFrame,
    annual_maxima: pd.DataFrame,
    options: Analysis,
) -> Outputs:
    """`draws` has each station's file. An empty name stands for the only station."""
    stations = set(gauges["station"])
    rows = typed_table([], RATING_TYPES) if file is None else read_ratings(file, options.read_options(), stations)
    parts = [typed_table([], RECORD_RATIO_TYPES)]
    for name, path in draws.items():
        station = _station_named(name, path, stations)
        recorded = annual_maxima[annual_maxima["station"] == station]
        if len(recorded):
            drawn = _maxima_of_draws(path, station, options)
            try:
                parts.append(ratios_to_record(drawn, recorded))
            except InputError as error:
                raise InputError(f"{name_of(path)}: {error}") from None
    return {"ratings": rows, "record_ratios": join_parts(parts)}


def _station_named(name: str, path: Origin, stations: set[str]) -> str:
    if not name and len(stations) > 1:
        raise InputError(
            f"{name_of(path)}: these draws can be of one station, and there are {len(stations)}. In a study, name each "
            "file under its station's id in record_draws."
        )
    if name and name not in stations:
        raise InputError(f"{name_of(path)}: station {name} has no gauged floods. {suggest(name, stations)}")
    return name or min(stations)


def _maxima_of_draws(path: Origin, station: str, options: Analysis) -> pd.DataFrame:
    rules = options.maxima_rules().of_season(options.record.choices().at(station).season)
    gathered = gather([read_discharge(path, options_for_draws(path, options.read_options()))], rules.year_start)
    of_records = [
        maxima_of_record(draw, daily_peaks(records, rules.averaging_durations, rules.max_gap_h), rules).table
        for draw, records in gathered.records.items()
    ]
    return join_parts([gathered.maxima, *of_records])
