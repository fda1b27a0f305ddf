"""What lies behind each site's design floods, for the page's script."""

import json

import pandas as pd

from floodfreq.curves.table import SITE
from floodfreq.design.columns import LABEL, RIVER_GAUGE
from floodfreq.design.sites.transfer import REGRESSION
from floodfreq.frames import join_parts
from floodfreq.regional.core.region import AREA
from floodfreq.report.results import Tables
from floodfreq.report.sections.design.columns import BY_PLACE
from floodfreq.report.sections.design.numbers import Places, Texts, number
from floodfreq.report.treatments import ready_region_notes, transfer_notes

# The notes on one site's gauge, whose field `site` has its label.
_ON_A_GAUGE = ("gauge_weighed", "gauge_not_used", "gauge_far_away", "gauge_nearby")


def add_site_evidence(places: Places, tables: Tables, texts: Texts) -> None:
    columns = [LABEL, *BY_PLACE["explanation"]]
    parts = [tables.get("site_explanations", pd.DataFrame()), *_parts_of_transfers(tables)]
    for site, duration, kind, name, *values in join_parts(parts).reindex(columns=columns).itertuples(index=False):
        row = [duration, texts[kind], texts[name], *map(number, values)]
        places[SITE, site].setdefault("explanation", []).append(row)
    if "sites" in tables:
        descriptors = tables["sites"].set_index(LABEL).drop(columns="site")
        for site, values in zip(descriptors.index, descriptors.to_numpy(dtype=float).tolist(), strict=True):
            known = [(name, value) for name, value in zip(descriptors.columns, values, strict=True) if pd.notna(value)]
            places[SITE, site]["descriptors"] = [[texts[name], number(value, 7)] for name, value in known]
    for site, notes in _notes_by_site(tables).items():
        places[SITE, site]["treatments"] = [[None, texts[note]] for note in notes]


def _parts_of_transfers(tables: Tables) -> list[pd.DataFrame]:
    if not len(transfers := tables.get("transfers", ())):
        return []
    years = tables["annual_maxima"].groupby("station")["year"].nunique()
    durations = tables["transferred_floods"].groupby("station")["duration_h"].min()
    stations = transfers["station"]
    shared = {LABEL: transfers["site"], "duration_h": stations.map(durations)}
    weights = 100 * transfers["regression_weight"]
    gauge = {"name": stations, AREA: transfers["gauge_area_km2"], "years": stations.map(years)}
    return [
        pd.DataFrame(shared | gauge).assign(kind=RIVER_GAUGE, effect_pct=100 - weights),
        pd.DataFrame(shared).assign(kind=REGRESSION, name="The given regression", effect_pct=weights)[weights > 0],
    ]


def _notes_by_site(tables: Tables) -> dict[str, list[str]]:
    notes = transfer_notes(tables)
    if "site_notes" not in tables:
        return notes
    if of_region := ready_region_notes(tables):
        notes |= {site: list(of_region) for site in tables["site_predictions"][LABEL].unique()}
    of_gauges = tables["site_notes"][tables["site_notes"]["finding"].isin(_ON_A_GAUGE)]
    for note, fields in zip(of_gauges["note"], of_gauges["fields"], strict=True):
        notes.setdefault(json.loads(fields)["site"], []).append(note)
    return notes
