"""The column `population` of a table of maxima, which names each flood's kind."""

import re
import unicodedata

import numpy as np
import pandas as pd

from floodfreq.io.inputs.reading import Reading
from floodfreq.io.units import Unit

_YEAR = ["year", "duration_h"]


def _kind_of(label: str) -> str:
    return re.sub(r"[\s_.-]+", "", unicodedata.normalize("NFKC", label).casefold()) or label


def largest_of_populations(reading: Reading, station: str, rows: pd.DataFrame, unit: Unit | None) -> pd.DataFrame:
    """Adds the labelled floods to the reading. Returns each year's largest, which is unknown if any of them is."""
    labels = rows["population"].map(lambda label: " ".join(label.split()))
    # "Snow melt" and "snowmelt." are one kind, under its first spelling.
    rows = rows.assign(population=labels.groupby(labels.map(_kind_of)).transform("first"))
    known = rows.dropna(subset="value").drop_duplicates([*_YEAR, "population", "value"])
    if (known["population"] != "").any():
        floods = reading.to_m3s(station, known["value"].to_numpy(dtype=float), unit)
        reading.populations.append(known[[*_YEAR, "population"]].assign(station=station, discharge_m3s=floods))
    # Two floods of one kind in a year, or a negative one, are left for the reader to refuse.
    if known.duplicated([*_YEAR, "population"]).any() or (known["value"] < 0).any():
        return rows
    largest_first = np.argsort(-rows["value"].fillna(np.inf).to_numpy(), kind="stable")
    return rows.iloc[largest_first].drop_duplicates(_YEAR).sort_index()
