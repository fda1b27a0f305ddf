"""The columns of the tables of design floods: cautions, and the names and design floods of ungauged sites."""

import unicodedata
from collections import Counter
from collections.abc import Iterable

import pandas as pd

# Between the cautions in one cell.
SEPARATOR = "; "
# The column of the name by which a site is known on every page and in every file.
LABEL = "site_label"
# The columns of the gauge on a site's river, and of its weight. In `site_explanations` it has the kind `RIVER_GAUGE`.
GAUGE = "gauge"
GAUGE_WEIGHT = "gauge_weight"
RIVER_GAUGE = "river_gauge"
PREDICTIVE_COLUMNS = ["predictive_lskm2", "predictive_m3s"]
DESIGN_COLUMNS = ["design_lskm2", "design_m3s"]
# The column of each flood's volume.
VOLUME_COLUMNS = {
    "estimate_m3s": "volume_m3",
    "lower_m3s": "lower_volume_m3",
    "upper_m3s": "upper_volume_m3",
    "design_m3s": "design_volume_m3",
    "climate_estimate_m3s": "climate_volume_m3",
    "climate_design_m3s": "climate_design_volume_m3",
}
_VOLUME_STEMS = tuple(name.removesuffix("m3") for name in VOLUME_COLUMNS.values())
_SECONDS_AN_HOUR = 3600


def site_labels(names: Iterable[str]) -> list[str]:
    """Each site's own name. Where a name repeats, its sites are numbered in their order, as in `bridge (2)`."""
    # An accent can be encoded in two ways that look the same.
    names = [unicodedata.normalize("NFC", name) for name in names]
    counts = Counter(names)
    numbers = Counter[str]()
    labels = []
    for name in names:
        label = name
        # A numbered name may be that of another site.
        while counts[name] > 1 and label in counts:
            numbers[name] += 1
            label = f"{name} ({numbers[name]})"
        labels.append(label)
    return labels


def with_design_levels(floods: pd.DataFrame, predictive: pd.DataFrame) -> pd.DataFrame:
    """At an ungauged site the flood to design with is the predictive level. The two tables have the same rows."""
    return floods.assign(**dict(zip(DESIGN_COLUMNS, predictive[PREDICTIVE_COLUMNS].to_numpy().T, strict=True)))


def with_volumes(floods: pd.DataFrame) -> pd.DataFrame:
    """Each mean flow times its duration. A peak has no volume, and a table of peaks alone gets no such columns."""
    if floods.empty or not floods["duration_h"].any():
        return floods
    seconds = _SECONDS_AN_HOUR * floods["duration_h"].where(floods["duration_h"] > 0)
    return floods.assign(
        **{volume: seconds * floods[flow] for flow, volume in VOLUME_COLUMNS.items() if flow in floods}
    )


def with_design_last(table: pd.DataFrame) -> pd.DataFrame:
    """The columns of release 0.2.0 keep their places. Volumes follow, and `DESIGN_COLUMNS` end a table of sites."""
    added = [name for name in table if "upper_volume_m3" in table and name.startswith(_VOLUME_STEMS)]
    if LABEL in table:
        added += [name for name in table if name in (LABEL, "cautions", GAUGE, GAUGE_WEIGHT) or "design_" in name]
    return table[sorted(table, key=lambda name: (name in added, name in DESIGN_COLUMNS))] if added else table
