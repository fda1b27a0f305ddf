"""The design hydrographs."""

import json
from typing import Any

from matplotlib.figure import Figure

from floodfreq.design.headline import design_period
from floodfreq.report.axes import station_rows
from floodfreq.report.results import FigureContext, PageContext, Tables
from floodfreq.report.section import Section, named, template_beside
from floodfreq.report.structure_tables import hydrograph_grid
from floodfreq.report.style import GROUP_COLOURS, duration_colours, flood_name, six_digits
from floodfreq.structures.design_hydrographs import SIMULATED

_MOST_PLACES = 6
_MOST_IN_LEGEND = 12


def _made(tables: Tables) -> Tables:
    """Without the simulation's, which has a view of its own."""
    hydrographs = tables["design_hydrographs"]
    return {"design_hydrographs": hydrographs[hydrographs["method"] != SIMULATED]}


def _is_shown(tables: Tables) -> bool:
    return "method" in tables.get("design_hydrographs", ()) and len(_made(tables)["design_hydrographs"]) > 0


def design_hydrographs(tables: Tables, context: FigureContext) -> Figure:
    figure, rows = station_rows(_made(tables), "design_hydrographs", 2, 3.0)
    for (by_shape, by_period), station_tables in rows:
        floods = station_tables["design_hydrographs"]
        floods = floods.assign(days=floods["hour"] / 24, flow=floods["discharge_m3s"] / context.unit.factor)
        period, first_shape = design_period(floods), floods["shape"].iloc[0]
        for index, (shape, flood) in enumerate(floods[floods["return_period"] == period].groupby("shape", sort=False)):
            label = f"shape {shape}" if index < _MOST_IN_LEGEND else None
            by_shape.plot(flood["days"], flood["flow"], color=GROUP_COLOURS[index % len(GROUP_COLOURS)], label=label)
        colours = duration_colours(list(floods["return_period"].unique()))
        for years, flood in reversed(list(floods[floods["shape"] == first_shape].groupby("return_period"))):
            by_period.plot(
                flood["days"], flood["flow"], color=colours[years], linewidth=1, label=f"{six_digits(years)} years"
            )
        for panel, title in ((by_shape, f"{flood_name(period)} flood"), (by_period, f"Shape {first_shape}")):
            panel.set(xlabel="Days", ylabel=f"Discharge ({context.unit.name})", ylim=(0, None))
            panel.legend(title=title, fontsize=8)
    return figure


def _values(tables: Tables, context: PageContext) -> dict[str, Any]:
    by_place = list(_made(tables)["design_hydrographs"].groupby("station", sort=False))
    findings = tables["structure_findings"]
    findings = findings[["reservoir" not in json.loads(fields) for fields in findings["fields"]]]
    places = [
        {
            "name": name,
            "grid": hydrograph_grid(rows, context.unit),
            "findings": findings[findings["station"] == name].to_dict("records"),
        }
        for name, rows in by_place[:_MOST_PLACES]
    ]
    lacking = findings[findings["finding"] == "no_hydrograph"].to_dict("records")
    return {"places": places, "others": len(by_place) - len(places), "lacking": lacking}


SECTION = Section(
    "design-hydrographs",
    "Design hydrographs",
    template_beside(__file__),
    _is_shown,
    figures=named(design_hydrographs),
    values=_values,
)
