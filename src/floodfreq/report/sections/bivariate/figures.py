"""Figures of peak, volume and duration, with a row of panels for each station."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from floodfreq.distributions.gev import gev_lkurtosis, gev_skewness
from floodfreq.distributions.gumbel_scale import gumbel_variate
from floodfreq.distributions.lmoments import sample_lkurtosis, sample_lmoments
from floodfreq.distributions.lognormal import Lognormal
from floodfreq.report.axes import WIDTH, legend_below, return_period_axis, station_rows
from floodfreq.report.results import FigureContext, Tables
from floodfreq.report.style import GROUP_COLOURS, model_colour

# Each variable's column, label, and the unit that is drawn.
VARIABLES = {
    "peak": ("peak_m3s", "Peak (m³/s)", 1.0),
    "volume": ("volume_m3", "Volume (million m³)", 1e6),
    "duration": ("duration_days", "Duration (days)", 1.0),
}
_PERIODS = [2, 5, 10, 20, 50, 100, 200, 1000]
_COLUMNS = 6


def event_hydrographs(tables: Tables, context: FigureContext, station: str) -> Figure:
    """Every year in one set of axes, which draws many times faster than a panel for each."""
    flows, events = (
        tables[name][tables[name]["station"] == station] for name in ("event_hydrographs", "seasonal_events")
    )
    years, top, first = flows.groupby("year"), 1.15 * flows["discharge_m3s"].max(), flows["day"].min()
    rows, width, events = math.ceil(len(years) / _COLUMNS), 1.06 * np.ptp(flows["day"]), events.set_index("year")
    figure = Figure(figsize=(WIDTH, 0.7 + 1.05 * rows))
    axes = figure.subplots()
    for place, (year, year_flows) in enumerate(years):
        row, column = divmod(place, _COLUMNS)
        x, floor = column + (year_flows["day"] - first) / width, rows - 1 - row
        axes.fill_between(x, floor, floor + year_flows["event_m3s"] / top, color="#56B4E9", linewidth=0)
        axes.plot(x, floor + year_flows["discharge_m3s"] / top, color="#222222", linewidth=0.7)
        axes.plot(x.iloc[[0, -1]], [floor] * 2, color="#999999", linewidth=0.5)
        mark = " left out"
        if year in events.index:
            mark = " overridden" if events["overridden"][year] else ""
        axes.text(
            column + 0.94, floor + 0.8, f"{year}{mark}", ha="right", fontsize=8, color="#D55E00" if mark else "#222222"
        )
    span = f"{len(year_flows)} days from {pd.Timestamp(year_flows['date'].iloc[0]):%d %b}"
    axes.set(xlim=(0, _COLUMNS), ylim=(0, rows), title=f"{station}: each panel is {span}, and 0 to {top:,.4g} m³/s")
    axes.set_axis_off()
    return figure


def event_margins(tables: Tables, context: FigureContext) -> Figure:
    figure, rows = station_rows(tables, "seasonal_events", 4, 2.5)
    shapes = np.linspace(-0.7, 0.45, 50)
    lognormals = Lognormal(np.zeros((20, 1)), np.linspace(0.01, 1, 20)[:, None]).quantile(
        (np.arange(4000) + 0.5) / 4000
    )
    for (*plots, diagram), station_tables in rows:
        diagram.plot(gev_skewness(shapes), gev_lkurtosis(shapes), color=model_colour("gev_lmoments"))
        diagram.plot(sample_lmoments(lognormals)[2], sample_lkurtosis(lognormals), color=model_colour("lognormal"))
        diagram.set(xlabel="L-skewness", ylabel="L-kurtosis")
        ratios = (
            station_tables["event_margins"].query("model == 'sample'").set_index(["variable", "quantity"])["estimate"]
        )
        for panel, (name, (_, label, unit)) in zip(plots, VARIABLES.items(), strict=True):
            if (points := station_tables["margin_plots"][station_tables["margin_plots"]["variable"] == name]).empty:
                panel.set_axis_off()
                continue
            variates = gumbel_variate(points["exceedance"])
            for model in ("gev_lmoments", "lognormal"):
                panel.plot(variates, points[model] / unit, color=model_colour(model), label=model)
            panel.plot(variates, points["observed"] / unit, ".", color="#222222", markersize=4, label="observed")
            return_period_axis(panel, 1 / points["exceedance"].to_numpy())
            panel.set_ylabel(label)
            diagram.plot(*ratios[name], "o", color="#222222", markersize=4)
            diagram.annotate(name, tuple(ratios[name]), (3, 3), textcoords="offset points", fontsize=7)
    legend_below(figure, next(panel for panel in rows[0][0] if panel.get_legend_handles_labels()[0]))
    return figure


def tail_dependence(tables: Tables, context: FigureContext) -> Figure:
    figure, rows = station_rows(tables, "seasonal_events", 3, 2.6)
    colours = dict(zip(sorted(tables["chi_curves"]["pair"].unique(), reverse=True), GROUP_COLOURS, strict=False))
    for (*measures, check), station_tables in rows:
        for panel, measure, label in zip(measures, ("chi", "chi_bar"), ("χ(u)", "χ̄(u)"), strict=True):
            for pair, curve in station_tables["chi_curves"][station_tables["chi_curves"]["measure"] == measure].groupby(
                "pair"
            ):
                panel.fill_between(
                    curve["u"], curve["lower"], curve["upper"], color=colours[pair], alpha=0.15, linewidth=0
                )
                panel.plot(curve["u"], curve["estimate"], color=colours[pair], label=pair)
            panel.set(xlabel="Quantile u", ylabel=label, ylim=(-1.02, 1.02))
        chosen = station_tables["pair_dependence"].rename(columns={"chosen_model": "model"})[["pair", "model"]]
        for pair, points in station_tables["joint_probabilities"].merge(chosen).groupby("pair"):
            check.plot(points["empirical"], points["fitted"], ".", color=colours[pair], markersize=4)
        check.plot((0, 1), (0, 1), color="#444444", linewidth=0.8)
        check.set(xlabel="Empirical joint probability", ylabel="Fitted")
    legend_below(figure, max((row[0][0] for row in rows), key=lambda panel: len(panel.lines)))
    return figure


def joint_return_periods(tables: Tables, context: FigureContext) -> Figure:
    """For each station's first pair."""
    figure, rows = station_rows(tables, "seasonal_events", 4, 2.7)
    for axes, station_tables in rows:
        pair, model = station_tables["pair_dependence"].iloc[0][["pair", "chosen_model"]]
        (x_column, x_label, x_unit), (y_column, y_label, y_unit) = (VARIABLES[name] for name in pair.split("-"))
        grid, events = (
            station_tables["joint_contours"][station_tables["joint_contours"]["pair"] == pair],
            station_tables["seasonal_events"],
        )
        asked, design = (
            station_tables[name][station_tables[name]["pair"] == pair]
            for name in ("joint_return_periods", "design_pairs")
        )
        shown = {"period_or": "OR", "period_and": "AND", "period_kendall": "Kendall"}
        shown["first_given_second_above"] = "P({} | {})".format(*pair.split("-"))
        for panel, (quantity, title) in zip(axes, shown.items(), strict=True):
            values = grid.pivot(index="second", columns="first", values=quantity)
            levels = _PERIODS if quantity.startswith("period") else [0.01, 0.05, 0.2, 0.5, 0.8]
            lines = panel.contour(
                values.columns / x_unit,
                values.index / y_unit,
                np.log(values),
                np.log(levels),
                colors=model_colour(model),
                linewidths=0.9,
                linestyles="solid",
            )
            panel.clabel(lines, fmt=lambda value: f"{np.exp(value):.4g}", fontsize=7)
            panel.plot(events[x_column] / x_unit, events[y_column] / y_unit, ".", color="#222222", markersize=3)
            panel.plot(asked["first"] / x_unit, asked["second"] / y_unit, "x", color="#D55E00")
            panel.set_xlabel(x_label)
            panel.set_title(title, loc="right")
            panel.tick_params(labelleft=panel is axes[0])
            panel.locator_params(axis="x", nbins=4)
            panel.autoscale(False)
            _draw_design(panel, design[design["curve"] == quantity.removeprefix("period_")], x_unit, y_unit)
        axes[0].set_ylabel(y_label)
    return figure


def _draw_design(panel: Axes, design: pd.DataFrame, x_unit: float, y_unit: float) -> None:
    for _, flood in design.groupby("return_period"):
        x, y = flood[["estimate", "lower", "upper"]].to_numpy() / [[x_unit], [y_unit]]
        errors = [np.abs(values[1:, None] - values[0]) for values in (x, y)]
        panel.errorbar(x[0], y[0], errors[1], errors[0], "o", color="#D55E00", linewidth=1)
