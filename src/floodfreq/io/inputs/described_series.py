"""Files that hold several series and describe each, as WaterML, ZRXP and HydAPI's JSON do."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from floodfreq.errors import InputError, enumerate_some, suggest
from floodfreq.io.detection.row_kinds import fitting_statistics, statistic_of
from floodfreq.io.inputs.reading import Reading, clean_station
from floodfreq.io.options import each_chosen
from floodfreq.option_names import option
from floodfreq.series.record import join_records


@dataclass(frozen=True)
class Description:
    """`name` tells a series from the station's others. It and the `statistic` may be empty."""

    station: str
    name: str
    statistic: str


def series_to_read(reading: Reading, described: Sequence[Description]) -> list[int]:
    """The places of those that the user names, or else of each station's means, or else of its maxima."""
    by_station = defaultdict(list)
    for place, series in enumerate(described):
        by_station[clean_station(series.station)].append(place)
    known = {text for series in described for text in (series.name, series.statistic) if text}
    wanted = set(each_chosen(reading.options.series, known.__contains__))
    if wanted & known:
        reading.options_used.add("series")
    elif wanted and len(described) > len(by_station):
        problem = f"it has no series '{min(wanted)}', which {option('series')} names. {suggest(min(wanted), known)}"
        raise reading.source.error(problem)
    chosen, unfit_stations = [], []
    for station, places in by_station.items():
        named = [place for place in places if wanted & {described[place].name, described[place].statistic}] or places
        statistics = {described[place].statistic: statistic_of(described[place].statistic) for place in named}
        fitting = fitting_statistics(statistics, of_maxima=False)
        chosen += [place for place in named if described[place].statistic in fitting]
        if not fitting:
            unfit_stations.append(station)
        elif others := sorted(set(statistics) - set(fitting)):
            reading.note("rows_ignored", station, kinds=others)
    if not chosen:
        raise reading.source.error(
            f"it holds minima or other statistics ({enumerate_some(sorted(known))}), which cannot show floods. Get "
            "daily means or maxima."
        )
    for station in unfit_stations:
        reading.note("set_aside.other_rows", station)
    return sorted(chosen)


def check_agreement(reading: Reading, described: Sequence[Description]) -> None:
    """A station's series are joined later. Where they disagree, only here is it known what they are called."""
    records = defaultdict(list)
    for record in reading.records:
        records[record.station].append(record)
    for station, parts in records.items():
        try:
            join_records(parts)
        except InputError as error:
            names = sorted({series.name for series in described if clean_station(series.station) == station} - {""})
            remedy = f" They are {enumerate_some(names)}. Read one with {option('series', names[0])}." if names else ""
            raise reading.source.error(f"{error}{remedy}") from None
