"""What was done to each station's record, in the words of its findings."""

import json
from collections.abc import Iterator

import pandas as pd

from floodfreq.design.treatments import OF_RECORD, RATING, SEASON, holds_for, treatments_in
from floodfreq.errors import count_of
from floodfreq.findings import Finding
from floodfreq.report.results import Tables

EXACT_RATING = "The rating curve is taken as exact."
# With more treated stations than this, the methods point to their sheets.
_MOST_TOLD = 5
_OF_A_TRANSFER = ("transferred", "areas_differ", "site_regression", "transfer_margin")
_METHODS = {
    "years_chosen": "At {}, only chosen years are fitted. The other years' floods are shown apart.",
    "season": "At {}, the floods are those of one season, and are held at or below the whole year's.",
    "populations": "At {}, each kind of flood is fitted apart, and the kinds' annual chances are joined.",
    "rating_error": (
        "At {}, the Bayesian fits carry an error of the rating curve. All floods of a rating share it, so it does not "
        "average out."
    ),
    "extended.bayes": (
        "At {}, the Bayesian fits draw on a neighbour's longer record. The missing years are drawn many times from a "
        "regression on its floods, and the posteriors of those records are pooled."
    ),
    "extended.move3": "At {}, the Bulletin 17C fit is extended from a neighbour by MOVE.3, as in its appendix 8.",
}


def design_treatments(tables: Tables) -> dict[str, list[Finding]]:
    """By station, the findings on what its design floods rest on."""
    if not len(floods := tables.get("design_floods", ())) or "screening" not in tables:
        return {}
    sources = floods.groupby("station")["source"].first()
    return {
        station: [finding for finding in findings if holds_for(finding, sources[station].partition("+")[0])]
        for station, findings in treatments_in(tables["screening"]).items()
        if station in sources
    }


def transfer_notes(tables: Tables) -> dict[str, list[str]]:
    """By site: how a gauge's floods were carried to it, and what had been done to that gauge's record."""
    if not len(transfers := tables.get("transfers", ())):
        return {}
    screening = tables["screening"].set_index("finding")
    of_records = design_treatments(tables)
    notes = {}
    for station, site in zip(transfers["station"], transfers["site"], strict=True):
        own = screening[screening["station"] == station]["detail"]
        notes[site] = [own[code] for code in _OF_A_TRANSFER if code in own]
        notes[site] += [f"At the gauge: {finding.detail}" for finding in of_records.get(station, ())]
    return notes


def _site_notes(tables: Tables) -> pd.DataFrame:
    return tables.get("site_notes", pd.DataFrame(columns=["note", "finding", "fields"]))


def site_choice(tables: Tables) -> str:
    """How the model of the ungauged sites was chosen: `compared`, `asked`, `not_compared` or `ready`."""
    notes = _site_notes(tables)
    fields = [json.loads(text) for text in notes.loc[notes["finding"] == "model_chosen", "fields"]]
    return next(("asked" if each.get("is_asked") else each["case"] for each in fields), "not_compared")


def ready_region_notes(tables: Tables) -> list[str]:
    """What a ready-made region stands for, if the sites were predicted by one."""
    notes = _site_notes(tables)
    is_ready = site_choice(tables) == "ready"
    return list(notes.loc[notes["finding"].isin(["model_chosen", "site_peaks"]), "note"]) if is_ready else []


def takes_rating_as_exact(source: str) -> bool:
    model, *parts = source.split("+")
    return RATING not in parts and (model in OF_RECORD or bool(parts))


def season_in(findings: list[Finding]) -> str | None:
    return next((finding.fields["season"] for finding in findings if finding.code == SEASON), None)


def treatment_sentences(tables: Tables) -> Iterator[str]:
    """For the methods."""
    treated = treatments_in(tables["screening"]) if "screening" in tables else {}
    findings = [finding for of_station in treated.values() for finding in of_station]
    for kind, text in _METHODS.items():
        if stations := {finding.station for finding in findings if kind in (finding.code, finding.kind)}:
            yield text.format(count_of(len(stations), "station"))
    if len(treated) > _MOST_TOLD:
        yield "Each station's sheet gives the details."
    else:
        for station, of_station in treated.items():
            yield f"Station {station}: {' '.join(dict.fromkeys(finding.detail for finding in of_station))}"
    is_rated = any(finding.code == "rating_error" for finding in findings)
    yield "Elsewhere the rating curve is taken as exact." if is_rated else EXACT_RATING
