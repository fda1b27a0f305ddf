"""Fit the peaks over a threshold of one batch, from its records and its lists of peaks."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from floodfreq.atsite.models import MODELS, POT, models_by
from floodfreq.atsite.threshold.stations import fit_thresholds
from floodfreq.findings import Finding
from floodfreq.frames import by_station
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.fits import at_asked_durations, chosen_flows, outputs_without_history, within_the_year
from floodfreq.samples.choices import RecordChoice
from floodfreq.samples.durations import PEAK
from floodfreq.samples.peaks import Flows
from floodfreq.samples.years import water_year
from floodfreq.series.averages import flow_column
from floodfreq.series.chosen_years import findings_on_choice
from floodfreq.series.daily_flows import observed_flows


def threshold(
    peaks: pd.DataFrame,
    peak_lists: pd.DataFrame,
    annual_maxima: pd.DataFrame,
    year_maxima: pd.DataFrame,
    history: pd.DataFrame,
    options: Analysis,
) -> Outputs:
    records = by_station(peaks)
    lists = by_station(peak_lists)
    maxima = at_asked_durations(annual_maxima, options)
    choices = options.record.choices()
    year_start = options.maxima_rules().year_start
    findings = [
        Finding("set_aside.no_record", station) for station in sorted(set(maxima["station"]) - {*records, *lists})
    ]
    samples = []
    for station, duration, observed in _samples(records, lists, maxima):
        flows = chosen_flows(observed, choices.at(station), year_start)
        findings += [finding.at(station) for finding in _findings_on(observed, flows, choices.at(station), year_start)]
        samples.append((station, duration, flows))
    fits = fit_thresholds(samples, options.fit_settings())
    seasonal_lists = {station: rows for station, rows in lists.items() if choices.at(station).season}
    if len(year_maxima) or seasonal_lists:
        whole_years = choices.of_whole_years()
        of_years = _samples(records, seasonal_lists, at_asked_durations(year_maxima, options))
        samples = [
            (name, hours, chosen_flows(flows, whole_years.at(name), year_start)) for name, hours, flows in of_years
        ]
        fits = within_the_year(fits, fit_thresholds(samples, options.fit_settings()), options)
    fits = replace(fits, findings=(*fits.findings, *findings))
    return outputs_without_history(fits, history, models_by(POT, options.atsite.models), options)


def _samples(
    records: Mapping[str, pd.DataFrame], lists: Mapping[str, pd.DataFrame], maxima: pd.DataFrame
) -> Iterator[tuple[str, float, Flows]]:
    """A record is fitted at the durations of its annual maxima. A list of peaks comes before a record's own."""
    for station, rows in lists.items():
        yield station, PEAK, Flows.of_list(rows)
    for station, duration in maxima[["station", "duration_h"]].drop_duplicates().itertuples(index=False):
        is_listed = duration == PEAK and station in lists
        if flow_column(duration) in records.get(station, ()) and not is_listed:
            yield station, duration, observed_flows(records[station], duration)


def _findings_on(observed: Flows, flows: Flows, choice: RecordChoice, year_start: int) -> Iterator[Finding]:
    """What the annual maxima have not already told."""
    if flows.season is not None:
        if choice.season:
            yield Finding("season", season=flows.season.name)
        else:
            yield Finding("season.only_observed", season=flows.season.name, models=models_by(POT, MODELS))
    if observed.listed_above is not None and choice.years.is_made:
        years = water_year(observed.days[[0, -1]], year_start)
        yield from findings_on_choice(np.arange(years[0], years[1] + 1), choice.years)
