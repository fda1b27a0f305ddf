"""Frequency curves with the observed and historical floods, on a caller's Matplotlib axes."""

import itertools
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from floodfreq.arrays import Floats
from floodfreq.atsite.models import MIXED
from floodfreq.curves.table import RECOMMENDED, SITE, curves_in
from floodfreq.curves.tabulated import TabulatedCurve
from floodfreq.distributions.empirical import plotting_exceedances
from floodfreq.distributions.gumbel_scale import gumbel_exceedance, gumbel_variate
from floodfreq.io.units import OUTPUT_UNITS
from floodfreq.report.axes import plain_log_ticks, return_period_axis
from floodfreq.report.names import label, the
from floodfreq.report.places import UNIT_NAMES
from floodfreq.report.results import Tables
from floodfreq.report.style import GROUP_COLOURS, duration_colours, duration_label, model_colour

_M3S_PER_UNIT = {suffix: unit.factor for unit, suffix in OUTPUT_UNITS.items()}
_POINTS = 120
_OBSERVED = "#222222"
_THRESHOLD = "#8a4b00"
_SMALL = "#7d8894"
# The name, colour and marker of each kind in the table `plotting_positions`.
_KINDS = {
    "gauged": ("Observed", _OBSERVED, "o"),
    "from_daily": ("Raised from a daily mean", "#009E73", "d"),
    "historic": ("Historical", "#D55E00", "^"),
    "censored": ("Known by a bound", "#CC79A7", "s"),
    "low_outlier": ("Low outlier, censored", "#9aa5b0", "x"),
}
# Beyond this ratio of the rarest flood to the median one, a straight axis hides most floods.
_WIDEST_LINEAR_RATIO = 20


def unit_suffix(table: pd.DataFrame, prefix: str) -> str:
    """Of the last such column that is filled: the user's unit, or else discharge, or else specific discharge."""
    known = [name.removeprefix(prefix) for name in table if name.startswith(prefix) and table[name].notna().all()]
    return known[-1]


def draw_curves(axes: Axes, curves: pd.DataFrame, tables: Tables, log: bool | None) -> None:
    """`curves` are one place's. They are drawn from its smallest flood to the longest return period in the tables."""
    place = curves.iloc[0]
    is_site = place["place"] == SITE
    levels = tables["site_predictions" if is_site and "site_predictions" in tables else "return_levels"]
    if "gauge_levels" in tables:
        # The curves were carried to a site, where the gauge's floods were never observed.
        tables = {}
    unit = place["unit"] if is_site else unit_suffix(levels, "upper_" if levels.empty else "estimate_")
    colours = duration_colours(curves["duration_h"].unique())
    observed = {} if is_site else {hours: _observed(tables, place["station"], hours, unit) for hours in colours}
    periods = [2.0, *levels["return_period"].unique()]
    for floods in observed.values():
        periods += list(1 / floods["aep"])

    line_styles = dict(zip(curves["model"].unique(), itertools.cycle(["-", "--", ":", "-."]), strict=False))
    highest_ratio = 1.0
    for key, curve in curves_in(curves):
        colour = colours[key.duration_h] if len(colours) > 1 else model_colour(key.model)
        name = _model_name(key.model, is_site)
        drawn = _periods_to_draw(curve, periods, levels["return_period"].unique())
        estimate, lower, upper = curve.levels_at(drawn) / _M3S_PER_UNIT.get(unit, 1.0)
        variates = gumbel_variate(1 / drawn)
        style = line_styles[key.model] if len(colours) > 1 or is_site else "-"
        marks: dict[str, Any] = {"linestyle": style} if len(drawn) >= _POINTS else {"linestyle": "", "marker": "D"}
        axes.plot(variates, estimate, color=colour, label=f"{name}, {duration_label(key.duration_h)}", **marks)
        if len(drawn) < _POINTS:
            axes.vlines(variates, lower, upper, color=colour)
        elif not (is_site and key.model == RECOMMENDED and len(line_styles) > 1):
            axes.fill_between(variates, lower, upper, color=colour, alpha=0.15, linewidth=0)
        if (median := np.interp(2.0, drawn, estimate)) > 0:
            highest_ratio = max(highest_ratio, estimate[-1] / median)

    for duration in curves.loc[curves["model"] == MIXED, "duration_h"]:
        _draw_populations(axes, _rows_of(tables, "population_levels", place["station"], duration), unit, periods)
    for duration, floods in observed.items():
        _draw_floods(axes, floods, duration, colours[duration] if len(colours) > 1 else None)
    _draw_thresholds(axes, tables, place["station"], list(observed), unit, np.array(periods))
    return_period_axis(axes, np.array(periods))
    axes.set_ylabel(f"Discharge ({UNIT_NAMES[unit]})")
    if log or (log is None and highest_ratio > _WIDEST_LINEAR_RATIO):
        _use_log_axis(axes, list(observed.values()))
    else:
        axes.set_ylim(bottom=0)


def _model_name(model: str, is_site: bool) -> str:
    if model == RECOMMENDED:
        return "Design flood" if is_site else "Recommended"
    return f"Estimate by {the(model)}" if is_site else label(model)


