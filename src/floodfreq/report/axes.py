"""Panels and axes that several figures share."""

import math

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure

from floodfreq.distributions.gev import gumbel_variate

WIDTH = 9.6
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


def return_period_axis(axes: Axes, periods: np.ndarray, sparse: bool = False) -> None:
    """Label an x axis of Gumbel variates in years."""
    ticks = _PERIOD_TICKS[(periods.min() <= _PERIOD_TICKS) & (periods.max() >= _PERIOD_TICKS)]
    ticks = ticks[(ticks == 2) | (np.log10(ticks) % 1 == 0)] if sparse else ticks
    ticks = ticks if ticks.size > 1 else np.unique(periods)
    axes.set_xticks(gumbel_variate(1 / ticks), [f"{tick:,g}" for tick in ticks])
    axes.set_xlabel("Return period (years)")


def plain_log_ticks(axis: Axis, low: float, high: float) -> None:
    """Ticks such as 20, 50 and 100 on a logarithmic axis."""
    steps = (1, 1.5, 2, 3, 5, 7) if high < 5 * low else (1, 2, 5) if high < 400 * low else (1,)
    axis.set_major_locator(ticker.LogLocator(subs=steps))
    axis.set_major_formatter(ticker.StrMethodFormatter("{x:,g}"))
    axis.set_minor_locator(ticker.NullLocator())
