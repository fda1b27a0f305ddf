"""The record itself, on the page of `floodfreq fit`."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from floodfreq.report.axes import WIDTH, panels
from floodfreq.report.results import FigureContext, Tables
from floodfreq.report.section import Section, has_table, named
from floodfreq.report.style import duration_label
from floodfreq.samples.durations import PEAK
from floodfreq.series.averages import flow_column

_MOST_HYDROGRAPHS = 8
_TEMPLATE = """\
{% from "figure.html" import figure with context %}
<section id="hydrograph">
  <h2>Hydrograph</h2>
  {% call figure("hydrograph", "The discharge record") %}
  The record as it was read. A flood without a mark is not the largest of its year, or lies in a dropped year.
  {% endcall %}
</section>
"""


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
        station_maxima = maxima[maxima["station"] == station]
        if len(station_maxima):
            duration = station_maxima["duration_h"].min()
            floods = station_maxima[station_maxima["duration_h"] == duration]
            times = pd.to_datetime(floods["time"], format="ISO8601", errors="coerce")
            label = f"annual maximum, {duration_label(duration)}"
            panel.plot(times, floods["discharge_m3s"], "o", color="#D55E00", markersize=3, label=label)
        panel.set_ylabel("Discharge (m³/s)")
        panel.set_title(f"Station {station}", loc="left")
        panel.margins(x=0.01)
        panel.legend(loc="lower right", bbox_to_anchor=(1, 0.97), ncols=3)
    return figure


SECTION = Section("hydrograph", "Hydrograph", _TEMPLATE, has_table("hydrograph"), figures=named(hydrograph))
