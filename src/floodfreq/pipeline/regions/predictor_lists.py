"""From the study file's lists of predictors, with their words `all` and `auto`, to columns of the catchments table."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from pydantic import BaseModel

from floodfreq.errors import InputError, count_of, enumerate_some
from floodfreq.io.inputs.catchments import StationTable
from floodfreq.io.vocabulary import same_name
from floodfreq.option_names import option
from floodfreq.options.regional_keys import ALL, AUTO, PredictorChoices
from floodfreq.regional.core.model import SPARE_STATIONS, require_spare_stations
from floodfreq.regional.core.predictors import Predictor, log_if_skewed
from floodfreq.regional.models.registry import MODELS

# By default a regression takes all descriptors only if they are this few.
_MOST_UNSELECTED = 8
STATIONS_FOR_EACH_PREDICTOR = 4
_PARTLY = "partly missing"


class SettledPredictors(BaseModel):
    """`lists` has each model's predictors by key, with None where the selection's choice goes.

    `candidates` are what the selection chooses from, as a regression would take them.
    """

    lists: dict[str, dict[str, list[Predictor | None]]]
    candidates: list[Predictor]
    notes: list[str]

    def everything(self) -> list[Predictor]:
        listed = [predictor for by_key in self.lists.values() for names in by_key.values() for predictor in names]
        return list(dict.fromkeys(filter(None, listed + self.candidates)))

    def of(self, model: str, selected: Sequence[str] = ()) -> dict[str, tuple[Predictor, ...]]:
        """The model's arguments, given the descriptors that the selection chose."""
        by_name, arguments = {candidate.descriptor: candidate for candidate in self.candidates}, {}
        for key, listed in self.lists[model].items():
            fixed = [predictor for predictor in listed if predictor]
            taken = {predictor.descriptor for predictor in fixed}
            arguments[key] = (*fixed, *(by_name[name] for name in selected if None in listed and name not in taken))
        return arguments

    def required(self) -> set[str]:
        """The descriptors without which a station cannot serve all models."""
        strict = [model for model in self.lists if not MODELS[model].takes_gaps]
        named = {name for model in strict for name in self.named_descriptors(model)}
        return named | {candidate.descriptor for candidate in self.candidates}

    def named_descriptors(self, model: str) -> list[str]:
        """Those that the model takes whatever the selection chooses."""
        return [predictor.descriptor for listed in self.of(model).values() for predictor in listed]

    def described(self) -> dict[str, list[str]]:
        """Each model's predictors in words."""

        def words(key: str, listed: list[Predictor | None]) -> list[str]:
            names = [str(predictor) if predictor else "those selected in each fold" for predictor in listed]
            if (part := key.removesuffix("_predictors")) in MODELS:
                return [f"{part} as an expert"] if names else []
            return names if key == "predictors" else [f"{name} (for {part})" for name in names]

        return {
            model: [text for item in by_key.items() for text in words(*item)] for model, by_key in self.lists.items()
        }

    def most_stations_needed(self) -> int:
        lists = (by_key.values() for model, by_key in self.lists.items() if not MODELS[model].selects_itself)
        return SPARE_STATIONS + max((len(listed) for model_lists in lists for listed in model_lists), default=0)

    def require_spare_stations(self, training: int) -> None:
        for model, lists_by_key in self.lists.items():
            if not MODELS[model].selects_itself:
                for listed in lists_by_key.values():
                    require_spare_stations(model, [p or AUTO for p in listed], training, "when a fold is held out")


class Usable(NamedTuple):
    """Descriptors that can serve as predictors, those that can for a model that takes gaps, and for each reason
    those that cannot."""

    names: list[str]
    with_gaps: list[str]
    left_out: dict[str, list[str]]


def usable_descriptors(table: StationTable, choices: PredictorChoices, stations: list[str]) -> Usable:
    for name in choices.exclude:
        table.find(name, option("regional.exclude"))
    skipped = [*choices.exclude, *choices.not_descriptors]
    wanted = [name for name in table.texts if not any(same_name(name, other) for other in skipped)]
    values = table.values.loc[stations, [name for name in wanted if name in table.values]]
    # A station that lacks most descriptors is dropped, rather than all those descriptors.
    is_given = values.loc[:, values.notna().mean() > 0.5].notna()
    values = values[is_given.mean(axis=1) >= 0.5] if is_given.size else values
    gaps = values.isna().sum()
    distinct, reasons = _informative(values.loc[:, gaps == 0])
    left_out = {
        "not numbers throughout": [name for name in wanted if name in table.faults],
        _PARTLY: [f"{name} (at {count_of(count, 'station')})" for name, count in gaps[gaps > 0].items()],
    }
    mostly_known = values.loc[:, (gaps > 0) & (gaps <= len(values) / 2)]
    with_gaps = _informative(values[[name for name in values if name in distinct or name in mostly_known]])[0]
    return Usable(distinct, with_gaps, left_out | reasons)


