"""From a catchment's series to a generator of its floods."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.errors import InputError
from floodfreq.findings import Finding
from floodfreq.simulation import events, states
from floodfreq.simulation.calibration import Calibration
from floodfreq.simulation.catchment import Catchment, season_of
from floodfreq.simulation.generator import Generator, SeasonModel
from floodfreq.simulation.observed import ObservedFloods
from floodfreq.simulation.reservoir import Reservoir
from floodfreq.simulation.settings import SimulationSettings
from floodfreq.simulation.sharpness import depth_correlation
from floodfreq.simulation.storms import Storms
from floodfreq.simulation.tails import SharedTail

CALIBRATED = "calibrated"
_LARGEST_AREA_KM2 = 850
_STATE_NAMES = {"snow": "snow", "deficit": "soil deficit", "flow": "initial discharge"}


@dataclass(frozen=True)
class Setup:
    """`reservoirs` has every set of parameters by its source, the one in use first. `notes` are (kind, detail)."""

    catchment: Catchment
    settings: SimulationSettings
    is_gauged: bool
    days: int
    correlations: Floats
    floods: pd.DataFrame
    storms: dict[str, Storms]
    tail: SharedTail | None
    calibration: Calibration
    reservoirs: dict[str, Reservoir]
    generator: Generator
    notes: list[Finding]

    @classmethod
    def fit(cls, catchment: Catchment, settings: SimulationSettings) -> Self:
        rng = np.random.default_rng(settings.seed)
        catchment, modelled = catchment.with_modelled_states(settings.degree_day, settings.soil_capacity_mm)
        notes, is_gauged = _limits(catchment, modelled), "flow" not in modelled
        peaks = events.flood_peaks(catchment.daily["flow"])
        correlations = events.lagged_correlations(peaks, catchment.daily["precipitation"]) if is_gauged else np.empty(0)
        days = (settings.critical_duration_h or 0) // 24 or events.critical_days(correlations)
        floods = catchment.states_at(catchment.storm_starts(peaks.index, days)).set_axis(peaks.index)
        floods = floods.assign(season=season_of(peaks.index), peak_m3s=peaks)
        storms, tail = _fit_storms(catchment, settings, days)
        correlation = 0.0
        if not settings.as_published:
            correlation = depth_correlation((fit.pattern_depths, fit.rain) for fit in storms.values())
        seasons = {}
        for season, season_storms in storms.items():
            before_floods = floods[floods["season"] == season]
            # A storm can begin before its day does. The flow at the day's start would then count its rain twice.
            by_day = catchment.storm_starts(season_storms.depths.index, days)
            before_storms = catchment.states_at(by_day if settings.as_published else season_storms.starts)
            initial = _initial_states(before_floods.dropna(), before_storms.dropna(), season, settings, notes)
            seasons[season] = SeasonModel(
                season_storms.rate,
                season_storms.distribution,
                season_storms.rain,
                season_storms.warmth,
                states.state_pool(initial, rng),
                correlation,
            )
        deepest = pd.concat([fit.depths for fit in storms.values()]).sort_values(ascending=False, kind="stable").index
        observed = ObservedFloods.extract(
            catchment, days, None if settings.as_published else catchment.storm_starts(deepest, days)
        )
        calibration = Calibration(observed, settings.degree_day, settings.as_published)
        reservoirs = _reservoirs(calibration, settings, rng)
        if odd := [duration for duration in settings.durations if duration % 1]:
            notes.append(Finding("simulation_limit.whole_hours", duration_h=odd[0]))
        durations = np.array(sorted({0, 1, *(int(hours) for hours in settings.durations if not hours % 1)}))
        generator = Generator(next(iter(reservoirs.values())), seasons, durations, settings.seed, settings.threads)
        return cls(
            catchment,
            settings,
            is_gauged,
            days,
            correlations,
            floods,
            storms,
            tail,
            calibration,
            reservoirs,
            generator,
            notes,
        )

    @property
    def observed(self) -> ObservedFloods:
        return self.calibration.observed

    @property
    def source(self) -> str:
        return next(iter(self.reservoirs))


def _limits(catchment: Catchment, modelled: list[str]) -> list[Finding]:
    notes = []
    if set(modelled) - (set() if catchment.has_temperature else {"snow"}):
        names = [_STATE_NAMES[name] for name in modelled if name != "snow" or catchment.has_temperature]
        notes.append(Finding("modelled_states", states=names))
    if not catchment.has_temperature:
        notes.append(Finding("simulation_limit.no_temperature"))
    if catchment.hourly["precipitation"].isna().all():
        notes.append(Finding("simulation_limit.daily_rain"))
    if catchment.area_km2 > _LARGEST_AREA_KM2:
        notes.append(Finding("simulation_limit.large_area", largest_km2=_LARGEST_AREA_KM2))
    return notes


def _fit_storms(
    catchment: Catchment, settings: SimulationSettings, days: int
) -> tuple[dict[str, Storms], SharedTail | None]:
    storms = {season: Storms.fit(catchment, season, days, not settings.as_published) for season in settings.seasons}
    if settings.as_published:
        return storms, None
    depths = {season: fit.depths.to_numpy() for season, fit in storms.items()}
    tail = SharedTail.fit(depths, {season: fit.distribution.threshold for season, fit in storms.items()})
    return {
        season: replace(storms[season].by_sharpness(), distribution=shared) for season, shared in tail.mean().items()
    }, tail


def _initial_states(
    before_floods: pd.DataFrame,
    before_storms: pd.DataFrame,
    season: str,
    settings: SimulationSettings,
    notes: list[Finding],
) -> pd.DataFrame:
    """The generator draws storms, so it needs the states that storms meet. The paper's, before floods, are wetter."""
    preferred = before_floods if settings.as_published else before_storms
    if len(preferred) >= states.FEWEST_EVENTS:
        return preferred
    both = pd.concat([before_floods, before_storms])
    if len(both) < states.FEWEST_EVENTS:
        raise InputError(
            f"discharge, soil deficit and snow are all known before only {len(both)} events of the "
            f"season {season}, and {states.FEWEST_EVENTS} are needed. Give series that overlap for longer."
        )
    notes.append(Finding("few_floods", season=season))
    return both


def _reservoirs(
    calibration: Calibration, settings: SimulationSettings, rng: np.random.Generator
) -> dict[str, Reservoir]:
    reservoirs = {}
    if settings.parameters:
        reservoirs["given"] = Reservoir(*settings.parameters, settings.degree_day)
    elif not settings.regional or calibration.observed.can_calibrate:
        reservoirs[CALIBRATED] = calibration.fit(rng)
    if settings.regional:
        reservoirs["regional"] = derived = Reservoir.regional(*settings.regional, settings.degree_day)
        if min(derived[:3]) <= 0:
            raise InputError(
                f"the regional equations give K1 = {derived.k1:.3g}, K2 = {derived.k2:.3g} and a threshold of "
                f"{derived.threshold_mm:.3g} mm, so this catchment is outside their range. Give 'parameters' instead."
            )
    if settings.compare_with:
        reservoirs["compared"] = Reservoir(*settings.compare_with, settings.degree_day)
    return reservoirs
