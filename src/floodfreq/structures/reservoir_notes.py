"""The cautions and findings on a reservoir's level curve."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from floodfreq.arrays import Mask
from floodfreq.design.columns import SEPARATOR
from floodfreq.findings import Finding
from floodfreq.structures import assumptions, critical
from floodfreq.structures.assumptions import Assumptions
from floodfreq.structures.hydrographs import FROM_CURVES
from floodfreq.structures.place import Place
from floodfreq.structures.pool import Pool
from floodfreq.structures.shapes import DAY_H

ABOVE_THE_TABLE = "above the reservoir's table"
# With this response, daily means give outflows 1 to 11% too low. See benchmarks/reservoir_records.py.
_QUICK_RESPONSE_H = 24.0
_MOST_DAILY_SHAPES = 0.25


def _is_too_coarse(pool: Pool, place: Place, assumed: Assumptions, levels: pd.DataFrame) -> Mask:
    """For each row: whether the pool responds within a day there, and the floods are known by days alone."""
    is_daily = sum(shape.is_daily for shape in assumed.shapes) > _MOST_DAILY_SHAPES * len(assumed.shapes)
    if assumed.shape_source == FROM_CURVES:
        is_daily = place.durations[0] >= DAY_H
    storages = pool.storage_at(levels["level_m"])
    return is_daily & (pool.response_hours(storages) < _QUICK_RESPONSE_H) & ~np.isnan(storages)


def cautions(pool: Pool, place: Place, assumed: Assumptions, levels: pd.DataFrame) -> list[str]:
    """For each row of the levels. They end with those of the inflow's design flood."""
    holding = {
        ABOVE_THE_TABLE: levels["level_m"].isna(),
        f"upper bound {ABOVE_THE_TABLE}": levels["level_m"].notna() & levels["upper_m"].isna(),
        "daily inflow is too coarse for this reservoir": _is_too_coarse(pool, place, assumed, levels),
        "a longer duration may be critical": np.full(len(levels), _is_at_longest(place, assumed)),
    }
    texts = []
    for row, period in enumerate(levels["return_period"]):
        of_inflow = place.cautions.get((assumed.duration_h, period), "").split(SEPARATOR)
        own = [text for text, holds in holding.items() if holds[row]]
        texts.append(SEPARATOR.join([*own, *(f"inflow: {text}" for text in of_inflow if text)]))
    return texts


def _is_at_longest(place: Place, assumed: Assumptions) -> bool:
    tried = [trial.duration_h for trial in assumed.trials] or place.durations
    return assumed.duration_source != critical.GIVEN and assumed.duration_h == tried[-1]


def findings(pool: Pool, place: Place, assumed: Assumptions, tables: Mapping[str, pd.DataFrame]) -> Iterator[Finding]:
    levels = tables["reservoir_levels"]
    top = pool.level_text(pool.top_m3)
    yield Finding(f"critical_duration.{assumed.duration_source}", hours=assumed.duration_h)
    yield Finding(f"flood_shapes.{assumed.shape_source}", count=len(assumed.shapes), hours=assumed.duration_h)
    low, usual, high = (pool.level_text(assumed.starts.quantile(share)) for share in (0.05, 0.5, 0.95))
    yield Finding(f"starting_level.{assumed.start_source}", low=low, usual=usual, high=high)
    if _is_at_longest(place, assumed):
        yield Finding("duration_at_limit", hours=assumed.duration_h)
    if (is_above := levels["level_m"].isna()).any():
        yield Finding("off_the_table.curve", period=levels["return_period"][is_above].min(), top=top)
    elif (is_above := levels[["upper_m", *levels.filter(["climate_level_m", "balanced_m"])]].isna()).any(axis=None):
        yield Finding("off_the_table.beside", period=levels["return_period"][is_above.any(axis=1)].min(), top=top)
    if (is_coarse := _is_too_coarse(pool, place, assumed, levels)).any():
        quickest = pool.response_hours(pool.storage_at(levels["level_m"][is_coarse])).min()
        yield Finding("too_coarse", period=levels["return_period"][is_coarse].min(), response_h=quickest)
    if "reservoir_years" in tables and (is_above := tables["reservoir_years"]["level_m"].isna()).any():
        yield Finding("off_the_table.record", years=tables["reservoir_years"]["year"][is_above].tolist(), top=top)
    if "reservoir_checks" in tables:
        yield _on_the_check(tables["reservoir_checks"], assumed)
    else:
        yield Finding("record_check.none")


def _on_the_check(checks: pd.DataFrame, assumed: Assumptions) -> Finding:
    years = checks["years"].iloc[0]
    if checks["agrees"].all():
        return Finding("record_check.agrees", years=years, period=checks["return_period"].max())
    rarest = checks[~checks["agrees"]].iloc[-1]
    case = "routed_starts" if assumed.start_source == assumptions.RECORD else "other_starts"
    return Finding(
        f"record_disagrees.{case}",
        years=years,
        period=rarest["return_period"],
        above=rarest["years_above"],
        expected=years / rarest["return_period"],
    )
