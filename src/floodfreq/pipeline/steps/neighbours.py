"""List each short record's best neighbours, and hand on the floods of those that are to extend one."""

from collections.abc import Sequence

import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.atsite.extension.neighbours import SHORT_YEARS, best_neighbours
from floodfreq.atsite.extension.results import NEIGHBOUR_MAXIMA_TYPES, neighbour_floods
from floodfreq.findings import Finding, findings_table
from floodfreq.frames import by_station, join_parts, typed_table
from floodfreq.io.inputs.catchments import read_station_table
from floodfreq.io.tables.source import Origin
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.regional.core.positions import Positions
from floodfreq.samples.choices import BEST, RecordChoices
from floodfreq.series.screen_maxima import tested_duration

_USUAL_COORDINATES = ("longitude", "latitude")


def neighbours(
    annual_maxima: pd.DataFrame,
    year_maxima: pd.DataFrame,
    catchments: Origin | None,
    coordinates: Sequence[str] | None,
    options: Analysis,
) -> Outputs:
    choices = options.record.choices()
    durations = annual_maxima.groupby("station")["duration_h"].transform(
        lambda hours: tested_duration(hours.to_numpy())
    )
    tested = annual_maxima[annual_maxima["duration_h"] == durations]
    table = best_neighbours(tested, _positions(catchments, coordinates or _USUAL_COORDINATES, options), choices)
    parts = [typed_table([], NEIGHBOUR_MAXIMA_TYPES)]
    findings = []
    if any(choice.extend_from for choice in choices.all):
        maxima, of_years = by_station(annual_maxima), by_station(year_maxima)
        best = table[table["is_usable"] & (table["rank"] == 1)].set_index("station")["neighbour"]
        for station, years in tested.groupby("station").size().items():
            asked = choices.at(station).extend_from
            if asked in (None, station) or (asked == BEST == choices.usual.extend_from and years >= SHORT_YEARS):
                continue
            neighbour = best.get(station) if asked == BEST else asked
            if refusal := _refusal(station, neighbour, neighbour in maxima, choices):
                findings.append(refusal)
            else:
                parts.append(neighbour_floods(station, maxima[neighbour], of_years.get(neighbour)))
    return {"neighbours": table, "neighbour_maxima": join_parts(parts), "screening": findings_table(findings)}


def _positions(catchments: Origin | None, coordinates: Sequence[str], options: Analysis) -> dict[str, Floats]:
    if catchments is None:
        return {}
    table = read_station_table(catchments, options.read_options())
    columns = [table.find(name, "a position") for name in coordinates if table.has(name)]
    if len(columns) < 2 or not set(columns) <= set(table.values):
        return {}
    return dict(zip(table.values.index, Positions.of(table.values, columns)(table.values), strict=True))


def _refusal(station: str, neighbour: str | None, has_floods: bool, choices: RecordChoices) -> Finding | None:
    if neighbour is None:
        return Finding("not_extended.no_neighbour", station, least=choices.at(station).min_correlation)
    if not has_floods:
        return Finding("not_extended.relation", station, neighbour=neighbour, reason="it has no annual maxima")
    if choices.at(neighbour).season != choices.at(station).season:
        return Finding("not_extended.relation", station, neighbour=neighbour, reason="the two have different seasons")
    return None
