"""Each place's design floods, for the page's script."""

from typing import Any

import numpy as np
import pandas as pd

from floodfreq.curves.table import FLOOD_COLUMNS, KEY_COLUMNS, RECOMMENDED, SITE, STATION
from floodfreq.design.treatments import RECORD_PARTS
from floodfreq.findings import Finding
from floodfreq.regional.models.registry import MODELS as REGIONAL_MODELS
from floodfreq.report.names import is_carried, site_source_text, source_text
from floodfreq.report.places import FLOODS, SPECIFIC, cautions_by_place, each_place
from floodfreq.report.results import PageContext, Tables
from floodfreq.report.sections.design.columns import DESIGN_CURVE
from floodfreq.report.sections.design.numbers import Places, Texts, for_download, groups, rounded
from floodfreq.report.treatments import EXACT_RATING, design_treatments, season_in, takes_rating_as_exact

# These floods can be downloaded. There may be thousands of sites, whose estimates are not for design.
_DESIGN_DIGITS = 7
_SITE_ESTIMATE_DIGITS = 5
# The least difference that can show in a flood's three printed digits.
_VISIBLE_SHARE = 0.001
_JOINED_DURATIONS = (
    "That model fits each duration separately. The design floods weigh the durations together, and so differ from it."
)


def add_design(places: Places, floods: pd.DataFrame, tables: Tables, periods: list[float], texts: Texts) -> None:
    """`floods` is the table of `place_floods`, and `periods` are the return periods of most places."""
    moved = _moved_by_other_durations(tables)
    treatments = design_treatments(tables)
    gauges = dict(tables["transfers"][["site", "station"]].to_numpy()) if "transfers" in tables else {}
    columns = {name: floods[name].to_numpy() for name in ("duration_h", "return_period", "source", "unit", "cautions")}
    numbers = {name: floods[name].to_numpy(dtype=float) for name in (*FLOODS, "climate_factor")}
    cautions = cautions_by_place(floods)
    for (kind, name), rows in each_place(floods):
        durations = np.unique(columns["duration_h"][rows])
        by_duration = rows.reshape(durations.size, -1)
        source, own_periods = columns["source"][rows[0]], columns["return_period"][by_duration[0]].tolist()
        has_estimate = kind == SITE and not is_carried(source)
        curves = _curves({flood: numbers[flood][by_duration] for flood in FLOODS}, has_estimate)
        if is_carried(source):
            curves["predictive"] = for_download(floods["predictive"].to_numpy(dtype=float)[by_duration], _DESIGN_DIGITS)
        curves["cautions"] = [_text_positions(row, texts) for row in columns["cautions"][by_duration]]
        why = site_source_text(source) if has_estimate else source_text(source)
        if kind == STATION and name in moved and durations.size > 1:
            why = f"{why} {_JOINED_DURATIONS}"
        data: dict[str, Any] = {
            "design": {
                f"{duration:g}": [curves[field][index] if field in curves else None for field in DESIGN_CURVE]
                for index, duration in enumerate(durations)
            },
            "unit": columns["unit"][rows[0]],
            "source": source,
            "why": texts[why],
            "cautions": [texts[line] for line in cautions[kind, name]],
        }
        if kind == STATION:
            data |= _treatments(treatments.get(name, []), source, texts)
        elif name in gauges and (season := season_in(treatments.get(gauges[name], []))):
            data["season"] = season
        if "climate_design" in curves:
            data["climate_factors"] = rounded(numbers["climate_factor"][by_duration[0]], _DESIGN_DIGITS)
        if own_periods != periods:
            data["periods"] = own_periods
        places[kind, name] |= data


def _treatments(findings: list[Finding], source: str, texts: Texts) -> dict[str, Any]:
    rows = [[finding.duration_h, texts[finding.detail]] for finding in findings]
    if takes_rating_as_exact(source):
        rows.append([None, texts[EXACT_RATING]])
    return {"treatments": rows} | ({"season": season} if (season := season_in(findings)) else {})


def _moved_by_other_durations(tables: Tables) -> set[str]:
    """The stations whose design floods rest on one at-site model, and yet are not that model's own."""
    design, levels = tables.get("design_floods"), tables.get("return_levels")
    if design is None or levels is None or design.empty or levels.empty:
        return set()
    design = design.assign(model=design["source"].str.replace(rf"\+({'|'.join(RECORD_PARTS)})\b", "", regex=True))
    keys = ["station", "model", "duration_h", "return_period"]
    both = design[~design["model"].isin(REGIONAL_MODELS)].merge(levels, on=keys, suffixes=("", "_own"))
    is_same = np.isclose(both["estimate_m3s"], both["estimate_m3s_own"], rtol=_VISIBLE_SHARE, equal_nan=True)
    return set(both.loc[~is_same, "station"])


def _curves(floods: dict[str, np.ndarray], has_estimate: bool) -> dict[str, list]:
    """Only a predicted site `has_estimate` apart from its design flood."""
    curves = {}
    for name, values in floods.items():
        is_for_design = not has_estimate or name in ("design", "climate_design")
        if not np.isnan(values).all() and (has_estimate or name != "estimate"):
            curves[name] = for_download(values, _DESIGN_DIGITS if is_for_design else _SITE_ESTIMATE_DIGITS)
    return curves


def _text_positions(by_period: np.ndarray, texts: Texts) -> int | list[int]:
    """One position stands for all return periods."""
    return texts[by_period[0]] if len(set(by_period)) == 1 else [texts[text] for text in by_period]


def add_drawn(places: Places, tables: Tables, context: PageContext) -> None:
    """The curves at the further return periods from which they are drawn, where the tables have too few."""
    for kind, table_name in ((STATION, "drawn_levels"), (SITE, "drawn_site_levels")):
        if not len(levels := tables.get(table_name, ())):
            continue
        for (name, model, duration), values in groups(levels, KEY_COLUMNS, FLOOD_COLUMNS).items():
            place = places[kind, name]
            if model == "design_event" or (model == RECOMMENDED and "periods" in place):
                continue
            factor = 1.0 if place.get("unit") == SPECIFIC else context.unit.factor
            place["drawn"].setdefault(model, {})[f"{duration:g}"] = rounded(values.T / factor)
