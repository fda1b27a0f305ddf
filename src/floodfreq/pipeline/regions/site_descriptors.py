"""A table of ungauged sites as a stored model needs it."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from floodfreq.design.columns import GAUGE, LABEL, site_labels
from floodfreq.errors import InputError
from floodfreq.findings import Finding
from floodfreq.io.inputs.catchments import AREA, StationTable, read_site_table
from floodfreq.io.options import ReadOptions
from floodfreq.io.tables.source import Origin
from floodfreq.pipeline.regions import reach, site_notes
from floodfreq.pipeline.regions.gauges import Gauges
from floodfreq.pipeline.regions.named_gauges import unknown_gauges
from floodfreq.pipeline.regions.single_site import OPTIONS
from floodfreq.pipeline.regions.stored_models import About, StoredModel
from floodfreq.pipeline.regions.subregions import subregions_of
from floodfreq.regional.core.predictors import Predictor
from floodfreq.regional.core.region import SUBREGION


def sites_for(models: Sequence[StoredModel], sites: Origin, options: ReadOptions) -> StationTable:
    table = read_site_table(sites, options)
    ready = models[0].about.ready
    return table if ready is None else reach.with_degrees(table, ready)


def usable_sites(about: About, table: StationTable, gauges: Gauges | None, findings: list[Finding]) -> pd.DataFrame:
    """The rows that the model can use, with their `LABEL`, `outside_range`, and `GAUGE` if there are `gauges` to name.

    What is wrong with the others, or doubtful about these, goes to `findings`.
    """
    purpose = f"the model {about.model}"
    optional = [name for name in (AREA, *about.coordinates) if table.has(name)]
    columns = {
        name: table.column(name, purpose).to_numpy() if table.has(name) else np.full(len(table.values), np.nan)
        for name in (*dict(about.predictors), *optional)
    }
    sites = pd.DataFrame({AREA: np.nan} | columns | {LABEL: site_labels(table.values.index)}, table.values.index)
    sites[GAUGE] = "" if gauges is None else table.named_gauges()
    if about.regions and table.has(about.regions.column):
        sites[SUBREGION] = subregions_of(table, about.regions, every_region=False).to_numpy()
    elif about.regions:
        findings.append(Finding("no_subregion", column=about.regions.column))

    faults: dict[int, Finding] = {}
    is_file = table.path.name != OPTIONS
    for row, case, fields in _faults(about, sites, gauges):
        where = {"file": table.path.name, "line": table.lines[row]} if is_file else {}
        kind = f"not_predicted.{case}" if case else "not_predicted"
        faults.setdefault(row, Finding(kind, **where, site=sites[LABEL].iloc[row], **fields))
    if len(faults) == len(sites):
        reason = faults[0].detail if faults else "It has no rows."
        raise InputError(f"{table.path}: no site can be predicted. {reason}" if is_file else reason)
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


def _faults(about: About, sites: pd.DataFrame, gauges: Gauges | None) -> Iterator[tuple[int, str, dict[str, Any]]]:
    """Each reason why a row cannot be predicted, as the case and the fields of its finding."""
    is_bare = sites[list(dict(about.predictors))].isna().all(axis=1).to_numpy()
    for predictor in (Predictor(*pair) for pair in about.predictors):
        values = sites[predictor.descriptor].to_numpy()
        is_excused = np.isnan(values) & ~is_bare & about.takes_gaps
        for row in np.flatnonzero(~np.isfinite(predictor.apply(values)) & ~is_excused):
            value = None if np.isnan(values[row]) else values[row]
            yield int(row), "", {"descriptor": predictor.descriptor, "predictor": str(predictor), "value": value}
    if about.ready is not None:
        yield from reach.beyond_reach(sites, about, about.ready)
    if gauges is not None:
        yield from unknown_gauges(sites, gauges)
