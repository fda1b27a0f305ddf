"""The prediction of a file of sites, with the command's options."""

from pathlib import Path
from typing import Any

import pandas as pd

from floodfreq.errors import InputError
from floodfreq.io.catchments import read_site_table
from floodfreq.study.commands.options import analysis_from
from floodfreq.study.stages.work.climate import with_allowance
from floodfreq.study.stages.work.ungauged import SiteCurves, stored_models


def predict_file(
    results: Path,
    sites: Path,
    model: str | None = None,
    predictive: bool = False,
    explain: bool = False,
    **options: Any,
) -> dict[str, pd.DataFrame]:
    """Return periods and the interval are the study's unless `options` has them."""
    analysis = analysis_from(options)
    predicted = SiteCurves.predict(stored_models(results), read_site_table(sites, analysis.read_options()), model)
    periods, interval = (
        getattr(analysis, key) if options.get(key) is not None else None for key in ("return_periods", "interval")
    )
    levels = predicted.levels(periods, interval, predictive)
    tables = {
        "site_predictions": with_allowance("site_predictions", levels, analysis.climate),
        "site_notes": pd.DataFrame({"note": predicted.notes_on(levels)}),
    }
    if explain:
        if not predicted.about.takes_gaps:
            raise InputError(
                f"--explain needs an ensemble that this release fitted, and the model is {predicted.about.model}. Use "
                "--model ensemble, or run the study again."
            )
        tables["site_explanations"] = predicted.explanations()
    return tables
