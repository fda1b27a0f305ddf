"""The plots of results that have no curves, on a caller's Matplotlib axes."""

import pandas as pd
from matplotlib.axes import Axes

from floodfreq.report.axes import log_axes
from floodfreq.report.notebook_curves import UNIT_NAMES, unit_suffix
from floodfreq.report.style import duration_colours, duration_label
from floodfreq.samples.flood_years import is_numbered


def draw_maxima(axes: Axes, maxima: pd.DataFrame, log: bool) -> None:
    unit = unit_suffix(maxima, "discharge_")
    colours = duration_colours(maxima["duration_h"].unique())
    for duration, floods in maxima.groupby("duration_h"):
        axes.plot(
            floods["year"], floods[f"discharge_{unit}"], "o", color=colours[duration], label=duration_label(duration)
        )
    across = "Number in the list (the years are unknown)" if is_numbered(maxima["year"].to_numpy()) else "Year"
    axes.set(xlabel=across, ylabel=f"Annual maximum ({UNIT_NAMES[unit]})")
    axes.set(**({"yscale": "log"} if log else {"ylim": (0, None)}))
    axes.locator_params("x", integer=True)


def draw_held_out(axes: Axes, medians: pd.DataFrame) -> None:
    colours = duration_colours(medians["duration_h"].unique())
    floods = medians[["observed", "predicted"]].to_numpy()
    for duration, rows in medians.groupby("duration_h"):
        axes.scatter(rows["observed"], rows["predicted"], 12, color=colours[duration], label=duration_label(duration))
    log_axes(axes, 0.8 * floods.min(), 1.25 * floods.max())
    axes.set(xlabel="Observed median flood (l/s/km²)", ylabel="Predicted without the station (l/s/km²)")
