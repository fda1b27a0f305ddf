"""Why the ensemble predicts what it does. Everything here concerns the median flood at the anchor duration."""

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.regional.models.ensemble.model import FittedEnsemble

COLUMNS = ["site", "duration_h", "kind", "name", "value", "typical", "effect_pct"]
GAUGE = "gauge"
DESCRIPTOR = "descriptor"
MISSING = "missing"
_MOST_LISTED = 5
_MOST_MISSING = 3
_MOST_WEIGHTS = 10_000_000


def descriptor_effects(model: FittedEnsemble) -> pd.DataFrame:
    """The `ensemble_effects` table: by how many per cent each descriptor typically moves the median.

    It is the sd of the change when the descriptor is shuffled among the stations, over √2.
    """
    columns = model.describer.filler.columns
    values = model.describer.filler.filled(model.probes)
    plain = _log_medians(model, values)
    order = np.random.default_rng(0).permutation(len(values))
    rows = []
    for predictor in model.describer.predictors:
        shuffled = np.where(np.array(columns) == predictor.descriptor, values[order], values)
        change = np.std(_log_medians(model, shuffled) - plain) / np.sqrt(2)
        rows.append((model.durations[model.medians.anchor], str(predictor), 100 * change))
    table = pd.DataFrame(rows, columns=["duration_h", "predictor", "effect_pct"])
    return table.sort_values("effect_pct", ascending=False, kind="stable")


def explain_sites(model: FittedEnsemble, sites: pd.DataFrame) -> pd.DataFrame:
    """The `site_explanations` table. `effect_pct` is a gauge's weight, what a descriptor does to the flood by not being
    typical, or by how much knowing a missing one would lower the error that the gaps cause."""
    parts = []
    for rows, used in model.by_gaps(sites):
        values = used.describer.filler.values(sites.iloc[rows])
        part = pd.concat([_gauges(used, values), _descriptors(used, values)])
        parts.append(part.assign(row=rows[part["row"]], duration_h=used.durations[used.medians.anchor]))
    parts.append(helpful_descriptors(model, sites).assign(duration_h=model.durations[model.medians.anchor]))
    table = pd.concat(parts).sort_values("row", kind="stable", ignore_index=True)
    return table.assign(site=sites.index[table["row"]]).reindex(columns=COLUMNS)


def _log_medians(model: FittedEnsemble, values: Floats) -> Floats:
    return model.medians.at_anchor(model.describer(values))


def _largest(sizes: Floats, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The rows and columns of each row's largest positive elements, the largest first."""
    columns = np.argsort(-sizes, axis=1, kind="stable")[:, :count]
    rows = np.broadcast_to(np.arange(len(sizes))[:, None], columns.shape)
    is_positive = sizes[rows, columns] > 0
    return rows[is_positive], columns[is_positive]


def _gauges(model: FittedEnsemble, values: Floats) -> pd.DataFrame:
    parts = []
    at_once = _MOST_WEIGHTS // len(model.stations)
    share = 1 - sum(weight for _, weight, _ in model.medians.experts)
    for first in range(0, len(values), at_once):
        weights = share * model.medians.station_weights(model.describer(values[first : first + at_once]))
        rows, stations = _largest(weights, _MOST_LISTED)
        columns = {"name": np.array(model.stations)[stations], "effect_pct": 100 * weights[rows, stations]}
        parts.append(pd.DataFrame({"row": first + rows, "kind": GAUGE} | columns))
    return pd.concat(parts)


def _descriptors(model: FittedEnsemble, values: Floats) -> pd.DataFrame:
    """Where a descriptor is made typical, the guesses at the missing ones follow it."""
    filler = model.describer.filler
    plain = _log_medians(model, values)
    changes = np.zeros(values.shape)
    for column, name in enumerate(filler.columns):
        is_known = ~np.isnan(values[:, column])
        if is_known.any() and name not in model.describer.positions.columns:
            ordinary = values[is_known]
            ordinary[:, column] = filler.typical[column]
            changes[is_known, column] = plain[is_known] - _log_medians(model, ordinary)
    rows, columns = _largest(np.abs(changes), _MOST_LISTED)
    facts = {"name": np.array(filler.columns)[columns], "value": values[rows, columns]}
    effects = {"typical": filler.typical[columns], "effect_pct": 100 * np.expm1(changes[rows, columns])}
    return pd.DataFrame({"row": rows, "kind": DESCRIPTOR} | facts | effects)


def helpful_descriptors(model: FittedEnsemble, sites: pd.DataFrame) -> pd.DataFrame:
    """For each `row` with gaps, the missing descriptors that account for most of the variance that the gaps add."""
    filler = model.describer.filler
    is_missing = np.isnan(filler.values(sites))
    shares = np.zeros((len(sites), len(filler.columns)))
    truth = filler.scores(filler.filled(model.probes))
    for rows, changes in model.gap_errors(is_missing):
        gaps = is_missing[rows[0]]
        errors = changes[:, model.medians.anchor]
        misses = (truth - filler.scores(filler.filled(np.where(gaps, np.nan, model.probes))))[:, gaps]
        # The squared correlation of the error in the median with that in each guessed descriptor.
        explained = (errors @ misses) ** 2 / (np.sum(misses**2, axis=0) * np.sum(errors**2) + 1e-12)
        shares[np.ix_(rows, gaps)] = explained
    rows, columns = _largest(shares, _MOST_MISSING)
    facts = {"name": np.array(filler.columns)[columns], "effect_pct": 100 * shares[rows, columns]}
    return pd.DataFrame({"row": rows, "kind": MISSING} | facts)