def _periods_to_draw(curve: TabulatedCurve, span: list[float], asked: Floats) -> Floats:
    """Closely spaced, or only the tabulated ones of a curve that is unknown between them."""
    if not curve.has_interval or not curve.is_dense:
        return curve.periods
    ends = np.clip([min(span), max(span)], curve.periods[0], curve.periods[-1])
    first, last = gumbel_variate(1 / ends)
    between = 1 / gumbel_exceedance(np.linspace(first, last, _POINTS)[1:-1])
    return np.unique([*ends, *between, *asked[(ends[0] <= asked) & (asked <= ends[1])]])


def _rows_of(tables: Tables, name: str, station: str, duration: float) -> pd.DataFrame:
    table = tables.get(name, pd.DataFrame())
    return table[(table["station"] == station) & (table["duration_h"] == duration)] if len(table) else table


def _observed(tables: Tables, station: str, duration: float, unit: str) -> pd.DataFrame:
    """The `kind`, `flood`, `lower`, `upper` and `aep` of each flood, whose chances allow for any history.

    One that `is_small` is censored in the GEV.
    """
    columns = ["kind", "flood", "lower", "upper", "aep"]
    names = {f"discharge_{unit}": "flood", f"lower_{unit}": "lower", f"upper_{unit}": "upper"}
    floods = _rows_of(tables, "plotting_positions", station, duration).rename(columns=names)
    if floods.empty:
        maxima = _rows_of(tables, "annual_maxima", station, duration)
        sizes = np.sort(maxima[f"discharge_{unit}"]) if len(maxima) else np.empty(0)
        values = ("gauged", sizes, sizes, sizes, plotting_exceedances(sizes.size))
        floods = pd.DataFrame(dict(zip(columns, values, strict=True)))
    small = _rows_of(tables, "small_floods", station, duration)
    is_small = (floods["flood"] > 0) & (floods["flood"] <= (small[f"discharge_{unit}"].max() if len(small) else 0))
    return floods[columns].assign(aep=np.minimum(floods["aep"], 0.9995), is_small=is_small).sort_values("flood")


def _draw_populations(axes: Axes, levels: pd.DataFrame, unit: str, periods: list[float]) -> None:
    if levels.empty:
        return
    shown = levels[levels["return_period"].between(min(periods), max(periods)) & (levels[f"estimate_{unit}"] > 0)]
    for ((name, duration), rows), colour in zip(
        shown.groupby(["population", "duration_h"]), itertools.cycle(GROUP_COLOURS)
    ):
        variates = gumbel_variate(1 / rows["return_period"].to_numpy())
        # The user's own name must not be taken for a formula.
        text = f"Population {name}, {duration_label(duration)}".replace("$", r"\$")
        axes.plot(variates, rows[f"estimate_{unit}"], color=colour, linestyle="--", linewidth=1.2, label=text)


def _draw_floods(axes: Axes, floods: pd.DataFrame, duration: float, duration_colour: str | None) -> None:
    for kind, (name, kind_colour, marker) in _KINDS.items():
        rows = floods[floods["kind"] == kind]
        if rows.empty:
            continue
        colour = duration_colour or kind_colour
        variates = gumbel_variate(rows["aep"].to_numpy())
        size = 3.5 if kind in ("gauged", "from_daily") else 5.5
        axes.plot(
            variates, rows["flood"], marker, color=colour, markersize=size, label=f"{name}, {duration_label(duration)}"
        )
        is_bounded = (rows["lower"] != rows["upper"]).to_numpy() & (kind != "low_outlier")
        if is_bounded.any():
            # An open bound reaches the top of all that is drawn.
            uppers = rows["upper"].fillna(max(axes.dataLim.y1, 1.1 * rows["flood"].max()))
            axes.vlines(
                variates[is_bounded], rows["lower"][is_bounded], uppers[is_bounded], color=colour, linewidth=1.2
            )
    if len(small := floods[floods["is_small"]]):
        name = f"Censored in the GEV, {duration_label(duration)}"
        axes.scatter(
            gumbel_variate(small["aep"].to_numpy()),
            small["flood"],
            45,
            label=name,
            facecolors="none",
            edgecolors=_SMALL,
            linewidths=0.8,
        )


def _draw_thresholds(
    axes: Axes, tables: Tables, station: str, durations: list[float], unit: str, periods: Floats
) -> None:
    thresholds = set()
    for duration in durations:
        rows = _rows_of(tables, "perception_thresholds", station, duration)
        thresholds |= {threshold for threshold in rows.get(f"threshold_{unit}", ()) if threshold > 0}
    if thresholds:
        first, last = gumbel_variate(1 / np.array([periods.min(), periods.max()]))
        axes.hlines(
            sorted(thresholds),
            first,
            last,
            colors=_THRESHOLD,
            linestyles="dashed",
            label="Perception threshold",
            linewidth=1,
        )


def _use_log_axis(axes: Axes, observed: list[pd.DataFrame]) -> None:
    """It starts at the smallest flood, since a curve may fall to zero."""
    floods = np.concatenate([np.empty(0), *(table["flood"].to_numpy(dtype=float) for table in observed)])
    lowest = floods[floods > 0].min() if (floods > 0).any() else axes.dataLim.minposy
    highest = axes.dataLim.y1
    axes.set(yscale="log", ylim=(0.8 * lowest, 1.2 * highest))
    plain_log_ticks(axes.yaxis, lowest, highest)
