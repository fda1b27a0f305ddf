"""A table of ungauged sites as a stored model needs it."""

import numpy as np
import pandas as pd

from floodfreq.design.columns import LABEL, site_labels
from floodfreq.errors import InputError
from floodfreq.findings import Finding
from floodfreq.io.inputs.catchments import AREA, StationTable
from floodfreq.pipeline.regions import site_notes
from floodfreq.pipeline.regions.stored_models import About
from floodfreq.pipeline.regions.subregions import subregions_of
from floodfreq.regional.core.predictors import Predictor
from floodfreq.regional.core.region import SUBREGION


def usable_sites(about: About, table: StationTable, findings: list[Finding]) -> pd.DataFrame:
    """The rows that the model can use, with their `LABEL` and `outside_range`.

    What is wrong with the others, or doubtful about these, goes to `findings`.
    """
    purpose = f"the model {about.model}"
    optional = [name for name in (AREA, *about.coordinates) if table.has(name)]
    columns = {
        name: table.column(name, purpose).to_numpy() if table.has(name) else np.full(len(table.values), np.nan)
        for name in (*dict(about.predictors), *optional)
    }
    is_bare = np.isnan([columns[name] for name in dict(about.predictors)]).all(axis=0)
    sites = pd.DataFrame({AREA: np.nan} | columns | {LABEL: site_labels(table.values.index)}, table.values.index)
    if about.regions and table.has(about.regions.column):
        sites[SUBREGION] = subregions_of(table, about.regions, every_region=False).to_numpy()
    elif about.regions:
        findings.append(Finding("no_subregion", column=about.regions.column))

    faults: dict[int, Finding] = {}
    for predictor in (Predictor(*pair) for pair in about.predictors):
        values = columns[predictor.descriptor]
        is_excused = np.isnan(values) & ~is_bare & about.takes_gaps
        for row in np.flatnonzero(~np.isfinite(predictor.apply(values)) & ~is_excused):
            fault = Finding(
                "not_predicted",
                file=table.path.name,
                line=table.lines[row],
                site=sites[LABEL].iloc[row],
                descriptor=predictor.descriptor,
                predictor=str(predictor),
                value=None if np.isnan(values[row]) else values[row],
            )
            faults.setdefault(int(row), fault)
    if len(faults) == len(sites):
        raise InputError(f"{table.path}: no site can be predicted. {faults[0].detail if faults else 'It has no rows.'}")
    findings += [faults[row] for row in sorted(faults)]
    if table.guessed_encoding and not all(name.isascii() for name in sites.index):
        findings.append(Finding("encoding_guessed.sites", encoding=table.guessed_encoding))
    sites = sites[~np.isin(np.arange(len(sites)), list(faults))]

    ranges = {name: limits for name, limits in about.ranges.items() if name in sites}
    # Rounding in a file must not put a training station outside its own range.
    lowest, highest = np.array(list(ranges.values())).T
    values = sites[list(ranges)].to_numpy()
    margin = 1e-6 * (highest - lowest)
    outside = (values < lowest - margin) | (values > highest + margin)
    names = np.array(list(ranges))
    findings += site_notes.doubts(about, sites, pd.Series(outside.sum(axis=0), names), int(outside.any(axis=1).sum()))
    return sites.assign(outside_range=pd.array(["; ".join(names[row]) for row in outside], dtype="str"))
