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


def with_design_last(table: pd.DataFrame) -> pd.DataFrame:
    """The columns of release 0.2.0 keep their places, and `DESIGN_COLUMNS` end the table whatever else it has."""
    if LABEL not in table:
        return table
    added = [name for name in table if name in (LABEL, "cautions", GAUGE, GAUGE_WEIGHT) or "design_" in name]
    return table[sorted(table, key=lambda name: (name in added, name in DESIGN_COLUMNS))]
