"""The prediction of a file of sites, with the command's options."""

from pathlib import Path
from typing import Any

import pandas as pd

from floodfreq.io.catchments import read_site_table
from floodfreq.study.options import analysis_from
from floodfreq.study.ungauged import SiteCurves, stored_models


def predict_file(
    results: Path, sites: Path, model: str | None = None, predictive: bool = False, **options: Any
) -> tuple[pd.DataFrame, list[str]]:
    """The table and its notes. Return periods and the interval are the study's unless `options` has them."""
    analysis = analysis_from(options)
    predicted = SiteCurves.predict(stored_models(results), read_site_table(sites, analysis.read_options()), model)
    periods, interval = (
        getattr(analysis, key) if options.get(key) is not None else None for key in ("return_periods", "interval")
    )
    levels = predicted.levels(periods, interval, predictive)
    return levels, predicted.notes_on(levels)
