"""The frequency of one reservoir's level and outflow, as tables. docs/results.md lists their columns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.curves.tabulated import GRID_PERIODS
from floodfreq.design.climate import factors_at
from floodfreq.distributions.gumbel_scale import gumbel_exceedance, gumbel_variate
from floodfreq.findings import Finding
from floodfreq.frames import join_parts
from floodfreq.scoring.calibration import central_probabilities
from floodfreq.structures import reservoir_notes
from floodfreq.structures.assumptions import Assumptions, ReservoirSettings, assumptions_for
from floodfreq.structures.design_hydrographs import DesignHydrograph, balanced_at, misses, simulated_hydrographs
from floodfreq.structures.level_curve import FloodCurves, StorageChances, storage_chances
from floodfreq.structures.place import Place
from floodfreq.structures.pool import Pool
from floodfreq.structures.routed_record import RoutedRecord
from floodfreq.structures.routing import route_at_ordinates

TOP = "top of the table"
# The curves are read at so many return periods, and drawn at so many.
_READ_PERIODS = 80
_DRAWN_PERIODS = 90
_SHORTEST_DRAWN = 1.05
_LONGEST_DRAWN = 1000.0


@dataclass(frozen=True)
class LevelCurves:
    """The chances of each storage by the flood curve's estimate, by its draws, and with any climate allowance."""

    estimate: StorageChances
    draws: StorageChances
    climate: StorageChances | None
    interval: float

    @classmethod
    def of(cls, pool: Pool, place: Place, assumed: Assumptions) -> Self:
        curve = place.curves[assumed.duration_h]
        periods = np.union1d(curve.periods, _evenly_spread(curve.periods[0], curve.periods[-1], _READ_PERIODS))
        estimate = place.estimates(assumed.duration_h, periods)
        with_allowance = np.maximum.accumulate(estimate * np.nan_to_num(factors_at(place.allowance, periods), nan=1))
        floods = FloodCurves(
            assumed.duration_h, periods, np.vstack([estimate, with_allowance, curve.draws_at(periods)])
        )
        chances = storage_chances(pool, floods, assumed.shapes, assumed.starts)
        by_estimate, by_allowance, by_draws = (
            StorageChances(chances.storages_m3, aeps) for aeps in np.split(chances.aeps, [1, 2])
        )
        return cls(by_estimate, by_draws, None if place.allowance is None else by_allowance, curve.interval)

    def bounded(self, periods: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """The estimate of the storage at these return periods, its lower and upper bound, and the draws' median."""
        shares = [*central_probabilities(self.interval), 0.5]
        lower, upper, median = np.quantile(self.draws.storages_at(periods), shares, axis=0, method="nearest")
        return self.estimate.storages_at(periods)[0], lower, upper, median

    def predictive(self, periods: Floats) -> Floats:
        """The storage whose chance, as a mean over the draws, is that of each return period."""
        return StorageChances(self.draws.storages_m3, self.draws.aeps.mean(axis=0)[None]).storages_at(periods)[0]


def _evenly_spread(shortest: float, longest: float, count: int) -> Floats:
    """Return periods between two, and without them, at equal steps of the Gumbel variate."""
    first, last = gumbel_variate([1 / shortest, 1 / longest])
    return 1 / gumbel_exceedance(np.linspace(first, last, count)[1:-1])


def reservoir_tables(
    pool: Pool, place: Place, return_periods: Sequence[float], settings: ReservoirSettings
) -> tuple[dict[str, pd.DataFrame], list[Finding]]:
    """The tables by name, without the columns of the station and the reservoir, and the findings."""
    place.require_whole_curves()
    routed = None if place.inflow is None else RoutedRecord.of(pool, place.inflow)
    assumed = assumptions_for(pool, place, settings, routed)
    curves = LevelCurves.of(pool, place, assumed)
    periods = np.array(return_periods, dtype=float)
    balanced = [balanced_at(place, period, assumed.pattern, assumed.step_h) for period in return_periods]
    routed_floods, peaks = _routed(pool, [*balanced, *simulated_hydrographs(place)], assumed.starts.quantile(0.5))
    levels = _levels(pool, curves, periods)
    levels.insert(7, "cautions", reservoir_notes.cautions(pool, place, assumed, levels))
    longest = max(_LONGEST_DRAWN, periods[-1])
    drawn = np.union1d([*periods, longest], _evenly_spread(_SHORTEST_DRAWN, longest, _DRAWN_PERIODS))
    tables = {
        "reservoir_levels": _with_routed_peaks(levels, peaks, place),
        "reservoir_curves": _levels(pool, curves, drawn),
        "level_chances": pd.DataFrame(_level_chances(pool, curves, settings)),
        "reservoirs": _summary(pool, assumed),
        "critical_durations": _trials(pool, assumed),
        "routed": routed_floods,
        "routed_peaks": peaks,
    }
    if routed is not None and routed.annual_m3.size:
        tables["reservoir_years"] = routed.years_table()
        if routed.periods.size:
            tables["reservoir_checks"] = routed.checks_table(*curves.bounded(routed.periods)[:3])
    findings = [*assumed.findings, *reservoir_notes.findings(pool, place, assumed, tables)]
    return tables, [*findings, *misses(place, balanced, place.durations)]


def _levels(pool: Pool, curves: LevelCurves, periods: Floats) -> pd.DataFrame:
    estimate, lower, upper, median = curves.bounded(periods)
    predictive = curves.predictive(periods)
    columns = {
        "return_period": periods,
        "level_m": pool.level_at(estimate),
        "lower_m": pool.level_at(lower),
        "upper_m": pool.level_at(upper),
        "outflow_m3s": pool.outflow_at(estimate),
        "lower_m3s": pool.outflow_at(lower),
        "upper_m3s": pool.outflow_at(upper),
        "predictive_m": pool.level_at(predictive),
        "predictive_m3s": pool.outflow_at(predictive),
        "median_m": pool.level_at(median),
    }
    if curves.climate is not None:
        storages = curves.climate.storages_at(periods)[0]
        columns |= {"climate_level_m": pool.level_at(storages), "climate_outflow_m3s": pool.outflow_at(storages)}
    return pd.DataFrame(columns)


def _routed(pool: Pool, hydrographs: Sequence[DesignHydrograph], start_m3: float) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The tables `routed` and `routed_peaks`."""
    in_time, peaks = [], []
    for flood in hydrographs:
        routed, peak_m3 = route_at_ordinates(pool, flood.hours, flood.flows_m3s, start_m3)
        keys = {"return_period": flood.return_period, "shape": flood.shape, "method": flood.method}
        in_time.append(routed.table().assign(**keys))
        reached = {"outflow_m3s": float(pool.outflow_at(peak_m3)), "level_m": float(pool.level_at(peak_m3))}
        peaks.append(keys | {"inflow_m3s": flood.flows_m3s.max()} | reached)
    return join_parts(in_time), pd.DataFrame(peaks)


def _with_routed_peaks(levels: pd.DataFrame, peaks: pd.DataFrame, place: Place) -> pd.DataFrame:
    """With the level and outflow of the balanced hydrograph, and of the middle one of any simulated ones."""
    for method, of_method in peaks.groupby("method"):
        # A flood that leaves the table is the highest, and must not drop out of the median.
        middle = of_method.fillna(np.inf).groupby("return_period")[["level_m", "outflow_m3s"]].median()
        middle = middle.replace(np.inf, np.nan).set_axis([f"{method}_m", f"{method}_m3s"], axis=1)
        levels = levels.join(middle, on="return_period")
    if place.allowance is not None:
        levels["climate_factor"] = factors_at(place.allowance, levels["return_period"].to_numpy())
    return levels


def _level_chances(pool: Pool, curves: LevelCurves, settings: ReservoirSettings) -> Iterator[dict[str, object]]:
    named = {**settings.named_levels, TOP: float(pool.levels_m[-1])}
    for name, level_m in sorted(named.items(), key=lambda item: item[1]):
        storage = pool.storage_at([level_m])
        aep, by_draw = curves.estimate.aeps_at(storage).item(), curves.draws.aeps_at(storage).ravel()
        lower, upper = np.quantile(by_draw, central_probabilities(curves.interval))
        chances = {"aep": aep, "lower": lower, "upper": upper, "predictive_aep": by_draw.mean()}
        row: dict[str, object] = {"name": name, "level_m": level_m}
        row |= {column: _if_known(chance) for column, chance in chances.items()}
        row |= {"return_period": 1 / aep if _if_known(aep) else np.inf, "design_life": settings.design_life}
        # Each draw is one river for the whole life, so the draws are averaged last.
        row["chance"] = np.mean(1 - (1 - by_draw) ** settings.design_life)
        if curves.climate is not None:
            row["climate_aep"] = _if_known(curves.climate.aeps_at(storage).item())
        yield row


def _if_known(aep: float) -> float:
    """Beyond the end of every flood curve, a chance is given as none."""
    return aep if aep * GRID_PERIODS[-1] >= 1 else 0.0


def _summary(pool: Pool, assumed: Assumptions) -> pd.DataFrame:
    low, usual, high = pool.level_at([assumed.starts.quantile(share) for share in (0.05, 0.5, 0.95)])
    row = {
        "critical_duration_h": assumed.duration_h,
        "duration_source": assumed.duration_source,
        "shapes": len(assumed.shapes),
        "shape_source": assumed.shape_source,
        "shape_names": "; ".join(shape.name for shape in assumed.shapes),
        "start_source": assumed.start_source,
        "level_m": usual,
        "lower_m": low,
        "upper_m": high,
        "bottom_m": pool.levels_m[0],
        "top_m": pool.levels_m[-1],
        "level_unit": pool.level_unit.name,
    }
    return pd.DataFrame([row])


def _trials(pool: Pool, assumed: Assumptions) -> pd.DataFrame:
    trials = pd.DataFrame(assumed.trials, columns=["duration_h", "mean_m3", "spread_m3"], dtype=float)
    trials.insert(1, "level_m", pool.level_at(trials.pop("mean_m3")))
    return trials.assign(is_critical=trials["duration_h"] == assumed.duration_h)
