"""Screening of a station's records. It flags, and changes no value."""

import itertools
from collections.abc import Iterator

import numpy as np

from floodfreq.arrays import Ints
from floodfreq.findings import Finding
from floodfreq.samples.years import first_day, water_year
from floodfreq.series.record import DAY, HOUR, MINUTE, Record, format_time

SPIKE_FACTOR = 5
FLAT_DAYS = 14
FLAT_DAYS_IN_FLOOD = 3
_FLAT_VALUES = 4
PLATEAU_HOURS = 24
_IRREGULAR_SHARE = 0.05


def screen_records(records: list[Record], year_start: int) -> list[Finding]:
    findings = [*_resolution_changes(records, year_start)]
    for record in records:
        # A sample is enough to say what counts as high flow.
        sample = record.discharge_m3s[:: max(1, record.times.size // 20_000)]
        high = float(np.nanquantile(sample, 0.95)) if np.isfinite(sample).any() else np.inf
        for check in (_negative_values, _spikes, _flat_lines, _plateaus):
            findings += check(record, high, year_start)
    return findings


def _by_year(record: Record, points: Ints, year_start: int) -> Iterator[tuple[int, Ints]]:
    years = water_year(record.times[points] // DAY, year_start)
    return ((int(year), points[years == year]) for year in np.unique(years))


def _negative_values(record: Record, high: float, year_start: int) -> Iterator[Finding]:
    for year, points in _by_year(record, np.flatnonzero(record.discharge_m3s < 0), year_start):
        yield Finding(
            "negative_values", record.station, year, count=points.size, lowest_m3s=record.discharge_m3s[points].min()
        )


def _spikes(record: Record, high: float, year_start: int) -> Iterator[Finding]:
    flow = record.discharge_m3s
    points = np.flatnonzero(flow[1:-1] > high) + 1
    neighbour = np.fmax(flow[points - 1], flow[points + 1])
    is_close = record.times[points + 1] - record.times[points - 1] <= 2 * DAY + 2 * HOUR
    for year, spikes in _by_year(record, points[is_close & (flow[points] > SPIKE_FACTOR * neighbour)], year_start):
        top = spikes[np.argmax(flow[spikes])]
        time = format_time(record.times[top])
        yield Finding(
            "spike", record.station, year, count=spikes.size, factor=SPIKE_FACTOR, flow_m3s=flow[top], time=time
        )


def _flat_lines(record: Record, high: float, year_start: int) -> Iterator[Finding]:
    flow, times = record.discharge_m3s, record.times
    # A run ends where the value changes, or where the record pauses for longer than a day.
    repeats = np.flatnonzero(flow[1:] == flow[:-1])
    repeats = repeats[(times[repeats + 1] - times[repeats] <= DAY + HOUR) & (flow[repeats] > 0)]
    if not repeats.size:
        return
    breaks = np.diff(repeats) > 1
    starts, ends = repeats[np.r_[True, breaks]], repeats[np.r_[breaks, True]] + 1
    days = (times[ends] - times[starts]) / DAY
    flat = (ends - starts >= _FLAT_VALUES - 1) & (days >= np.where(flow[starts] > high, FLAT_DAYS_IN_FLOOD, FLAT_DAYS))
    days_of = dict(zip(starts[flat], days[flat], strict=True))
    for year, runs in _by_year(record, starts[flat], year_start):
        top = runs[np.argmax(flow[runs])]
        date = format_time(times[top])[:10]
        yield Finding("flat_line", record.station, year, flow_m3s=flow[top], days=days_of[top], date=date)


def _plateaus(record: Record, high: float, year_start: int) -> Iterator[Finding]:
    """Years whose highest value lasts: a flood's crest does not."""
    flow, times = record.discharge_m3s, record.times
    first, last = water_year(times[[0, -1]] // DAY, year_start)
    years = np.arange(first, last + 2)
    edges = np.searchsorted(times, first_day(years, year_start) * DAY)
    for year, start, stop in zip(years.tolist(), edges, edges[1:], strict=False):
        top = np.fmax.reduce(flow[start:stop], initial=0)
        points = start + np.flatnonzero(flow[start:stop] == top)
        if top <= 0 or points.size < _FLAT_VALUES:
            continue
        run = max(np.split(points, np.flatnonzero(np.diff(points) > 1) + 1), key=len)
        if run.size >= _FLAT_VALUES and (hours := (times[run[-1]] - times[run[0]]) / HOUR) >= PLATEAU_HOURS:
            time = format_time(times[run[0]])
            yield Finding("plateau.in_record", record.station, year, flow_m3s=top, hours=hours, time=time)


def _resolution_changes(records: list[Record], year_start: int) -> Iterator[Finding]:
    labels: dict[int, str] = {}
    for record in reversed(records):  # the finer record comes last, and overwrites the daily one
        first, last = water_year(record.times[[0, -1]] // DAY, year_start)
        years = np.arange(first, last + 2)
        edges = np.searchsorted(record.times, first_day(years, year_start) * DAY)
        for year, start, stop in zip(years.tolist(), edges, edges[1:], strict=False):
            if stop - start > 30:
                sampled = np.arange(start, stop - 1, max(1, (stop - start) // 200))
                labels[year] = _spacing_label(record.times[sampled + 1] - record.times[sampled])
    periods = [(label, next(years)) for label, years in itertools.groupby(sorted(labels), labels.get)]
    if len(periods) > 1:
        yield Finding("resolution_change", records[0].station, periods[1][1], periods=periods)


def _spacing_label(steps: Ints) -> str:
    usual = np.sort(steps)[steps.size // 2]
    if usual >= DAY - HOUR:
        return "daily"
    # The usual spacing of a breakpoint record follows the year's floods, and is no change of the gauge.
    if np.mean(steps > 1.5 * usual) > _IRREGULAR_SHARE:
        return "at irregular times"
    return f"every {usual / HOUR:.0f} h" if usual > 0.75 * HOUR else f"every {usual / MINUTE:.0f} minutes"
