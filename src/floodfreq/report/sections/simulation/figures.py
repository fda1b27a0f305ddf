"""Figures of the simulated floods, with a row of panels for each catchment."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from floodfreq.design.headline import design_period
from floodfreq.distributions.gumbel_scale import gumbel_variate
from floodfreq.report.axes import return_period_axis, station_rows
from floodfreq.report.results import FigureContext, Tables
from floodfreq.report.style import GROUP_COLOURS, model_colour, period_label

_SEASON_COLOURS = dict(zip(("JJA", "SON", "MAM", "DJF"), GROUP_COLOURS, strict=False))
_SOURCE_COLOURS = {"observed": "#222222", "calibrated": "#D55E00", "given": "#D55E00", "regional": "#009E73"}
_FLOW = "Discharge (m³/s)"


def _variates(table: pd.DataFrame) -> np.ndarray:
    return gumbel_variate(1 / table["return_period"])


def simulated_curves(tables: Tables, context: FigureContext) -> Figure:
    figure, rows = station_rows(tables, "simulated_curves", 2, 3.5)
    for (left, right), station_tables in rows:
        curves = station_tables["simulated_curves"].query("duration_h == 1")
        year, colour = curves[curves["season"] == "year"], model_colour("stochastic_pqrut")
        if "drawn_levels" in station_tables:
            year = station_tables["drawn_levels"].query("model == 'stochastic_pqrut' and duration_h == 1")
        # The seasons are known at the asked return periods alone.
        season_style = "o" if "drawn_levels" in station_tables else "-"
        band = f"its {context.interval:.0%} interval"
        for panel in (left, right):
            panel.plot(_variates(year), year["estimate_m3s"], color=colour, linewidth=2, label="stochastic_pqrut")
            panel.set_ylabel("1 h flood (m³/s)")
            return_period_axis(panel, year["return_period"].to_numpy())
        left.fill_between(
            _variates(year), year["lower_m3s"], year["upper_m3s"], color=colour, alpha=0.2, lw=0, label=band
        )
        _draw_others(left, station_tables)
        for season, curve in curves[curves["season"] != "year"].groupby("season", sort=False):
            right.plot(
                _variates(curve), curve["estimate_m3s"], season_style, color=_SEASON_COLOURS[season], label=season
            )
        for panel in (left, right):
            panel.set_ylim(0, left.get_ylim()[1])
            panel.legend(loc="upper left", fontsize=8)
    return figure


def _draw_others(panel: Axes, station_tables: Tables) -> None:
    for model, levels in station_tables["method_comparison"].groupby("model", sort=False):
        if model == "stochastic_pqrut":
            lines = panel.plot(_variates(levels), levels[["lower_m3s", "upper_m3s"]], ":", color="#444444")
            lines[0].set_label("95% interval of the observed")
        else:
            style = "--" if model == "gev_lmoments" else "D"
            panel.plot(_variates(levels), levels["estimate_m3s"], style, color=model_colour(model), label=model)
    if len(observed := station_tables["hourly_floods"]):
        panel.plot(_variates(observed), observed["discharge_m3s"], "o", color="#222222", markersize=3, label="observed")


def flood_conditions(tables: Tables, context: FigureContext) -> Figure:
    figure, rows = station_rows(tables, "flood_conditions", 3, 2.9)
    for (first, second, third), station_tables in rows:
        for (period, season), events in station_tables["flood_conditions"].groupby(["return_period", "season"]):
            style: dict = {
                "color": _SEASON_COLOURS[season],
                "marker": "." if period == 100 else "^",
                "linestyle": "none",
            }
            first.plot(
                events["depth_mm"], events["deficit_mm"], alpha=0.7, label=season if period == 100 else None, **style
            )
            second.plot(events["melt_mm"], events["initial_m3s"], alpha=0.7, **style)
        first.set(xlabel="Storm depth (mm)", ylabel="Soil deficit (mm)")
        second.set(xlabel="Net snowmelt (mm)", ylabel="Initial discharge (m³/s)")
        first.legend(fontsize=8)
        floods = station_tables["design_hydrographs"].query("method == 'simulated'")
        usual = design_period(floods)
        floods = floods[floods["return_period"].isin([usual, floods["return_period"].max()])]
        for (period, shape), flood in floods.groupby(["return_period", "shape"]):
            line = {"linewidth": 2, "label": period_label(period)} if shape == "median" else {"linewidth": 0.6}
            third.plot(flood["hour"], flood["discharge_m3s"], color="#0072B2" if period == usual else "#D55E00", **line)
        third.set(xlabel="Hours from the storm's start", ylabel=_FLOW, ylim=(0, None))
        third.legend(fontsize=8)
    return figure


def _by_source(events: pd.DataFrame) -> Iterator[tuple[str, str, pd.DataFrame]]:
    for source, series in events.groupby("source", sort=False):
        yield source, _SOURCE_COLOURS.get(source, "#0072B2"), series


def calibration(tables: Tables, context: FigureContext) -> Figure:
    """The three largest observed floods, and the peaks of all."""
    figure, rows = station_rows(tables, "reservoir_parameters", 4, 2.6)
    for (*floods, scatter), station_tables in rows:
        events = station_tables["calibration_events"]
        if events.empty:
            scatter.set_title("No observed floods")
            continue
        for panel, (time, event) in zip(floods, events.groupby("peak_time", sort=False), strict=False):
            for source, colour, series in _by_source(event):
                panel.plot(series["hour"], series["discharge_m3s"], color=colour, linewidth=1.2, label=source)
            panel.set(xlabel=f"Hours from {time}", ylim=(0, None))
        floods[0].set_ylabel(_FLOW)
        floods[0].legend(fontsize=7)
        peaks = events.groupby(["source", "peak_time"], sort=False)["discharge_m3s"].max()
        for source, colour, _ in list(_by_source(events))[1:]:
            scatter.plot(peaks["observed"], peaks[source], ".", color=colour, alpha=0.7)
        scatter.axline((0, 0), slope=1, color="#444444", linewidth=0.8)
        scatter.set(xlabel="Observed peak (m³/s)", ylabel="Simulated peak")
    return figure
