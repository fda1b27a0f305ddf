"""Fit the peaks over a threshold of one batch, from its records and its lists of peaks."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import pandas as pd

from floodfreq.atsite.models import POT, models_by
from floodfreq.atsite.threshold.stations import fit_thresholds
from floodfreq.findings import Finding
from floodfreq.frames import by_station
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.fits import at_asked_durations, outputs_without_history
from floodfreq.samples.durations import PEAK
from floodfreq.samples.peaks import Flows
from floodfreq.series.averages import flow_column
from floodfreq.series.daily_flows import observed_flows


def threshold(
    peaks: pd.DataFrame, peak_lists: pd.DataFrame, annual_maxima: pd.DataFrame, history: pd.DataFrame, options: Analysis
) -> Outputs:
    records = by_station(peaks)
    lists = by_station(peak_lists)
    maxima = at_asked_durations(annual_maxima, options)
    fits = fit_thresholds(_samples(records, lists, maxima), options.fit_settings())
    without_record = sorted(set(maxima["station"]) - {*records, *lists})
    findings = (*fits.findings, *(Finding("set_aside.no_record", station) for station in without_record))
    return outputs_without_history(replace(fits, findings=findings), history, models_by(POT, options.atsite.models))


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
