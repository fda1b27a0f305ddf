"""What a reservoir's level curve rests on: the critical duration, the shapes and the starting levels."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from floodfreq.arrays import Floats, Ints
from floodfreq.errors import InputError
from floodfreq.findings import Finding
from floodfreq.option_names import option
from floodfreq.samples.years import month_of
from floodfreq.structures import critical
from floodfreq.structures.design_hydrographs import balanced_at, require_duration
from floodfreq.structures.hydrographs import FROM_CURVES, usual_step
from floodfreq.structures.inflow import YearsFlood
from floodfreq.structures.place import Place
from floodfreq.structures.pool import Pool
from floodfreq.structures.routed_record import RoutedRecord
from floodfreq.structures.shapes import DAY_H, Shape
from floodfreq.structures.starts import MONTHS, Starts, month_shares

# Where the shapes come from, besides `FROM_CURVES`, and where the starts do.
FILE = "file"
RECORD = "record"
SIMULATION = "simulation"
GIVEN = "given"
LEVELS = "levels"
FULL = "full"
# The shapes are those of the larger half of the years' floods, within these limits. See docs/validation.md.
_FEWEST_SHAPES = 10
_MOST_SHAPES = 30


class ObservedLevels(NamedTuple):
    """A record of the pool's level: the month of each day, and its level in m."""

    months: Ints
    levels_m: Floats


@dataclass(frozen=True)
class ReservoirSettings:
    """As a reservoir's keys, with levels in m. `month_chances` has each month's chance of bringing the year's flood."""

    shapes: Sequence[Shape] = ()
    shape_count: int | None = None
    critical_duration: float | None = None
    start_level: float | None = None
    levels: ObservedLevels | None = None
    month_chances: Floats | None = None
    named_levels: Mapping[str, float] = field(default_factory=dict)
    design_life: int = 100


@dataclass(frozen=True)
class Assumptions:
    """`pattern` is the shape of the balanced hydrographs, or None if the curves alone give it."""

    duration_h: float
    duration_source: str
    trials: Sequence[critical.Trial]
    shapes: Sequence[Shape]
    shape_source: str
    pattern: Shape | None
    step_h: float
    starts: Starts
    start_source: str
    findings: Sequence[Finding]


def assumptions_for(pool: Pool, place: Place, settings: ReservoirSettings, routed: RoutedRecord | None) -> Assumptions:
    given, shape_source = _given_shapes(place, settings)
    patterns = given[:1] or ([] if settings.shape_count == 0 else place.shapes_to_balance(1))
    pattern = patterns[0] if patterns else None
    step_h = usual_step(place.durations, patterns)
    # The starts depend a little on the critical duration, and that on a usual start.
    usual_start = _starts(pool, place, settings, routed, place.durations[-1])[0].quantile(0.5)
    trials = critical.trials(pool, place, given, usual_start) if patterns else []
    if settings.critical_duration is not None:
        duration, source = require_duration(place, settings.critical_duration, "critical_duration"), critical.GIVEN
    elif len(place.durations) == 1:
        duration, source = place.durations[0], critical.ONLY
    elif trials:
        duration, source = min(trials, key=lambda trial: trial.spread_m3).duration_h, critical.LEAST_SPREAD
    else:
        flood = balanced_at(place, critical.TRIAL_PERIOD, pattern, step_h)
        usable = [hours for hours in place.durations if pattern is None or critical.can_be_scaled(pattern, hours)]
        duration = critical.nearest_to_filling_time(pool, flood, usable or place.durations, usual_start)
        source = critical.FILLING_TIME
    shapes = given or _record_shapes(place, settings, duration)
    if duration < DAY_H and any(shape.is_daily for shape in shapes):
        raise InputError(
            f"Floods of daily means cannot be scaled to the flood of {duration:g} h, since they would hold it all day. "
            f"Give finer ones with {option('shapes')}, or use a duration of a day or more."
        )
    if not shapes:
        pattern, shape_source = None, FROM_CURVES
        shapes = [Shape(FROM_CURVES, step_h, balanced_at(place, critical.TRIAL_PERIOD, None, step_h).flows_m3s)]
    starts, start_source, findings = _starts(pool, place, settings, routed, duration)
    return Assumptions(duration, source, trials, shapes, shape_source, pattern, step_h, starts, start_source, findings)


def _given_shapes(place: Place, settings: ReservoirSettings) -> tuple[list[Shape], str]:
    """None are given where the record is to supply them."""
    if settings.shapes:
        return list(settings.shapes), FILE
    if place.simulated and place.inflow is None and settings.shape_count != 0:
        rarest_first = sorted(place.simulated.items(), reverse=True)
        named = [(f"{period:g} years, {shape.name}", shape) for period, shapes in rarest_first for shape in shapes]
        shapes = [Shape(name, shape.step_h, shape.flows_m3s) for name, shape in named if shape.flows_m3s.any()]
        return shapes[: settings.shape_count or _MOST_SHAPES], SIMULATION
    return [], RECORD


def _years_floods(place: Place, duration_h: float) -> list[YearsFlood]:
    return [] if place.inflow is None else place.inflow.floods(duration_h, duration_h, duration_h)


def _record_shapes(place: Place, settings: ReservoirSettings, duration_h: float) -> list[Shape]:
    if place.inflow is None:
        return []
    floods = _years_floods(place, duration_h)
    count = settings.shape_count
    if count is None:
        count = min(max(len(floods) // 2, _FEWEST_SHAPES), _MOST_SHAPES)
    return place.inflow.shapes(floods, count, duration_h < DAY_H) or place.inflow.shapes(floods, count)


def _starts(
    pool: Pool, place: Place, settings: ReservoirSettings, routed: RoutedRecord | None, duration_h: float
) -> tuple[Starts, str, list[Finding]]:
    """The starts, their source, and what a reader should know of them."""
    if settings.start_level is not None:
        return Starts.of(pool.storage_at([settings.start_level])), GIVEN, []
    onsets = np.array([flood.onset for flood in _years_floods(place, duration_h)], dtype=int)
    if settings.levels is not None:
        chances, findings = _month_chances(place, settings, onsets, duration_h)
        months, levels_m = settings.levels
        is_unseen = (chances > 0) & ~np.isin(np.arange(1, MONTHS + 1), months)
        if not chances[~is_unseen].any():
            raise InputError(f"{option('levels')} has no level of the months in which floods come. Give whole years.")
        if is_unseen.any():
            findings.append(Finding("levels_lack_months", months=np.flatnonzero(is_unseen) + 1))
        return Starts.by_season(pool.storage_at(levels_m), months, chances), LEVELS, findings
    if routed is not None and onsets.size:
        return Starts.of(routed.storages_m3[onsets].clip(max=pool.top_m3)), RECORD, []
    return Starts.of(np.array([pool.steady_storage(0.0)])), FULL, []


def _month_chances(
    place: Place, settings: ReservoirSettings, onsets: Ints, duration_h: float
) -> tuple[Floats, list[Finding]]:
    if settings.month_chances is not None:
        return settings.month_chances, []
    if place.inflow is not None and onsets.size:
        return month_shares(month_of(place.inflow.days_at(onsets))), []
    if place.flood_months:
        return month_shares(place.flood_months[min(place.flood_months, key=lambda hours: abs(hours - duration_h))]), []
    return np.full(MONTHS, 1 / MONTHS), [Finding("season_unknown")]
