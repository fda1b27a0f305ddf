"""A study's ungauged sites in words and a table."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from floodfreq.errors import count_of
from floodfreq.regional.core.region import key_durations
from floodfreq.report.headline import design_period
from floodfreq.report.names import the
from floodfreq.report.results import PageContext, Tables
from floodfreq.report.style import duration_label, flood_name, with_interval

_MOST_LISTED = 30


def design_floods(tables: Tables) -> pd.DataFrame:
    floods = tables["site_predictions"]
    shown = floods["duration_h"].isin(key_durations(floods["duration_h"]))
    return floods[shown & (floods["return_period"] == design_period(floods))]


def findings(tables: Tables, context: PageContext) -> Iterator[str]:
    floods = design_floods(tables)
    floods = floods[floods["duration_h"] == floods["duration_h"].max()]
    factor = ((floods["upper_lskm2"] / floods["lower_lskm2"]) ** 0.5).median()
    yield (
        f"At the study's {count_of(len(floods), 'ungauged site')}, {the(floods['model'].iloc[0])} typically knows the "
        f"{flood_name(floods['return_period'].iloc[0])} flood to within a factor of {factor:.1f}."
    )


def values(tables: Tables, context: PageContext) -> dict[str, Any]:
    floods = design_floods(tables)
    count = len(floods) // floods["duration_h"].nunique()
    notes = list(tables["site_notes"]["note"][:_MOST_LISTED])
    return {
        "period": floods["return_period"].iloc[0],
        "count": count,
        "listed": min(count, _MOST_LISTED),
        "notes": notes,
    }


def grids(tables: Tables) -> dict[str, pd.DataFrame]:
    floods, columns = design_floods(tables), {}
    unit, label = ("lskm2", "l/s/km²") if floods["estimate_m3s"].isna().any() else ("m3s", "m³/s")
    for duration, site_floods in floods.groupby("duration_h"):
        site_floods = site_floods.head(_MOST_LISTED)
        cells = site_floods[[f"{name}_{unit}" for name in ("estimate", "lower", "upper")]].to_numpy()
        columns[f"{duration_label(duration)} ({label})"] = [with_interval(*row) for row in cells]
    columns["Outside the stations' range"] = list(site_floods["outside_range"].fillna(""))
    return {"ungauged": pd.DataFrame(columns, pd.Index(site_floods["site"], name="Site"))}
