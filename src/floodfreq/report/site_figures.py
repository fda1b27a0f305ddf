"""Figures of the at-site fits."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from floodfreq.distributions.gev import gumbel_variate
from floodfreq.regional.region import key_durations
from floodfreq.report.axes import WIDTH, panels, return_period_axis
from floodfreq.report.results import FigureContext, Tables, growth_factors
from floodfreq.report.style import duration_label, model_colour
from floodfreq.series.averages import flow_column
from floodfreq.series.rules import PEAK

_MOST_HYDROGRAPHS = 8


def growth_curves(tables: Tables, context: FigureContext) -> Figure:
    """Every station's frequency curve, divided by its median flood."""
    levels = growth_factors(tables)
    durations = key_durations(levels["duration_h"])
    figure, axes = panels(len(durations), 2, 3.2, sharey=True)
    if not durations:
        axes[0].text(0.5, 0.5, "No station has a frequency curve.", ha="center")
    for panel, duration in zip(axes, durations, strict=False):
        own = levels[levels["duration_h"] == duration]
        curves = own.pivot(index="return_period", columns="station", values="growth")
        periods, model = curves.index.to_numpy(dtype=float), own["model"].iloc[0]
        variates, opacity = gumbel_variate(1 / periods), float(np.clip(25 / curves.shape[1], 0.05, 0.7))
        lines = panel.plot(variates, curves.to_numpy(), color="#777777", linewidth=0.7, alpha=opacity)
        lines[0].set_label("each station")
        panel.plot(
            variates, curves.median(axis=1), "o-", color=model_colour(model), markersize=3, label=f"median, {model}"
        )
        panel.set_title(f"Duration: {duration_label(duration)}")
        return_period_axis(panel, periods)
        panel.legend(loc="upper left").legend_handles[0].set_alpha(0.7)  # type: ignore[union-attr]
    axes[0].set_ylabel("Flood ÷ median flood")
    return figure


def hydrograph_table(peaks: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Each day's highest flow, for the first few stations."""
    parts = [
        pd.DataFrame({"station": station, "day": days["day"], "discharge_m3s": days[flow_column(PEAK)]})
        for station, days in list(peaks.items())[:_MOST_HYDROGRAPHS]
    ]
    return pd.concat(parts)


def hydrograph(tables: Tables, context: FigureContext) -> Figure:
    """The record, with its annual maxima marked and its gaps shaded."""
    records, maxima = tables["hydrograph"].groupby("station"), tables["annual_maxima"]
    figure, axes = panels(len(records), 1, 2.6)
    figure.set_figwidth(WIDTH)
    for panel, (station, record) in zip(axes, records, strict=True):
        dates, flow = record["day"].to_numpy().astype("datetime64[D]"), record["discharge_m3s"]
        panel.plot(dates, flow, color="#0072B2", linewidth=0.5, label="highest flow of each day")
        if flow.isna().any():
            height = panel.get_xaxis_transform()
            panel.fill_between(dates, 0, 1, where=flow.isna(), transform=height, color="#dddddd", label="no data")
        own = maxima[maxima["station"] == station]
        for duration in key_durations(own["duration_h"])[:1]:
            floods = own[own["duration_h"] == duration]
            times = pd.to_datetime(floods["time"], format="ISO8601", errors="coerce")
            label = f"annual maximum, {duration_label(duration)}"
            panel.plot(times, floods["discharge_m3s"], "o", color="#D55E00", markersize=3, label=label)
        panel.set_ylabel("Discharge (m³/s)")
        panel.set_title(f"Station {station}", loc="left")
        panel.margins(x=0.01)
        panel.legend(loc="lower right", bbox_to_anchor=(1, 0.97), ncols=3)
    return figure
