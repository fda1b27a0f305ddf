"""An error of the rating in the Bayesian models that are no steady fit of one duration's annual maxima.

One factor on the whole record multiplies every flood of any model, so their curves can be widened afterwards.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import ndtri

from floodfreq.atsite.fit_rows import FIT
from floodfreq.atsite.models import POT, QDF_MODELS
from floodfreq.atsite.rating.results import COLUMNS, source_rows
from floodfreq.curves.table import curve_table, curves_in
from floodfreq.curves.widening import with_shared_factor
from floodfreq.findings import Finding
from floodfreq.samples.choices import RecordChoices

WIDENED_MODELS = (POT, *QDF_MODELS)


def with_rating_errors(
    curves: pd.DataFrame, choices: RecordChoices, return_periods: Sequence[float]
) -> tuple[pd.DataFrame, pd.DataFrame, list[Finding]]:
    """The curves, the rows of `interval_sources`, and the findings."""
    periods = np.array(return_periods)
    rated, rows, findings = [], [], []
    for key, curve in curves_in(curves):
        choice = choices.at(key.station)
        if key.model in WIDENED_MODELS and choice.rating_error and choice.rating_above:
            findings.append(Finding("ratings_unused.model", key.station, model=key.model))
        elif key.model in WIDENED_MODELS and choice.rating_error:
            estimate, *bounds = curve.levels_at(periods)
            margins = choice.rating_error * ndtri((1 + curve.interval) / 2) * np.array([[-1], [1]])
            rows += [(*key, *row) for row in source_rows(periods, np.array(bounds), estimate * np.exp(margins))]
            findings.append(Finding("rating_error.widened", key.station, error=choice.rating_error, models=[key.model]))
            curve = with_shared_factor(curve, choice.rating_error)
        rated.append((key, curve))
    return curve_table(rated), pd.DataFrame(rows, columns=[*FIT, *COLUMNS["interval_sources"]]), findings
