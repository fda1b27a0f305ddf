"""The at-site models that need more than annual maxima. Studies and single commands share this."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

import pandas as pd

from floodfreq.atsite.daily_peaks import fit_daily_peaks
from floodfreq.atsite.fit_rows import AtSiteFits
from floodfreq.atsite.models import POT, models_by
from floodfreq.atsite.rarity import DENSE_PERIODS, flood_rarity
from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.threshold.stations import fit_thresholds
from floodfreq.findings import Finding, findings_table
from floodfreq.samples.durations import PEAK
from floodfreq.samples.peaks import Flows
from floodfreq.series.averages import flow_column
from floodfreq.series.daily_flows import observed_flows
from floodfreq.series.history import history_table
from floodfreq.study.stages.work.stations import history_left_unused

Fitter = Callable[[FitSettings], AtSiteFits]


def threshold_fitter(daily_peaks: Mapping[str, pd.DataFrame], lists: pd.DataFrame, maxima: pd.DataFrame) -> Fitter:
    """A record is fitted at the durations of its annual maxima. A list of peaks comes before a record's own."""
    listed = dict(iter(lists.groupby("station")))
    pairs = list(maxima[["station", "duration_h"]].drop_duplicates().itertuples(index=False))
    detail = f"{POT} has no fit: it needs a discharge record or a list of peaks, and there are only annual maxima."
    lacking = sorted({station for station, _ in pairs} - {*daily_peaks, *listed})

    def samples() -> Iterator[tuple[str, float, Flows]]:
        yield from ((station, PEAK, Flows.of_list(rows)) for station, rows in listed.items())
        for station, duration in pairs:
            if flow_column(duration) in daily_peaks.get(station, ()) and not (duration == PEAK and station in listed):
                yield station, duration, observed_flows(daily_peaks[station], duration)

    def fit(settings: FitSettings) -> AtSiteFits:
        fits = fit_thresholds(samples(), settings)
        return replace(fits, findings=(*fits.findings, *(Finding(name, None, "set_aside", detail) for name in lacking)))

    return fit


def daily_peak_fitter(
    daily_peaks: Mapping[str, pd.DataFrame], maxima: pd.DataFrame, areas: Mapping[str, float]
) -> Fitter:
    records = {name: observed_flows(days, 24.0) for name, days in daily_peaks.items() if flow_column(24.0) in days}
    return lambda settings: fit_daily_peaks(maxima, settings, areas, records)


def as_outputs(
    fit: Fitter, method: str, settings: FitSettings, histories: list[pd.DataFrame]
) -> dict[str, pd.DataFrame]:
    """The tables of a study's step."""
    fits, history = fit(settings), history_table(histories)
    stations = fits.return_levels["station"].unique()
    is_asked = any(settings.at(station).floods for station in stations)
    dense = fit(replace(settings, return_periods=DENSE_PERIODS)).return_levels if is_asked else fits.return_levels[:0]
    unused = history_left_unused(history[history["station"].isin(stations)], models_by(method, settings.models))
    screening = findings_table([*fits.findings, *unused])
    return fits.tables | {"flood_rarity": flood_rarity(dense, settings), "screening": screening}
