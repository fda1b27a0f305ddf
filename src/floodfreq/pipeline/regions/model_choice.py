"""Which of the stored models predicts a table of sites."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from floodfreq.errors import InputError, count_of, enumerate_some, suggest
from floodfreq.findings import Finding
from floodfreq.io.inputs.catchments import StationTable
from floodfreq.option_names import option
from floodfreq.pipeline.regions.stored_models import About, StoredModel
from floodfreq.regional.evaluation.comparison import best_first

_MOST_NAMED = 20


def _lacking(about: About, sites: StationTable) -> list[str]:
    """The columns without which the model cannot predict."""
    names = list(dict(about.predictors))
    lacking = [name for name in names if not sites.has(name)]
    return [] if about.takes_gaps and len(lacking) < len(names) else lacking


def choose_model(
    models: Sequence[StoredModel], sites: StationTable, name: str | None, option_name: str
) -> tuple[StoredModel, Finding]:
    """The named model, or the best one that these sites allow, and a finding on the choice."""
    models = sorted(models, key=lambda model: model.about.model)
    scores = pd.DataFrame([(model.about.crps, model.about.quantile_score) for model in models], dtype=float)
    ranked = [models[row] for row in best_first(scores)]
    if name is not None:
        ranked = [model for model in ranked if model.about.model == str(name).lower()]
        if not ranked:
            names = [model.about.model for model in models]
            raise InputError(f"{option(option_name)} is '{name}', which the study did not fit. {suggest(name, names)}")
    lacking = [_lacking(model.about, sites) for model in ranked]
    place = min(range(len(ranked)), key=lambda index: len(lacking[index]))
    about = ranked[place].about
    if lacking[place]:
        raise InputError(
            f"{sites.path}: {about.model} needs {count_of(len(lacking[place]), 'more column')}: "
            f"{enumerate_some(lacking[place], _MOST_NAMED)}. The file has {enumerate_some(sites.texts, 10)}."
            + ("" if name else " No other model needs fewer.")
        )
    if about.ready is not None:
        region: dict[str, Any] = {
            "region": about.ready.name,
            "stands_for": about.ready.stands_for,
            "credit": about.ready.credit,
        }
        return ranked[place], Finding("model_chosen.ready", model=about.model, **region)
    if any(model.about.crps is None for model in ranked):
        return ranked[place], Finding("model_chosen.not_compared", model=about.model)
    better = [
        {"model": model.about.model, "crps": model.about.crps, "lacking": columns}
        for model, columns in zip(ranked[:place], lacking, strict=False)
    ]
    facts: dict[str, Any] = {"model": about.model, "crps": about.crps, "coverage90": about.coverage90}
    return ranked[place], Finding("model_chosen.compared", is_asked=name is not None, better=better, **facts)
