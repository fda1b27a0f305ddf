"""The parts of the study area that `regional.regions` names."""

import re

import numpy as np
import pandas as pd

from floodfreq.errors import InputError
from floodfreq.io.inputs.catchments import StationTable
from floodfreq.option_names import option
from floodfreq.options.regional_keys import RegionsSection


def subregions_of(table: StationTable, regions: RegionsSection, every_region: bool = True) -> pd.Series:
    """The name of each station's region."""
    column = table.find(regions.column, option("regional.regions"))
    texts = table.texts[column]
    if not regions.groups:
        return texts.where(texts != "", regions.rest)
    numbers, names = table.values.get(column, pd.Series(np.nan, texts.index)), pd.Series(regions.rest, texts.index)
    for name, members in regions.groups.items():
        inside = np.array(texts.isin(members))
        for span in filter(None, (re.fullmatch(r"(\d+)(?: *- *(\d+))?", member) for member in members)):
            inside |= numbers.between(int(span[1]), int(span[2] or span[1])).to_numpy()
        if every_region and not inside.any():
            raise InputError(
                f"{table.path}: no station's {column} puts it in the region '{name}'. "
                f"Check {option('regional.regions')}."
            )
        taken = names[inside & (names != regions.rest).to_numpy()]
        if len(taken):
            raise InputError(
                f"{option('regional.regions')} puts station {taken.index[0]} in both '{taken.iloc[0]}' "
                f"and '{name}'. Keep one."
            )
        names[inside] = name
    return names
