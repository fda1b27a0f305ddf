"""Figures of the QDF models."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from floodfreq.distributions.gumbel_scale import gumbel_variate
from floodfreq.report.axes import PERIOD_AXIS, panels, return_period_axis
from floodfreq.report.drawn_levels import levels_to_draw
from floodfreq.report.results import FigureContext, Tables, fullest_qdf_rows
from floodfreq.report.sections.durations.text import usual_sets
from floodfreq.report.style import duration_colours, duration_label, model_colour

_MOST_STATIONS = 12
_MOST_DURATIONS = 4


def _empty() -> Figure:
    figure, axes = panels(1, 1, 0.8)
    axes[0].text(0.5, 0.5, "No station has enough durations for a QDF model.", ha="center")
    axes[0].set_axis_off()
    return figure


def qdf_curves(tables: Tables, context: FigureContext) -> Figure:
    """The curves of a few durations, with the observed maxima, at the first stations."""
    levels, maxima = fullest_qdf_rows(levels_to_draw(tables)), tables["annual_maxima"]
    if levels.empty:
        return _empty()
    everything = sorted(levels["duration_h"].unique())
    colours, stations = duration_colours(everything), levels["station"].unique()[:_MOST_STATIONS]
    durations = sorted({everything[round(place)] for place in np.linspace(0, len(everything) - 1, _MOST_DURATIONS)})
    figure, axes = panels(len(stations), 3, 2.4 if len(stations) > 1 else 3.6, sharex=True)
    for panel, station in zip(axes, stations, strict=False):
        curves, floods = (table[table["station"] == station] for table in (levels, maxima))
        for duration in durations:
            curve, colour = curves[curves["duration_h"] == duration], colours[duration]
            variates = gumbel_variate(1 / curve["return_period"])
            panel.fill_between(variates, curve["lower_m3s"], curve["upper_m3s"], color=colour, alpha=0.1, linewidth=0)
            panel.plot(variates, curve["estimate_m3s"], color=colour, linewidth=1.4)
            observed = np.sort(floods.loc[floods["duration_h"] == duration, "discharge_m3s"])[::-1]
            positions = (np.arange(observed.size) + 0.56) / (observed.size + 0.12)  # Gringorten's
            panel.plot(gumbel_variate(positions), observed, ".", color=colour, markersize=2.5)
        return_period_axis(panel, levels["return_period"].to_numpy(), sparse=len(stations) > 1)
        panel.set(title=station, xlabel="", ylim=(0, None))
    keys = [Line2D([], [], color=colours[duration], label=duration_label(duration)) for duration in durations]
    axes[0].legend(handles=keys, title=levels["model"].iloc[0], loc="upper left", fontsize=8, labelspacing=0.2)
    figure.supxlabel(PERIOD_AXIS, fontsize=9)
    figure.supylabel("Discharge (m³/s)", fontsize=9)
    return figure


def qdf_comparison(tables: Tables, context: FigureContext) -> Figure:
    """How far each model is from the separate fits, at fitted and other durations."""
    errors = tables["qdf_errors"]
    if errors.empty:
        return _empty()
    sets = usual_sets(tables)
    figure, axes = panels(len(sets), 3, 2.8, sharey=True)
    for panel, fitted in zip(axes, sets, strict=False):
        set_errors = errors[errors["fit_durations"] == fitted]
        means = set_errors.pivot_table(values="mape100", index="duration_h", columns="model")
        places, is_fitted = (
            np.arange(len(means)),
            means.index.isin(set_errors.loc[set_errors["sample"] == "in_sample", "duration_h"]),
        )
        for model, values in means.items():
            colour = model_colour(model)
            panel.plot(places, values, color=colour, label=model)
            panel.scatter(places, values, 22, np.where(is_fitted, colour, "#ffffff"), edgecolors=colour, zorder=3)
        panel.set_xticks(places, [f"{duration:g}" for duration in means.index])
        panel.set(title=f"Fitted to {fitted} h", xlabel="Duration (h)")
    axes[0].set(ylabel="MAPE of the 100-year (1% AEP) flood, %", ylim=(0, None))
    axes[0].legend()
    return figure
