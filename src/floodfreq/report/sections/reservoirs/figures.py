"""The figure of a reservoir's sheet."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from floodfreq.design.headline import design_period
from floodfreq.distributions.gumbel_scale import gumbel_variate
from floodfreq.report.axes import panels, return_period_axis
from floodfreq.report.results import FigureContext, Tables
from floodfreq.report.sections.reservoirs.sheets import tables_of
from floodfreq.report.structure_tables import level_unit_of
from floodfreq.report.style import DESIGN_COLOUR, flood_name, model_colour
from floodfreq.structures.design_hydrographs import BALANCED
from floodfreq.structures.pool import LevelUnit
from floodfreq.structures.reservoir import TOP

_BALANCED_COLOUR = "#E69F00"
_GREY = "#444444"
_LEVELS = {"estimate": "level_m", "climate": "climate_level_m", "suffix": "m"}
_OUTFLOWS = {"estimate": "outflow_m3s", "climate": "climate_outflow_m3s", "suffix": "m3s"}


def reservoir(tables: Tables, context: FigureContext, name: str) -> Figure:
    own = tables_of(tables, name)
    level_unit = level_unit_of(own["reservoirs"], context.unit)
    figure, (levels, outflows, routed, trials) = panels(4, 2, 2.55)
    figure.set_layout_engine("constrained", hspace=0.06)
    _draw_frequency(levels, own, _LEVELS, level_unit.metres, context)
    _draw_named_levels(levels, own["level_chances"], level_unit)
    levels.set_ylabel(f"Level ({level_unit.name})")
    levels.ticklabel_format(axis="y", useOffset=False)
    _draw_frequency(outflows, own, _OUTFLOWS, context.unit.factor, context)
    outflows.set(ylabel=f"Outflow ({context.unit.name})", ylim=(0, None))
    outflows.yaxis.set_major_formatter("{x:,.10g}")
    outflows.legend(fontsize=8, loc="upper left")
    _draw_routed(routed, own["routed"], level_unit, context)
    if len(own.get("critical_durations", ())) > 1:
        _draw_trials(trials, own["critical_durations"], context)
    else:
        trials.remove()
    return figure


def _draw_frequency(panel: Axes, own: Tables, columns: dict[str, str], size: float, context: FigureContext) -> None:
    """`columns` names those of the quantity, and `size` is that of its unit."""
    suffix = columns["suffix"]

    def points(table: pd.DataFrame, column: str) -> tuple:
        return gumbel_variate(1 / table["return_period"]), table[column] / size

    curve, asked = own["reservoir_curves"], own["reservoir_levels"]
    variates, lower = points(curve, f"lower_{suffix}")
    # The band runs on to the highest value that is known, where its upper bound has left the table.
    upper = curve[f"upper_{suffix}"].fillna(curve[[f"upper_{suffix}", columns["estimate"]]].max(axis=None)) / size
    band = f"{context.interval:.0%} interval"
    panel.fill_between(variates, lower, upper, color=DESIGN_COLOUR, alpha=0.15, linewidth=0, label=band)
    panel.plot(*points(curve, columns["estimate"]), color=DESIGN_COLOUR, linewidth=2, label="estimate")
    panel.plot(*points(curve, f"predictive_{suffix}"), "--", color=DESIGN_COLOUR, linewidth=1, label="predictive")
    if columns["climate"] in curve:
        panel.plot(*points(curve, columns["climate"]), ":", color="#882255", label="with climate allowance")
    panel.plot(
        *points(asked, f"balanced_{suffix}"), "D", color=_BALANCED_COLOUR, markersize=4, label="balanced hydrograph"
    )
    if "simulated_m" in asked:
        colour = model_colour("stochastic_pqrut")
        panel.plot(*points(asked, f"simulated_{suffix}"), "^", color=colour, markersize=4, label="simulated flood")
    if "reservoir_years" in own:
        years = own["reservoir_years"]
        years = years[years["return_period"] >= curve["return_period"].min()]
        panel.plot(*points(years, columns["estimate"]), "o", color="#222222", markersize=2.5, label="routed record")
    return_period_axis(panel, curve["return_period"].to_numpy(), sparse=True)


def _draw_named_levels(panel: Axes, chances: pd.DataFrame, unit: LevelUnit) -> None:
    """The table's top is drawn only where the curves come near it."""
    low, high = panel.get_ylim()
    for name, level in zip(chances["name"], chances["level_m"] / unit.metres, strict=True):
        if name != TOP or level < high + 0.1 * (high - low):
            panel.axhline(level, color=_GREY, linewidth=0.7)
            panel.annotate(name, (0.01, level), xycoords=("axes fraction", "data"), va="bottom", fontsize=8)
    panel.margins(y=0.08)


def _draw_routed(panel: Axes, routed: pd.DataFrame, level_unit: LevelUnit, context: FigureContext) -> None:
    routed = routed[routed["method"] == BALANCED]
    period = design_period(routed)
    flood = routed[routed["return_period"] == period]
    days, unit = flood["hour"] / 24, context.unit
    lines = panel.plot(days, flood["inflow_m3s"] / unit.factor, color=_BALANCED_COLOUR, label="inflow")
    lines += panel.plot(days, flood["outflow_m3s"] / unit.factor, color=DESIGN_COLOUR, label="outflow")
    panel.set(xlabel="Days", ylabel=f"Discharge ({unit.name})", ylim=(0, None))
    panel.yaxis.set_major_formatter("{x:,.10g}")
    panel.set_title(f"The balanced {flood_name(period)} hydrograph", loc="left")
    beside = panel.twinx()
    lines += beside.plot(days, flood["level_m"] / level_unit.metres, ":", color=_GREY, label="level")
    beside.set_ylabel(f"Level ({level_unit.name})")
    beside.ticklabel_format(axis="y", useOffset=False)
    beside.grid(False)
    beside.spines["right"].set_visible(True)
    beside.legend(handles=lines, fontsize=8, loc="upper left")


def _draw_trials(panel: Axes, trials: pd.DataFrame, context: FigureContext) -> None:
    volume_unit = context.volume_unit
    colours = [DESIGN_COLOUR if is_critical else "#b9c1c9" for is_critical in trials["is_critical"]]
    labels = [f"{hours:g}" for hours in trials["duration_h"]]
    panel.bar(labels, trials["spread_m3"] / volume_unit.cubic_metres, color=colours)
    panel.yaxis.set_major_formatter("{x:,.10g}")
    panel.set(xlabel="Duration at which the shapes are scaled (h)", ylabel=f"Standard deviation ({volume_unit.name})")
    panel.set_title("Spread of the 100-year storage among shapes", loc="left")
