"""Figures of the at-site fits."""

import numpy as np
from matplotlib.figure import Figure

from floodfreq.distributions.gev import gumbel_variate
from floodfreq.report.axes import panels, return_period_axis
from floodfreq.report.results import FigureContext, Tables, growth_factors, key_durations
from floodfreq.report.style import duration_label, model_colour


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
