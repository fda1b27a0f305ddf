"""The design floods of all stations and sites as one table, from which every view and file takes them."""

import functools
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from floodfreq.arrays import Ints
from floodfreq.curves.table import SITE, STATION
from floodfreq.design.columns import LABEL, SEPARATOR
from floodfreq.design.headline import distance_from_design_period
from floodfreq.frames import join_parts
from floodfreq.io.units import M3S, OUTPUT_UNITS, Unit
from floodfreq.report.results import PageContext, Tables
from floodfreq.report.style import duration_label, six_digits

PLACE = ["place", "name"]
# At a gauge, and at a site that takes a gauge's floods, the estimate is the design flood.
# The bounds are those of the estimate.
FLOODS = ["design", "estimate", "lower", "upper", "climate_design"]
SPECIFIC = "lskm2"
# By the ending of a column's name.
UNIT_NAMES = {suffix: unit.name for unit, suffix in OUTPUT_UNITS.items()} | {SPECIFIC: "l/s/km²"}
SYNTHETIC = "synthetic data"
_AT_A_GAUGE = {"design_m3s": "estimate_m3s", "climate_design_m3s": "climate_estimate_m3s"}
_ABOUT = [*PLACE, "duration_h", "return_period", "source", "cautions", "climate_factor"]


def place_floods(tables: Tables, unit: Unit = M3S, is_synthetic: bool = False) -> pd.DataFrame:
    """A row for each place, duration and return period: the stations, then the sites, in the order of their names.

    The `FLOODS` are in `unit`, or in l/s/km² at a site without an area. The column `unit` has that unit's key in
    `UNIT_NAMES`. The result tables' own columns of floods, such as `estimate_m3s`, are kept.
    """
    parts = []
    for place, table_name in ((STATION, "design_floods"), (SITE, "transferred_floods")):
        if len(gauged := tables.get(table_name, ())):
            design = {name: gauged[estimate] for name, estimate in _AT_A_GAUGE.items() if estimate in gauged}
            parts.append(gauged.assign(place=place, name=gauged[place], **design))
    if len(sites := tables.get("site_predictions", ())) and LABEL in sites:
        parts.append(sites.assign(place=SITE, name=sites[LABEL], source=sites["model"]))
    joined = join_parts(parts)
    in_units = [f"{flood}_{suffix}" for flood in FLOODS[:-1] for suffix in ("m3s", SPECIFIC)]
    floods = joined.reindex(columns=[*_ABOUT, *joined.filter(regex=f"_(m3s|{SPECIFIC})$").columns.union(in_units)])
    is_specific = floods["design_m3s"].isna()
    for flood in FLOODS[:-1]:
        floods[flood] = (floods[f"{flood}_m3s"] / unit.factor).mask(is_specific, floods[f"{flood}_{SPECIFIC}"])
    floods["predictive"] = floods.get("predictive_m3s", np.nan) / unit.factor
    floods["climate_design"] = floods["design"] * floods["climate_factor"]
    floods["unit"] = np.where(is_specific, SPECIFIC, OUTPUT_UNITS[unit])
    floods["cautions"] = stated_cautions(floods["cautions"], is_synthetic)
    ranks = {name: rank for rank, name in enumerate(sorted(floods["name"].unique(), key=in_natural_order))}
    return floods.iloc[np.lexsort([floods["name"].map(ranks), floods["place"] == SITE])].reset_index(drop=True)


def shown_floods(tables: Tables, context: PageContext) -> pd.DataFrame:
    return place_floods(tables, context.unit, context.synthetic)


def unit_suffixes(unit: Unit) -> list[str]:
    """The endings of an exported file's columns of floods, with that of the output unit first."""
    return list(dict.fromkeys([OUTPUT_UNITS[unit], "m3s", SPECIFIC]))


def stated_cautions(cautions: pd.Series, is_synthetic: bool) -> pd.Series:
    """A table that leaves the page also leaves the page's warning of synthetic data, and must carry its own."""
    texts = cautions.astype("str").fillna("")
    return (SYNTHETIC + SEPARATOR + texts).str.removesuffix(SEPARATOR) if is_synthetic else texts


def in_natural_order(name: str) -> tuple[list, str]:
    """A key by which station 2.9 comes before 2.10."""
    parts = re.split(r"([0-9]{1,18})", name.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name


def each_place(floods: pd.DataFrame) -> Iterator[tuple[tuple[str, str], Ints]]:
    """Each place's kind and name, and the positions of its rows, in the table's order."""
    yield from sorted(floods.groupby(PLACE).indices.items(), key=lambda item: item[1][0])


def at_design_period(floods: pd.DataFrame) -> pd.DataFrame:
    """Each place's rows at 100 years, or at the nearest return period that it has."""
    distances = distance_from_design_period(floods["return_period"])
    return floods[distances == distances.groupby([floods[name] for name in PLACE]).transform("min")]


def cautions_by_place(floods: pd.DataFrame) -> dict[tuple[str, str], tuple[str, ...]]:
    """Each place's cautions. One that does not hold for all its floods says for which it does."""
    rows = floods[["duration_h", "return_period", "cautions"]].to_numpy()
    return {place: caution_lines(tuple(map(tuple, rows[positions]))) for place, positions in each_place(floods)}


# Thousands of places have the same cautions.
@functools.lru_cache(1000)
def caution_lines(rows: tuple[tuple[float, float, str], ...]) -> tuple[str, ...]:
    """From each flood's duration, return period and cautions."""
    durations = {duration for duration, _, _ in rows}
    periods = sorted({period for _, period, _ in rows})
    holding: dict[str, dict[float, list[float]]] = defaultdict(lambda: defaultdict(list))
    for duration, period, cautions in rows:
        for text in filter(None, cautions.split(SEPARATOR)):
            holding[text][duration].append(period)
    lines = []
    for text, by_duration in holding.items():
        durations_by_span = defaultdict(list)
        for duration, held in by_duration.items():
            durations_by_span[_span(held, periods)].append(duration_label(duration))
        where = " and ".join(
            span if len(labels) == len(durations) else f"{', '.join(labels)} {span}".strip()
            for span, labels in durations_by_span.items()
        )
        lines.append(f"{text} ({where})" if where else text)
    return tuple(lines)


def _span(held: Sequence[float], periods: list[float]) -> str:
    """These of the `periods` in words, or nothing if they are all."""
    first = periods.index(held[0])
    if len(held) == len(periods):
        return ""
    if held == periods[first:]:
        return f"from {six_digits(held[0])} years"
    if len(held) > 1 and held == periods[first : first + len(held)]:
        return f"at {six_digits(held[0])} to {six_digits(held[-1])} years"
    return f"at {', '.join(map(six_digits, held))} years"
