"""Each place's numbers, for the page's script to draw when the place is chosen."""

import json
from collections import defaultdict
from typing import Any

import pandas as pd

from floodfreq.atsite.models import MIXED, MODELS, QDF_MODELS
from floodfreq.curves.table import LEVEL_COLUMNS, SITE
from floodfreq.design.headline import design_period
from floodfreq.io.units import OUTPUT_UNITS, converted
from floodfreq.report.coordinates import grid_points, has_degrees
from floodfreq.report.descriptor_labels import described
from floodfreq.report.drawn_levels import drawn_periods
from floodfreq.report.names import NAMES
from floodfreq.report.places import UNIT_NAMES, in_natural_order
from floodfreq.report.results import PageContext, Tables
from floodfreq.report.sections.design import design_data, evidence_data, site_data
from floodfreq.report.sections.design.columns import field_names
from floodfreq.report.sections.design.numbers import Places, Texts
from floodfreq.report.style import DESIGN_COLOUR, GROUP_COLOURS, duration_colours, duration_label, model_colour


def lookup_data(tables: Tables, floods: pd.DataFrame, context: PageContext) -> dict[str, Any]:
    """`floods` is the table of `shown_floods`."""
    in_unit = {name: converted(table, context.unit) for name, table in tables.items() if name != "sites"}
    levels = in_unit.get("return_levels", pd.DataFrame(columns=LEVEL_COLUMNS))
    # The design storm has two return periods and no interval, so it makes no curve.
    levels = levels[levels["model"] != "design_event"]
    with_periods = next((table for table in (levels, floods) if len(table)), pd.DataFrame({"return_period": [100.0]}))
    periods = sorted(map(float, with_periods["return_period"].unique()))

    texts = Texts()
    places: Places = defaultdict(lambda: defaultdict(dict))
    design_data.add_design(places, floods, tables, periods, texts)
    design_data.add_drawn(places, tables, context)
    evidence_data.add_record(places, in_unit)
    evidence_data.add_findings(places, tables, texts)
    evidence_data.add_fits(places, in_unit, levels, context.unit)
    evidence_data.add_listed(places, in_unit)
    site_data.add_site_evidence(places, tables, texts)

    with_durations = (levels, floods, tables.get("annual_maxima", levels))
    colours = duration_colours(sorted({hours for table in with_durations for hours in table["duration_h"].unique()}))
    fitted = set(levels["model"])
    points = grid_points(tables, context)
    return {
        "fields": field_names(),
        "unit": OUTPUT_UNITS[context.unit],
        "unitNames": UNIT_NAMES,
        "volumeUnit": {
            "name": context.volume_unit.name,
            "suffix": context.volume_unit.suffix,
            "perFlowSecond": context.unit.factor / context.volume_unit.cubic_metres,
        },
        "periods": periods,
        "drawnPeriods": drawn_periods(periods).tolist() if "drawn_levels" in tables else periods,
        "quotedPeriod": float(design_period(with_periods)),
        "designColour": DESIGN_COLOUR,
        "groupColours": GROUP_COLOURS,
        "models": {
            model: model_colour(model)
            for model in ("combined", MIXED, *MODELS, *QDF_MODELS, *sorted(fitted))
            if model in fitted
        },
        "names": NAMES,
        "descriptors": [described(name, context)._asdict() for name in _site_descriptors(tables)],
        "durations": [
            {"key": f"{hours:g}", "label": duration_label(hours), "colour": colour} for hours, colour in colours.items()
        ],
        "climateName": context.climate_name,
        "inDegrees": has_degrees(points, context),
        "carriedSites": list(tables["transfers"]["site"]) if "transfers" in tables else [],
        "texts": list(texts),
        "places": _listed_places(places, points),
    }


def _site_descriptors(tables: Tables) -> list[str]:
    explanations = tables.get("site_explanations", pd.DataFrame(columns=["kind", "name"]))
    return sorted(
        {*tables.get("sites", ()), *explanations.loc[explanations["kind"].isin(["descriptor", "missing"]), "name"]}
    )


def _listed_places(places: Places, points: pd.DataFrame) -> list[dict[str, Any]]:
    """Their data are kept as JSON text, so that the browser parses only those of the place that is shown."""
    positions = points.to_dict("index")
    listed = []
    for kind, name in sorted(places, key=lambda place: (place[0] == SITE, in_natural_order(place[1]))):
        data = json.dumps(places[kind, name], separators=(",", ":"))
        listed.append({"kind": kind, "name": name, "json": data} | positions.get((kind, name), {}))
    return listed
