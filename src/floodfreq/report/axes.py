"""Panels and axes that several figures share."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colorbar import Colorbar
from matplotlib.figure import Figure

from floodfreq.distributions.gumbel_scale import gumbel_variate
from floodfreq.regional.core.positions import are_degrees
from floodfreq.report.results import Tables
from floodfreq.report.style import chance_text, six_digits

WIDTH = 9.6
PERIOD_AXIS = "Return period (years) and AEP"
_MOST_ROWS = 6
_MOST_SPARSE_TICKS = 5
_PERIOD_TICKS = np.array([2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000, 100_000, 1_000_000])


def panels(count: int, columns: int, height: float, **sharing: bool) -> tuple[Figure, list[Axes]]:
    """`count` panels in rows of at most `columns`, each `height` inches high."""
    columns = max(1, min(count, columns))
    rows = max(1, math.ceil(count / columns))
    figure = Figure(figsize=(min(WIDTH, 5.5 * columns), rows * height + 0.4))
    axes = list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)  # type: ignore[call-overload]
    for spare in axes[count:]:
        spare.set_axis_off()
    return figure, axes


def station_rows(
    tables: Tables, leading: str, columns: int, height: float
) -> tuple[Figure, list[tuple[list[Axes], Tables]]]:
    """A row of panels for each of the first stations of the table `leading`, with its rows of every table."""
    stations = tables[leading]["station"].unique()[:_MOST_ROWS]
    figure, axes = panels(columns * len(stations), columns, height)
    rows: list[tuple[list[Axes], Tables]] = []
    for row, station in enumerate(stations):
        station_tables = {
            name: table[table["station"] == station] for name, table in tables.items() if "station" in table
        }
        axes[columns * row].set_title(station, loc="left", fontweight="bold")
        rows.append((axes[columns * row : columns * (row + 1)], station_tables))
    return figure, rows


def label_outside(figure: Figure, x_label: str, y_label: str) -> None:
    figure.supxlabel(x_label, fontsize=9)
    figure.supylabel(y_label, fontsize=9)


def legend_below(figure: Figure, axes: Axes) -> None:
    handles, labels = axes.get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=min(len(labels), 5))


def log_axes(axes: Axes, low: float, high: float) -> None:
    """Equal logarithmic axes with their diagonal."""
    axes.plot((low, high), (low, high), color="#444444", linewidth=0.8)
    axes.set(xscale="log", yscale="log", xlim=(low, high), ylim=(low, high))
    plain_log_ticks(axes.xaxis, low, high)
    plain_log_ticks(axes.yaxis, low, high)


def _map_aspect(sites: pd.DataFrame, coordinates: Sequence[str]) -> float:
    east, north = coordinates
    return 1 / np.cos(np.radians(sites[north].mean())) if are_degrees(sites[east], sites[north], north) else 1


def map_height(sites: pd.DataFrame, coordinates: Sequence[str], columns: int, tallest: float) -> float:
    """The inches that a row of so many maps needs. A wide country needs less than the `tallest`."""
    width, height = (sites[name].max() - sites[name].min() for name in coordinates)
    shape = _map_aspect(sites, coordinates) * height / width if width > 0 else np.inf
    return min(tallest, max(1.6, 0.8 * shape * WIDTH / columns + 0.6))


def draw_map(
    axes: Axes, sites: pd.DataFrame, coordinates: Sequence[str], values: pd.Series, style: dict, clipped: bool = False
) -> Colorbar:
    """Sites as dots coloured by `values`. `style` goes to `scatter`."""
    east, north = coordinates
    x, y = sites[east], sites[north]
    size = float(np.clip(4000 / len(sites), 4, 55)) * style.pop("shrink", 1)
    points = axes.scatter(x, y, size, values, edgecolors="#444444", linewidths=0.3, **style)
    axes.set_aspect(_map_aspect(sites, coordinates))
    axes.set(xlabel=east, ylabel=north)
    axes.label_outer()
    axes.ticklabel_format(style="plain", useOffset=False)
    axes.locator_params(nbins=3)
    return axes.figure.colorbar(points, ax=axes, shrink=0.6, extend="both" if clipped else "neither")


def return_period_axis(axes: Axes, periods: np.ndarray, sparse: bool = False) -> None:
    """Label an x axis of Gumbel variates in years."""
    ticks = _PERIOD_TICKS[(periods.min() <= _PERIOD_TICKS) & (periods.max() >= _PERIOD_TICKS)]
    ticks = ticks[(ticks == 2) | (np.log10(ticks) % 1 == 0)] if sparse else ticks
    ticks = ticks[::2] if sparse and ticks.size > _MOST_SPARSE_TICKS else ticks
    ticks = ticks if ticks.size > 1 else np.unique(periods)
    axes.set_xticks(gumbel_variate(1 / ticks), [f"{six_digits(tick)}\n{chance_text(tick)}" for tick in ticks])
    axes.set_xlabel(PERIOD_AXIS)


def plain_log_ticks(axis: Axis, low: float, high: float) -> None:
    """Ticks such as 20, 50 and 100 on a logarithmic axis."""
    steps = (1, 1.5, 2, 3, 5, 7) if high < 5 * low else (1, 2, 5) if high < 400 * low else (1,)
    axis.set_major_locator(ticker.LogLocator(subs=steps))
    axis.set_major_formatter(ticker.StrMethodFormatter("{x:,g}"))
    axis.set_minor_locator(ticker.NullLocator())
