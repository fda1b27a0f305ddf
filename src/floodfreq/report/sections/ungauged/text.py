"""A study's ungauged sites in words."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from floodfreq.design.headline import design_period
from floodfreq.errors import count_of
from floodfreq.report.names import the
from floodfreq.report.results import PageContext, Tables, at_key_durations
from floodfreq.report.style import duration_label, flood_name


def design_floods(tables: Tables) -> pd.DataFrame:
    floods = at_key_durations(tables["site_predictions"])
    return floods[floods["return_period"] == design_period(floods)]


def findings(tables: Tables, context: PageContext) -> Iterator[str]:
    for duration, floods in design_floods(tables).groupby("duration_h"):
        margin = (floods["design_lskm2"] / floods["estimate_lskm2"]).median() - 1
        factor = ((floods["upper_lskm2"] / floods["lower_lskm2"]) ** 0.5).median()
        first = floods.iloc[0]
        where = "the site" if len(floods) == 1 else f"the {count_of(len(floods), 'ungauged site')}"
        typically = "" if len(floods) == 1 else "typically "
        yield (
            f"At {where}, the {flood_name(first.return_period)} "
            f"{duration_label(duration)} design flood is {typically}{abs(margin):.0%} "
            f"{'below' if margin < 0 else 'above'} the estimate of {the(first.model)}, whose {context.interval:.0%} "
            f"interval {typically}reaches a factor of {factor:.1f} to either side."
        )


def values(tables: Tables, context: PageContext) -> dict[str, Any]:
    notes = tables["site_notes"]
    return {
        "durations": [f"{duration:g}" for duration in sorted(set(design_floods(tables)["duration_h"]))],
        "notes": list(notes.loc[notes["finding"] != "not_predicted", "note"]),
        "unpredicted": int((notes["finding"] == "not_predicted").sum()),
    }