def predictor_named(name: str, table: StationTable) -> Predictor:
    """A column may itself be called something like log(area)."""
    return Predictor(name) if name in table.values else Predictor.parse(name)


def _informative(values: pd.DataFrame) -> tuple[list[str], dict[str, list[str]]]:
    """The columns that vary and are no earlier one in another unit."""
    varies = (values.nunique() > 1).to_numpy()
    kept: list[int] = []
    names, repeats = list(values.columns[varies]), []
    correlation = values.loc[:, varies].corr().abs().to_numpy()
    for column, name in enumerate(names):
        if twins := [names[other] for other in kept if correlation[column, other] > 1 - 1e-9]:
            repeats.append(f"{name} (of {twins[0]})")
        else:
            kept.append(column)
    return [names[column] for column in kept], {"constant": list(values.columns[~varies]), "a repeat": repeats}


def _notes(table: StationTable, left_out: dict[str, list[str]]) -> Iterator[str]:
    for reason, names in left_out.items():
        if names:
            yield f"Not used as a predictor, being {reason} in {table.path.name}: {enumerate_some(names, 20)}."


def settle_predictors(table: StationTable, choices: PredictorChoices, stations: list[str]) -> SettledPredictors:
    """Looks at no floods, so that nothing here can leak into cross-validation."""
    usable = usable_descriptors(table, choices, stations)
    notes: list[str] = []

    def everything(model: str) -> list[str]:
        names = usable.with_gaps if MODELS[model].takes_gaps else usable.names
        left_out = dict(usable.left_out)
        if MODELS[model].takes_gaps:
            left_out[_PARTLY] = [text for text in left_out[_PARTLY] if text.rpartition(" (at ")[0] not in names]
        notes.extend(_notes(table, left_out))
        if not names:
            raise InputError(" ".join([f"{table.path}: no descriptor is usable.", *notes, "Add one that varies."]))
        return names

    def settle(names: Sequence[str], model: str, takes_logs: bool) -> list[Predictor]:
        columns = {}
        for name in names:
            predictor = predictor_named(name, table)
            values = table.column(predictor.descriptor, f"the predictor list of {model}")[stations].to_numpy()
            predictor = log_if_skewed(predictor, values) if takes_logs else predictor
            columns[predictor] = predictor.apply(values)
        # A predictor with gaps or undefined values is kept, for the check that names the stations.
        complete = {str(predictor): values for predictor, values in columns.items() if np.isfinite(values).all()}
        kept, left_out = _informative(pd.DataFrame(complete))
        notes.extend(_notes(table, left_out))
        return [predictor for predictor in columns if str(predictor) in kept or str(predictor) not in complete]

    are_few = len(usable.names) <= min(_MOST_UNSELECTED, len(stations) // STATIONS_FOR_EACH_PREDICTOR)
    default = (ALL,) if are_few or not choices.has_selection else (AUTO,)
    lists: dict[str, dict[str, list[Predictor | None]]] = {model: {} for model in choices.lists}
    for model, lists_by_key in choices.lists.items():
        wholesale = (ALL, AUTO) if MODELS[model].selects_itself else (ALL,)
        for key, listed in lists_by_key.items():
            names: list[str] = []
            for word in listed.names or default:
                names += everything(model) if word in wholesale else [word]
            lists[model][key] = [*settle([name for name in names if name != AUTO], listed.model, listed.takes_logs)]
            if AUTO in names:
                lists[model][key].append(None)
            if not lists[model][key]:
                raise InputError(f"{table.path}: {model} has no predictor that varies among {enumerate_some(names)}.")
    candidates = settle(everything("gam"), "gam", choices.selection_takes_logs) if choices.has_selection else []
    if "ensemble" in lists and len(usable.with_gaps) > len(usable.names) and any(_PARTLY in note for note in notes):
        notes.append("ensemble can use a descriptor that half of the stations have.")
    return SettledPredictors(lists=lists, candidates=candidates, notes=list(dict.fromkeys(notes)))
