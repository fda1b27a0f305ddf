"""From a catchment's series to a generator of its floods."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.errors import InputError
from floodfreq.simulation import events, states
from floodfreq.simulation.calibration import ObservedFloods
from floodfreq.simulation.catchment import Catchment, season_of
from floodfreq.simulation.generator import Generator, SeasonModel
from floodfreq.simulation.reservoir import Reservoir
from floodfreq.simulation.settings import SimulationSettings
from floodfreq.simulation.storms import Storms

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
    observed: ObservedFloods
    reservoirs: dict[str, Reservoir]
    generator: Generator
    notes: list[tuple[str, str]]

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
        storms, seasons = {season: Storms.fit(catchment, season, days) for season in settings.seasons}, {}
        for season, own in storms.items():
            initial = floods[floods["season"] == season].dropna()
            if len(initial) < states.FEWEST_EVENTS:
                initial = _with_storm_states(initial, catchment, own, days, season)
                notes.append(("few_floods", f"{season} has few floods, so the states before its storms are used too."))
            seasons[season] = SeasonModel(
                own.rate, own.distribution, own.rain, own.warmth, states.state_pool(initial, rng)
            )
        observed = ObservedFloods.extract(catchment, days)
        reservoirs = _reservoirs(observed, settings, rng)
        if odd := [duration for duration in settings.durations if duration % 1]:
            notes.append(("simulation_limit", f"The simulation has steps of an hour, and leaves out {odd[0]:g} h."))
        durations = np.array(sorted({0, 1, *(int(own) for own in settings.durations if not own % 1)}))
        generator = Generator(next(iter(reservoirs.values())), seasons, durations, settings.seed, settings.threads)
        return cls(
            catchment, settings, is_gauged, days, correlations, floods, storms, observed, reservoirs, generator, notes
        )

    @property
    def source(self) -> str:
        return next(iter(self.reservoirs))


def _limits(catchment: Catchment, modelled: list[str]) -> list[tuple[str, str]]:
    notes = []
    if modelled:
        names = ", ".join(_STATE_NAMES[name] for name in modelled)
        notes.append(
            ("modelled_states", f"From floodfreq's built-in snow and soil model, which is not calibrated: {names}.")
        )
    if catchment.hourly["precipitation"].isna().all():
        notes.append(
            ("simulation_limit", "Without hourly precipitation each day's rain is even, so the peaks are too low.")
        )
    if catchment.area_km2 > _LARGEST_AREA_KM2:
        notes.append(
            ("simulation_limit", f"PQRUT has no channel routing, and was tested only up to {_LARGEST_AREA_KM2} km².")
        )
    return notes


def _with_storm_states(
    initial: pd.DataFrame, catchment: Catchment, storms: Storms, days: int, season: str
) -> pd.DataFrame:
    before = catchment.states_at(catchment.storm_starts(storms.depths.index, days)).dropna()
    if len(initial) + len(before) < states.FEWEST_EVENTS:
        raise InputError(
            f"discharge, soil deficit and snow are all known before only {len(initial) + len(before)} events of the "
            f"season {season}, and {states.FEWEST_EVENTS} are needed. Give series that overlap for longer."
        )
    return pd.concat([initial, before])


def _reservoirs(
    observed: ObservedFloods, settings: SimulationSettings, rng: np.random.Generator
) -> dict[str, Reservoir]:
    found = {}
    if settings.parameters:
        found["given"] = Reservoir(*settings.parameters, settings.degree_day)
    elif not settings.regional or observed.can_calibrate:
        found[CALIBRATED] = observed.calibrate(settings.degree_day, rng)
    if settings.regional:
        found["regional"] = own = Reservoir.regional(*settings.regional, settings.degree_day)
        if min(own[:3]) <= 0:
            raise InputError(
                f"the regional equations give K1 = {own.k1:.3g}, K2 = {own.k2:.3g} and a threshold of "
                f"{own.threshold_mm:.3g} mm, so this catchment is outside their range. Give 'parameters' instead."
            )
    if settings.compare_with:
        found["compared"] = Reservoir(*settings.compare_with, settings.degree_day)
    return found
